import { activeSteps, type Recipe } from '../xml/recipes/catalogue.ts';
import type { Engines } from '../xml/recipes/host.ts';

/** Loads the engines that a recipe's steps need, and no others. `files` is `node:fs` in Node. */
export async function enginesFor({ steps }: Recipe, files?: object): Promise<Engines> {
  const names = activeSteps(steps).map(({ step }) => step.step);
  return {
    newSandbox: names.includes('script') ? await (await import('./sandbox.ts')).loadSandbox() : undefined,
    transform: names.includes('xslt') ? await (await import('./xslt.ts')).loadXslt(files) : undefined,
  };
}
