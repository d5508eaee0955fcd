/** The answerers that load on first use. */
import * as compare from './compare.ts';
import * as diagram from './diagram.ts';
import * as events from './events.ts';
import * as pipeline from './pipeline.ts';
import * as schemas from './schemas.ts';
import * as search from './search.ts';
import * as structure from './structure.ts';
import * as table from './table.ts';
import * as treeEdits from './tree-edits.ts';

export const LATER = {
  ...events,
  ...search,
  ...diagram,
  ...structure,
  ...table,
  ...treeEdits,
  ...pipeline,
  ...schemas,
  ...compare,
};
