import type { NotFound } from '../workspace/resolver.ts';
import { type Mention, SchemaFile } from './schema-file.ts';
import type { SchemaRequest, Validator } from './validator.ts';

const mentionsByFile = new WeakMap<SchemaFile, Mention[]>();

/** Some schemas with all that they bring in. What is made of it can be kept for as long as another is the same. */
class Closure {
  private readonly links = new Map<string, SchemaFile | NotFound>();

  constructor(validator: Validator, { entries, find }: SchemaRequest) {
    const files = new Set(entries);
    for (const entry of entries) this.links.set(entry.name, entry);
    for (const file of files) {
      if (!mentionsByFile.has(file)) mentionsByFile.set(file, validator.dependencies(file));
      for (const { location } of mentionsByFile.get(file)!) {
        const found = find(location, file);
        this.links.set(`${file.name}\0${location}`, found);
        if (found instanceof SchemaFile) files.add(found);
      }
    }
  }

  readonly find: SchemaRequest['find'] = (location, from) =>
    this.links.get(`${from?.name}\0${location}`) ?? {
      problem: 'missing',
      reason: 'there is no such file',
      wanted: location,
    };

  isSameAs({ links }: Closure): boolean {
    const isSame = (one: SchemaFile | NotFound, other: SchemaFile | NotFound | undefined) =>
      one instanceof SchemaFile
        ? other instanceof SchemaFile && one.name === other.name && one.text === other.text
        : !(other instanceof SchemaFile) && one.reason === other?.reason;
    return links.size === this.links.size && [...this.links].every(([key, file]) => isSame(file, links.get(key)));
  }
}

/** Makes a thing of some schemas again only when a file of theirs, or the `variant`, has changed. */
export function oncePerSchemas<Result>(
  make: (request: Pick<SchemaRequest, 'entries' | 'find'>, variant: string) => Result,
) {
  const kept = new WeakMap<SchemaFile, { closure: Closure; variant: string; result: Result }>();
  return (validator: Validator, request: SchemaRequest, variant = ''): Result => {
    const { entries } = request;
    const [closure, old] = [new Closure(validator, request), kept.get(entries[0])];
    if (old?.variant !== variant || !old.closure.isSameAs(closure))
      kept.set(entries[0], { closure, variant, result: make({ entries, find: closure.find }, variant) });
    return kept.get(entries[0])!.result;
  };
}
