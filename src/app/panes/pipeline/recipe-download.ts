import type { Recipe } from '../../../xml/recipes/catalogue.ts';
import { listed } from '../../../xml/text/wording.ts';
import { download, withExtension } from '../../persistence/download.ts';
import { pipelineFiles, textsOf } from '../../persistence/sharing.ts';
import { ask } from '../../session/engine.ts';
import { attempt, notify } from '../../session/notices.ts';
import { otherInputOf, runnable } from '../../session/pipeline.ts';
import type { Session } from '../../session/session.ts';
import { openDialog } from '../../session/view.ts';
import { optionsFor } from '../output/request.ts';

/** The recipe with all that `xylem run` needs: its prefixes, these files and the Output pane's options. */
export async function recipeWith(session: Session, paths: readonly string[]): Promise<Recipe> {
  const state = session.getState();
  const request = { recipe: runnable(state.recipe), bindings: state.query.bindings, input: otherInputOf(state) };
  const portable = await ask(session, 'portableRecipe', request);
  if (!portable) throw new Error('The document changed in the meantime.');
  const files = await textsOf(session, paths);
  return {
    version: 1,
    namespaces: Object.keys(portable.namespaces!).length > 0 ? portable.namespaces : undefined,
    steps: portable.steps,
    output: portable.output ?? optionsFor(state.output),
    files: files.length > 0 ? Object.fromEntries(files.map(({ name, text }) => [name, text!])) : undefined,
  };
}

/** How the document is read is up to whoever runs a recipe. These flags make `xylem run` read it as the page does. */
async function flagsFor(session: Session): Promise<string[]> {
  const state = session.getState();
  const { fragment, namespaces, xinclude } = state.settings;
  const summary = await ask(session, 'summary', { input: otherInputOf(state) });
  const flags = {
    '--load-external': summary?.readsEntities,
    '--xinclude': xinclude && summary?.usesXInclude,
    '--fragment': fragment,
    '--no-namespaces': !namespaces,
  };
  return Object.entries(flags).flatMap(([flag, isNeeded]) => (isNeeded ? flag : []));
}

/** Without a choice it takes the files that the steps read, and names them. */
export function downloadRecipe(session: Session, chosen?: readonly string[]): void {
  attempt(session, 'The recipe was not downloaded.', async () => {
    const state = session.getState();
    const paths = chosen ?? (await pipelineFiles(session));
    const recipe = await recipeWith(session, paths);
    download(
      withExtension(otherInputOf(state) ?? state.file.path, '.recipe.json'),
      new Blob([JSON.stringify(recipe, undefined, 2), '\n']),
    );
    const flags = await flagsFor(session);
    const said = [
      !chosen && paths.length > 0 && `The recipe holds ${listed(paths, 'and')}.`,
      flags.length > 0 && `For the same result, run it with \`${flags.join(' ')}\`.`,
    ].filter(Boolean);
    if (said.length === 0) return;
    const action = { label: 'Choose its files', run: () => openDialog(session, { name: 'recipe' }) };
    notify(session, {
      text: said.join(' '),
      isLasting: flags.length > 0,
      action: paths.length > 0 ? action : undefined,
    });
  });
}
