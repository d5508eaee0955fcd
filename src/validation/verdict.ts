/** The verdict on a well-formed document and its schemas. The page and the command line say the same. */
import { verdictText } from '../xml/parse/verdict-text.ts';
import { counted, listed } from '../xml/text/wording.ts';
import type { Validation } from './validator.ts';

/** What one schema, or a few XSDs together, say of one document. */
export interface Outcome extends Validation {
  /** As they are to be shown. */
  readonly names: readonly string[];
  /** Why the validator gave up on the document. */
  readonly notValidated?: string | undefined;
}

const namesOf = (outcomes: readonly Outcome[]) =>
  outcomes.flatMap(({ names, phase }) =>
    names.map((name) => (phase === undefined ? name : `${name} (phase ${phase})`)),
  );

const all = (names: readonly string[]) => listed(names, 'and');

const countIn = (outcomes: readonly Outcome[], wanted: string, isCounted = (_code: string) => true) =>
  outcomes.flatMap(({ findings }) => findings).filter(({ severity, code }) => severity === wanted && isCounted(code))
    .length;

/** The errors that are the document's, and not its schemas'. */
export const errorCountIn = (outcomes: readonly Outcome[]): number =>
  countIn(
    outcomes.filter(({ valid }) => valid === false),
    'error',
    (code) => code !== 'faulty-schema',
  );

/** False if any says so, and true only if all that apply have been checked in full. */
export const validityIn = (outcomes: readonly Pick<Outcome, 'valid'>[]): boolean | undefined =>
  outcomes.some(({ valid }) => valid === false) ? false : outcomes.every(({ valid }) => valid) || undefined;

function caveatOf(outcome: Outcome, isOfSeveral: boolean): string | [] {
  const { valid, isPartial, isIdle, isCut, notValidated } = outcome;
  const name = all(namesOf([outcome]));
  if (notValidated !== undefined) return `Not validated${isOfSeveral ? ` against ${name}` : ''}: ${notValidated}`;
  if (isPartial) return `Not all rules of ${name} could be evaluated`;
  if (isIdle) return `No rule of ${name} applies`;
  if (valid !== undefined) return [];
  return isCut ? `The check against ${name} stopped at its limit of findings` : `${name} cannot be used`;
}

/** Whether the verdict says more of it than yes or no. */
export const hasCaveat = (outcome: Outcome): boolean =>
  caveatOf(outcome, false).length > 0 || outcome.phase !== undefined || !!outcome.unchecked?.length;

export function verdictAgainst(
  outcomes: readonly Outcome[],
  validByDtd: boolean | undefined,
  dtdErrors: number,
): string {
  const [passed, failed] = [true, false].map((kind) =>
    outcomes.filter(({ valid, isIdle }) => valid === kind && !isIdle),
  );
  const withDtd = (kind: boolean, others: readonly Outcome[]) =>
    all([...(validByDtd === kind ? ['its DTD'] : []), ...namesOf(others)]);
  const warnings = countIn(passed, 'warning', (code) => code === 'broken-rule');
  const sentences: string[] = [];
  if (passed.length + failed.length === 0)
    sentences.push(verdictText({ wellFormed: true, valid: validByDtd }, dtdErrors));
  else if (failed.length === 0 && validByDtd !== false)
    sentences.push(
      `Well-formed and valid against ${withDtd(true, passed)}${warnings > 0 ? `, with ${counted(warnings, 'warning')}` : ''}`,
    );
  else {
    const errors =
      (failed.some(({ isCut }) => isCut) ? 'at least ' : '') + counted(dtdErrors + errorCountIn(failed), 'error');
    sentences.push(`Well-formed, but invalid against ${withDtd(false, failed)}: ${errors}`);
    if (outcomes.length > 1 && passed.length > 0) sentences.push(`Valid against ${all(namesOf(passed))}`);
  }
  sentences.push(...outcomes.flatMap((each) => caveatOf(each, outcomes.length > 1)));
  const unchecked = outcomes.flatMap((each) => each.unchecked ?? []);
  if (unchecked.length > 0) sentences.push(`Not checked: ${all(unchecked)}`);
  return sentences.reduce((text, next) => `${text.replace(/\.$/, '')}. ${next}`);
}
