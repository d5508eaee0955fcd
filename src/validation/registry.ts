/** The kinds of schema. A new one is a folder beside this file, and a line here. */
import { dtd } from './dtd/validator.ts';
import { relaxng } from './relaxng/validator.ts';
import type { SchemaFile } from './schema-file.ts';
import { hasExtension, type Validator } from './validator.ts';
import { schematron } from './schematron/validator.ts';
import { holdsSignature } from './signature/presence.ts';
import { xsd } from './xsd/validator.ts';

export const VALIDATORS: readonly Validator[] = [xsd, relaxng, schematron, dtd];

export const validatorFor = (file: SchemaFile): Validator | undefined =>
  VALIDATORS.find(
    ({ namespace, oldNamespace }) => file.namespace && [namespace, oldNamespace].includes(file.namespace),
  ) ?? VALIDATORS.find((validator) => hasExtension(validator, file.name));

const ROOT = new RegExp(`<(\\w+:)?(${VALIDATORS.flatMap(({ rootNames }) => rootNames).join('|')})\\s`);

/** A quick look, before a file is parsed to see what it is. */
export const mayBeSchema = (name: string, text: string): boolean =>
  VALIDATORS.some((validator) => hasExtension(validator, name)) || ROOT.test(text.slice(0, 20_000));

/** It needs no schema: a document calls for it by holding a signature, and only then is it loaded. */
export const signatures = { appliesTo: holdsSignature, load: () => import('./signature/validator.ts') };
