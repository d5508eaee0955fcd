/** The answerers that load on first use. */
import * as compare from './compare/answers.ts';
import * as convert from './convert/answers.ts';
import * as diagram from './diagram/answers.ts';
import * as events from './events/answers.ts';
import * as fileMatches from './files/matches.ts';
import * as saving from './files/saving.ts';
import * as verdicts from './files/verdicts.ts';
import * as pipeline from './pipeline/answers.ts';
import * as programs from './programs/answers.ts';
import * as schemas from './schemas/answers.ts';
import * as signatures from './signatures/answers.ts';
import * as search from './search/answers.ts';
import * as structure from './structure/answers.ts';
import * as table from './table/answers.ts';
import * as treeEdits from './tree-edits/answers.ts';

export const LATER = {
  ...events,
  ...search,
  ...diagram,
  ...structure,
  ...table,
  ...treeEdits,
  ...pipeline,
  ...schemas,
  ...signatures,
  ...compare,
  ...convert,
  ...programs,
  ...verdicts,
  ...fileMatches,
  ...saving,
};
