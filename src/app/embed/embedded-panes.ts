import { EMBEDDED_PANES, type EmbeddedPane, type Workspace } from '../../workspace/workspace.ts';
import { isEmptyRecipe } from '../session/pipeline.ts';

/** More would be too narrow in a blog's column. */
export const MOST_EMBEDDED_PANES = 3;

/** The panes that were chosen or, failing that, those that show what the workspace is about. */
export function embeddedPanesOf({
  view,
  recipe,
  query,
  output,
}: Pick<Workspace, 'view' | 'recipe' | 'query' | 'output'>): EmbeddedPane[] {
  const chosen = EMBEDDED_PANES.filter((pane) => view.panes?.includes(pane));
  if (chosen.length > 0) return chosen.slice(0, MOST_EMBEDDED_PANES);
  const hasResult = !isEmptyRecipe(recipe) || !!view.previews || (output.mode ?? 'preserve') !== 'preserve';
  if (query.text) return hasResult ? ['Source', 'Tree', 'Output'] : ['Source', 'Tree'];
  return ['Source', hasResult ? 'Output' : 'Tree'];
}
