import { dirname } from 'node:path';
import { SchemaSet } from '../validation/schema-set.ts';
import type { Grammar } from '../validation/grammar/pattern.ts';
import { validatorFor } from '../validation/registry.ts';
import type { RulesJob } from '../validation/schematron/rule-set.ts';
import type { RuleOptions, Validator } from '../validation/validator.ts';
import type { Outcome } from '../validation/verdict.ts';
import { uriOf } from '../workspace/paths.ts';
import { Resolver } from '../workspace/resolver.ts';
import { excerptOf } from '../xml/parse/check-stream.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { fileAt, filesBelow, pathOf, rootForDocument, rootForTool } from './disk.ts';
import { readNamedFile, displayName } from './files.ts';
import { newSchemaEngine, ValidatorError } from './schema-engine.ts';

export interface SchemaOutcome extends Outcome {
  readonly schema: string;
}

export interface ChosenSchema {
  /** `isEntry` says that the document is in an archive, so that it may name nothing on disk. */
  validate(tree: Tree, isEntry: boolean, options?: RuleOptions): Promise<SchemaOutcome>;
  readonly validator: Validator | undefined;
  grammar(): Grammar | undefined;
}

const onDisk = (path: string | undefined) => (path === undefined ? {} : { file: fileAt(path), uri: uriOf(path) });

/** One schema, or several XSDs as one, with what they include and import from below the root. */
export function openSchema(files: readonly string[], root: string | undefined): ChosenSchema {
  const [[name], names, contents] = [files, files.map(displayName), files.map(readNamedFile)];
  const parsed: ConstructorParameters<typeof SchemaSet>[1] = new Map();
  const schemas = new SchemaSet(new Resolver(filesBelow(rootForTool(name, root), dirname(name))), parsed);
  const entries = files.map((file, index) => schemas.schemaIn({ path: pathOf(file), content: contents[index] }));
  // With a DTD for a schema, a document may use the entities that lie with that DTD, but not all of the current folder.
  const besideSchema = rootForDocument(name, root, "the schema's folder");
  // Each schema has an engine of its own, so that several do not take turns at being compiled.
  const libxml2 = newSchemaEngine();
  return {
    validator: validatorFor(entries[0]),
    grammar: () => schemas.grammarOf(entries),
    async validate(tree, isEntry, options) {
      const resolveEntity = isEntry
        ? undefined
        : new Resolver(filesBelow(besideSchema)).forParser({ explainsAbsence: true });
      try {
        const schematron = async (job: RulesJob) => (await import('../addons/schematron.ts')).runRules(tree, job);
        const validation = await schemas.validate(tree, entries, {
          ...options,
          libxml2,
          schematron,
          run: complete,
          resolveEntity,
        });
        const findings = validation.findings.map(({ file, ...finding }) => ({
          ...finding,
          ...onDisk(file),
          related: finding.related.map(({ file: other, ...place }) => ({ ...place, ...onDisk(other) })),
          excerpt: excerptOf((file === undefined ? tree.source : parsed.get(file)!).text, finding.start),
        }));
        return { ...validation, schema: name, names, findings };
      } catch (error) {
        if (!(error instanceof ValidatorError)) throw error;
        return { schema: name, names, valid: undefined, findings: [], notValidated: error.message };
      }
    },
  };
}
