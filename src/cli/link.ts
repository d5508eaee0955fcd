import { dirname, relative, resolve, sep } from 'node:path';
import { parseArgs } from 'node:util';
import { isCompanion, isSchemaName, PRIVATE_KEY } from '../workspace/file-kinds.ts';
import { BROWSER_LIMIT, CHAT_LIMIT, embedAddress, fragmentFor, INFLATED_LIMIT } from '../workspace/link.ts';
import { BLANK, type StoredFile } from '../workspace/workspace.ts';
import { describeBinary } from '../xml/text/binary.ts';
import { grouped, listed } from '../xml/text/wording.ts';
import { inputOf } from '../xml/tree/input.ts';
import { USUAL_ADDRESS } from './address.ts';
import { isInside } from './disk.ts';
import { displayName, readWhole, TooLargeError } from './files.ts';
import { type InputFile, inputsFor } from './inputs.ts';
import { PATH_FLAGS } from './reading-flags.ts';
import { print, tell, UsageError } from './terminal.ts';

const tooLarge = () =>
  new TooLargeError('That is too much for a link that browsers will open. Send the files themselves.');

function baseFrom(flag: string): string {
  if (!URL.canParse(flag) || !/^https?:$/.test(new URL(flag).protocol))
    throw new UsageError(`--base takes the page's address, such as https://example.org/xylem/, not "${flag}".`);
  return new URL(flag).href.replace(/#.*/s, '');
}

/** Paths from the folder that holds them all, so that a link tells nothing of the disk around them. */
function pathsOf(inputs: readonly InputFile[]): string[] {
  const files = inputs.map(({ name, isEntry }) =>
    resolve(name === '-' ? BLANK.name : isEntry ? name.replace('!/', '/') : name),
  );
  let folder = dirname(files[0]);
  while (folder !== dirname(folder) && !files.every((file) => isInside(folder, file))) folder = dirname(folder);
  return files.map((file) => relative(folder, file).split(sep).join('/'));
}

async function fileFrom(input: InputFile, path: string): Promise<StoredFile & { text: string }> {
  const refusal = (reason: string) => new UsageError(`A link cannot hold ${displayName(input.name)}: ${reason}.`);
  return input.read(async (chunks, options) => {
    const bytes = await readWhole(input.name, chunks);
    if (describeBinary(bytes)) throw refusal('it is not text');
    const { text, encoding = 'utf-8' } = inputOf(bytes, options);
    if (PRIVATE_KEY.test(text)) throw refusal('it has a private key in it');
    return { name: path, text, origin: { encoding } };
  });
}

export async function link(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...PATH_FLAGS, base: { type: 'string' }, query: { type: 'string' }, embed: { type: 'boolean' } },
  });
  if (positionals.length === 0) throw new UsageError('xylem link needs a file or a folder, or - for standard input.');
  const base = baseFrom(values.base ?? USUAL_ADDRESS);
  const { documents, skipped, hasCollection } = await inputsFor(positionals, { ...values, alsoTakes: isSchemaName });
  if (documents.length === 0) throw new UsageError('Every file is ignored.');
  const files = new Map<string, StoredFile>();
  let size = 0;
  for (const [index, path] of pathsOf(documents).entries()) {
    const file = await fileFrom(documents[index], path);
    if ((size += file.text.length) > INFLATED_LIMIT) throw tooLarge();
    files.set(path, file);
  }
  const all = [...files.values()];
  const chosen = all.find(({ name }) => !isCompanion(name)) ?? all[0];
  const fragment = await fragmentFor({
    ...BLANK,
    ...chosen,
    files: all.filter((file) => file !== chosen),
    settings: {
      ...BLANK.settings,
      fragment: !!values.fragment,
      namespaces: !values['no-namespaces'],
      xinclude: !!values.xinclude,
    },
    query: { ...BLANK.query, text: values.query ?? '' },
  });
  const address = fragment && (values.embed ? embedAddress(base, fragment) : base + fragment);
  if (!address || address.length > BROWSER_LIMIT) throw tooLarge();
  await print(`${address}\n`);
  if (hasCollection)
    tell(
      `xylem: The link holds ${listed([...files.keys()].map(displayName), 'and')}.${skipped > 0 ? ` Files left out: ${grouped(skipped)}.` : ''}`,
    );
  if (address.length > CHAT_LIMIT)
    tell(`xylem: It has ${grouped(address.length)} characters. Some chat and mail programs cut links past 2,000.`);
  return 0;
}
