/** The kinds of schema, for the page and the command line alike. */
import { listed, quoted } from '../xml/diagnostics/diagnostic.ts';
import { analyse } from '../xml/repair/analyse.ts';
import { rootOf } from '../xml/tree/places.ts';
import { complete, type Tree } from '../xml/tree/tree.ts';
import { dtd } from './dtd/validator.ts';
import { relaxNg } from './relaxng/validator.ts';
import {
  errorAt,
  malformationsIn,
  type SchemaFile,
  type Validation,
  type ValidationHost,
  type Validator,
} from './validator.ts';
import { xsd } from './xsd/validator.ts';

const VALIDATORS: readonly Validator[] = [xsd, relaxNg, dtd];

const validatorByName = (name: string) => VALIDATORS.find(({ fileName }) => fileName.test(name));

/** The kind of schema that a document is, by its root. */
export function validatorByRoot(tree: Tree): Validator | undefined {
  const root = rootOf(tree);
  return root === undefined ? undefined : VALIDATORS.find(({ namespace }) => namespace === tree.expandedName(root).uri);
}

/** A quick test, so that not every added file need be parsed. */
export const mayBeSchema = (name: string, text: string): boolean =>
  !!validatorByName(name) || VALIDATORS.some(({ namespace }) => namespace && text.slice(0, 20_000).includes(namespace));

export function readSchema(name: string, text: string): SchemaFile {
  const named = validatorByName(name);
  const tree = complete(analyse({ text: named && !named.namespace ? '' : text }, {}));
  const validator = validatorByRoot(tree) ?? named;
  return { name, text, tree, validator, dependencies: validator?.dependencies(tree) ?? [] };
}

/** The schemas are of one kind, and are used together. */
export async function validate(
  document: Tree,
  schemas: readonly SchemaFile[],
  host: ValidationHost,
): Promise<Validation> {
  const [first] = schemas;
  if (first.validator) return first.validator.validate(document, schemas, host);
  const broken = malformationsIn(first);
  const message = `${quoted(first.name)} is not ${listed(VALIDATORS.map(({ noun }) => noun))}.`;
  return {
    valid: undefined,
    findings: broken.length > 0 ? broken : [errorAt('faulty-schema', message, { start: 0, end: 0 }, first.name)],
  };
}
