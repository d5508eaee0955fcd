/** The files of a recipe's stylesheets on the command line, where they may be on disk as well as in the recipe. */
import { type TextOrBytes, listedFiles, Resolver } from '../workspace/resolver.ts';
import { stylesheetReader } from '../workspace/stylesheet-files.ts';
import type { Recipe } from '../xml/recipes/catalogue.ts';
import type { Host } from '../xml/recipes/host.ts';
import { quoted } from '../xml/text/wording.ts';
import { inputOf } from '../xml/tree/input.ts';
import { pathOf } from './disk.ts';
import { harmless, tell } from './terminal.ts';

const comparable = (content: TextOrBytes): string =>
  inputOf(content)
    .text.replace(/^\ufeff/, '')
    .replaceAll('\r\n', '\n');

/** A file on disk at the exact path wins over a carried one that only stands in. The page has no disk, so this says if they differ. */
export function recipeFileReader(recipe: Recipe, onDisk: Resolver, recipeFile: string): Host['read'] {
  const read = stylesheetReader(recipe, onDisk, pathOf(recipeFile))!;
  const readCarried = stylesheetReader(recipe, new Resolver(listedFiles([])))!;
  const compared = new Set<string>();
  return (name, stylesheet) => {
    const found = read(name, stylesheet);
    if (compared.has(name)) return found;
    compared.add(name);
    const carried = readCarried(name, stylesheet);
    if (found instanceof Uint8Array && typeof carried === 'string' && comparable(found) !== comparable(carried))
      tell(harmless(`xylem: ${quoted(name)} is read from disk, and differs from the file of that name in the recipe.`));
    return found;
  };
}
