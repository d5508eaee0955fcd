import * as diagram from './diagram.ts';
import * as document from './document.ts';
import * as events from './events.ts';
import * as focus from './focus.ts';
import * as outline from './outline.ts';
import * as output from './output.ts';
import * as search from './search.ts';
import * as structure from './structure.ts';
import * as table from './table.ts';
import * as tokens from './tokens.ts';
import * as treeEdits from './tree-edits.ts';
import * as typing from './typing.ts';
import * as pipeline from './pipeline.ts';

/** Every question that the page can ask. Each answerer takes the parsed document first. */
export const ANSWERS = {
  ...document,
  ...focus,
  ...tokens,
  ...events,
  ...outline,
  ...search,
  ...diagram,
  ...structure,
  ...table,
  ...treeEdits,
  ...output,
  ...pipeline,
  ...typing,
};
