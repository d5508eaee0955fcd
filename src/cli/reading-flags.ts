/** The flags that say how a document is read, and the parser's options that follow from them. */
import { pathToFileURL } from 'node:url';
import { Resolver } from '../workspace/resolver.ts';
import { withXInclude } from '../workspace/xinclude/xinclude.ts';
import type { ParseOptions } from '../xml/index.ts';
import { encodingNamed } from '../xml/text/encodings.ts';
import { filesBelow, rootForDocument } from './disk.ts';
import { UsageError } from './terminal.ts';

export interface ReadingFlags {
  readonly valid?: boolean | undefined;
  readonly 'load-external'?: boolean | undefined;
  readonly xinclude?: boolean | undefined;
  readonly root?: string | undefined;
  readonly fragment?: boolean | undefined;
  readonly 'no-namespaces'?: boolean | undefined;
  readonly 'input-encoding'?: string | undefined;
}

export const READING_FLAGS = {
  'load-external': { type: 'boolean' },
  xinclude: { type: 'boolean' },
  root: { type: 'string' },
  fragment: { type: 'boolean' },
  'no-namespaces': { type: 'boolean' },
  'input-encoding': { type: 'string' },
} as const;

/** For the commands that take folders and patterns. */
export const PATH_FLAGS = { ...READING_FLAGS, ignore: { type: 'string', multiple: true } } as const;

export function checkEncodingFlag(name: string | undefined): void {
  if (name !== undefined && !encodingNamed(name))
    throw new UsageError(`"${name}" is not an encoding that Xylem knows.`);
}

export const resolverFor = (file: string, { root }: ReadingFlags): Resolver =>
  new Resolver(filesBelow(rootForDocument(file, root)));

export function parseOptionsFor(file: string, flags: ReadingFlags, resolver = resolverFor(file, flags)): ParseOptions {
  checkEncodingFlag(flags['input-encoding']);
  if (flags.xinclude && flags['no-namespaces'])
    throw new UsageError('--xinclude needs namespaces, so it cannot go with --no-namespaces.');
  const options = {
    uri: pathToFileURL(file).href,
    validate: flags.valid ?? false,
    fragment: flags.fragment,
    namespaces: !flags['no-namespaces'],
    encoding: flags['input-encoding'],
    resolve: flags.valid || flags['load-external'] ? resolver.forParser({ explainsAbsence: true }) : undefined,
  };
  return flags.xinclude ? withXInclude(options, resolver.forParser({ explainsAbsence: true })) : options;
}
