import { readFileSync } from 'node:fs';
import { basename, dirname, relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { readSchema, validate } from '../validation/registry.ts';
import type { SchemaFile, SchemaFinding, Validation } from '../validation/validator.ts';
import { absoluteUri } from '../xml/dtd/external-files.ts';
import { Source } from '../xml/text/source.ts';
import { inputOf } from '../xml/tree/input.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { folderResolver, reasonFor } from './files.ts';
import { runInSchemaWorker } from './schema-engine.ts';
import { harmless, UsageError } from './terminal.ts';

/** The schema of `--schema`, with what it includes and imports from its own folder and below. */
export class SchemaOnDisk {
  private readonly files = new Map<string, SchemaFile>();
  private readonly main: SchemaFile;
  private readonly folder: string;

  constructor(readonly name: string) {
    this.folder = dirname(resolve(name));
    try {
      this.main = this.keep(resolve(name), readFileSync(name));
    } catch (error) {
      throw new UsageError(`Cannot read ${harmless(name)}: ${harmless(reasonFor(error))}.`);
    }
  }

  private keep(path: string, content: string | Uint8Array): SchemaFile {
    const name = relative('', path);
    if (!this.files.has(name)) this.files.set(name, readSchema(name, inputOf(content).text));
    return this.files.get(name)!;
  }

  /** An address on the web stands for the file of that name beside the schema. */
  private readonly find = (location: string, from: SchemaFile): SchemaFile | undefined => {
    try {
      const uri = absoluteUri(location, pathToFileURL(from.name).href)!;
      const path = uri.startsWith('file:') ? fileURLToPath(uri) : resolve(this.folder, basename(new URL(uri).pathname));
      return this.keep(path, folderResolver(this.folder)(pathToFileURL(path).href, undefined)!);
    } catch {
      return undefined;
    }
  };

  validate(tree: Tree): Promise<Validation> {
    return validate(tree, [this.main], {
      find: this.find,
      uriOf: ({ name }) => pathToFileURL(name).href,
      resolve: folderResolver(this.folder),
      run: async (task) => complete(task),
      libxml2: runInSchemaWorker,
    });
  }

  /** The findings with their lines, and the text that each is in. */
  placed(findings: readonly SchemaFinding[], document: Source) {
    const sources = new Map(Array.from(this.files, ([name, { text }]) => [name, new Source(text, name)]));
    return findings.map(({ code, severity, message, start, end, file, location }) => {
      const source = file === undefined ? document : sources.get(file)!;
      const uri = file && pathToFileURL(file).href;
      const hint = location ? " Files are read from the schema's folder and below." : '';
      return {
        text: source.text,
        diagnostic: {
          code,
          severity,
          message: message + hint,
          start,
          end,
          ...source.positionAt(start),
          uri,
          related: [],
          fixes: [],
        },
      };
    });
  }
}
