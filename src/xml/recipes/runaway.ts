import { listed } from '../text/wording.ts';
import { activeSteps, type Recipe, type Step } from './catalogue.ts';

/** How long a run may go without reading on. One that holds the document back gets a second for each megabyte too. */
export const PATIENCE_MS = 5000;

export const patienceFor = (heldLength: number): number => PATIENCE_MS + Math.round(heldLength / 1000);

const canRunAway = (step: Step) =>
  ['replace-text', 'script', 'xslt'].includes(step.step) ||
  ('match' in step && /[[(]/.test(step.match?.replace(/\w+\(\)/g, '') ?? ''));

/** A stuck thread cannot say where it is, so the message names the steps that can get stuck. */
export function runawayMessage({ steps }: Recipe, milliseconds: number): string {
  const suspects = activeSteps(steps).filter(({ step }) => canRunAway(step));
  const names = listed(suspects.map(({ id, step }) => `step ${id} (${step.step})`));
  const hint = suspects.some(({ step }) => step.step === 'replace-text')
    ? ' A pattern such as `(a+)+` can take forever to fail.'
    : '';
  return `The recipe was stopped after ${Math.round(milliseconds / 1000)} seconds without progress${names && ` in ${names}`}.${hint}`;
}
