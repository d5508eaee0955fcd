import { fileNameIn } from '../workspace/paths.ts';
import type { Found, NotFound, Resolver } from '../workspace/resolver.ts';
import { listed, quoted } from '../xml/text/wording.ts';
import { inputOf } from '../xml/tree/input.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Grammar } from './grammar/pattern.ts';
import { suppliedBy } from './supply.ts';
import { validatorFor, VALIDATORS } from './registry.ts';
import { SchemaFile } from './schema-file.ts';
import { type RuleOptions, type Runners, schemaFinding, type Validation } from './validator.ts';

/** The schemas that a resolver can reach. Each is parsed when it is first needed. */
export class SchemaSet {
  constructor(
    private readonly resolver: Resolver,
    /** By path. Whoever passes these in takes out those that have changed. */
    private readonly parsed = new Map<string, SchemaFile>(),
  ) {}

  schemaIn({ path, content }: Found): SchemaFile {
    if (!this.parsed.has(path)) this.parsed.set(path, new SchemaFile(path, inputOf(content).text));
    return this.parsed.get(path)!;
  }

  readonly find = (location: string, from?: Pick<SchemaFile, 'name'>): SchemaFile | NotFound => {
    const found = this.resolver.find(location, from?.name);
    return found.path === undefined ? found : this.schemaIn(found);
  };

  /** Undefined for a kind of schema that has none. */
  grammarOf(entries: readonly SchemaFile[]): Grammar | undefined {
    return validatorFor(entries[0])?.grammar?.({ entries, find: this.find, resolve: this.resolver.forParser() });
  }

  /** The first entry decides which validator is used. */
  async validate(tree: Tree, entries: readonly SchemaFile[], runners: Runners & RuleOptions): Promise<Validation> {
    const validator = validatorFor(entries[0]);
    if (validator)
      return validator.validate({
        ...runners,
        tree,
        entries,
        find: this.find,
        supply: (wanted) => suppliedBy(this.resolver, wanted),
        resolve: this.resolver.forParser(),
        answerTo: (uri) => this.resolver.answerTo(uri),
      });
    const message = `${quoted(fileNameIn(entries[0].name))} is not ${listed(VALIDATORS.map(({ noun }) => noun))}.`;
    const problem = { code: 'faulty-schema', message, start: 0, end: 0 } as const;
    return { valid: undefined, findings: [schemaFinding({ kind: 'schema', rule: 'Schemas' }, entries[0], problem)] };
  }
}
