import { activeSteps, type Recipe } from '../xml/recipes/catalogue.ts';
import type { Engines } from '../xml/recipes/host.ts';

/** Loads the engines that a recipe's steps need, and no others. */
export async function enginesFor({ steps }: Recipe): Promise<Engines> {
  const names = activeSteps(steps).map(({ step }) => step.step);
  return {
    newSandbox: names.includes('script') ? await (await import('./sandbox.ts')).loadSandbox() : undefined,
    newTransformer: names.includes('xslt') ? await (await import('./xslt.ts')).loadXslt() : undefined,
  };
}
