/** Which schemas `xylem check` takes for a document. */
import { notRead } from '../validation/schema-faults.ts';
import { schemaFinding } from '../validation/validator.ts';
import { modelsOf, type NamedSchema, schemasNamedIn } from '../validation/xml-model.ts';
import { baseName, fileNameIn } from '../workspace/paths.ts';
import { type NotFound, Resolver } from '../workspace/resolver.ts';
import type { Tree } from '../xml/tree/tree.ts';
import { fileAt, filesBelow, pathOf, rootForDocument } from './disk.ts';
import { displayName } from './files.ts';
import type { InputFile } from './inputs.ts';
import { type ChosenSchema, openSchema, type SchemaOutcome } from './schema.ts';
import { harmless, tell, UsageError } from './terminal.ts';

interface SchemaFlags {
  readonly schema?: readonly string[] | undefined;
  readonly 'named-schemas'?: boolean | undefined;
  readonly phase?: string | undefined;
  readonly svrl?: boolean | undefined;
  readonly root?: string | undefined;
}

export class SchemaRunner {
  readonly needsTree: boolean;
  /** By path. */
  private readonly given: Map<string, ChosenSchema>;
  private readonly named = new Map<string, ChosenSchema>();

  constructor(private readonly flags: SchemaFlags) {
    this.given = new Map(flags.schema?.map((name) => [pathOf(name), openSchema([name], flags.root)]));
    this.needsTree = this.given.size > 0 || !!flags['named-schemas'];
    const hasRules = flags['named-schemas'] || [...this.given.values()].some(({ validator }) => !validator?.grammar);
    if (!hasRules && (flags.phase !== undefined || flags.svrl))
      throw new UsageError(`${flags.svrl ? '--svrl' : '--phase'} needs a Schematron schema, given with --schema.`);
  }

  private missing({ location }: NamedSchema, problem: ReturnType<typeof notRead>, tree: Tree): SchemaOutcome {
    const findings = [schemaFinding({ kind: 'schema', rule: 'Schemas' }, tree, problem)];
    return { schema: location, names: [location], valid: undefined, findings };
  }

  /** A document may name only what lies in its own folder, or below `--root`. Its XSDs make one schema together. */
  private async againstNamed({ name, isEntry }: InputFile, tree: Tree): Promise<SchemaOutcome[]> {
    const { root, phase, svrl } = this.flags;
    const reach = rootForDocument(name, root);
    const resolver = new Resolver(filesBelow(reach, reach.folder));
    const outcomes: SchemaOutcome[] = [];
    const groups = new Map<string, { files: string[]; phase: string | undefined }>();
    for (const each of schemasNamedIn(tree)) {
      const refusal: NotFound = { problem: 'unreadable', reason: 'the document is in an archive', wanted: '' };
      const found = isEntry ? refusal : resolver.find(each.location, pathOf(name));
      if (found.path === undefined) outcomes.push(this.missing(each, notRead(each, found), tree));
      else if (!this.given.has(found.path)) {
        const key = /\.xsd$/i.test(found.path) ? '.xsd' : `${found.path} ${each.phase}`;
        groups.set(key, {
          files: [...new Set([...(groups.get(key)?.files ?? []), fileAt(found.path)])],
          phase: each.phase,
        });
      }
    }
    for (const group of groups.values()) {
      const key = [reach.folder, ...group.files].join('\0');
      if (!this.named.has(key)) this.named.set(key, openSchema(group.files, reach.folder));
      outcomes.push(
        await this.named.get(key)!.validate(tree, isEntry, { phase: phase ?? group.phase, wantsReport: svrl }),
      );
    }
    return outcomes;
  }

  async validate(input: InputFile, tree: Tree): Promise<SchemaOutcome[]> {
    const { phase, svrl } = this.flags;
    const given = await Promise.all(
      Array.from(this.given.values(), (each) => each.validate(tree, input.isEntry, { phase, wantsReport: svrl })),
    );
    if (this.flags['named-schemas']) return [...given, ...(await this.againstNamed(input, tree))];
    const unused = modelsOf(tree).filter(
      ({ location }) => ![...this.given.keys()].some((path) => baseName(path) === fileNameIn(location)),
    );
    for (const { location } of unused)
      tell(
        `${displayName(input.name)}: note: The document names the schema ${harmless(location)}, which was not used. --named-schemas uses it.`,
      );
    return given;
  }
}
