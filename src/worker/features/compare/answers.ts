import type { CompareChoice } from '../../../protocol/questions/compare.ts';
import { changesBetween } from '../../../xml/compare/changes.ts';
import { relationOf } from '../../../xml/compare/relation.ts';
import { reportOf } from '../../../xml/compare/report.ts';
import { analyse } from '../../../xml/repair/analyse.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';

const MOST_LISTED = 500;

async function otherOf(snapshot: Snapshot, path: string): Promise<Tree> {
  const { tree, survey, parsed } = await snapshot.once('other', path, () => snapshot.other(path));
  if (survey || snapshot.survey) throw new Error('A file above 250 MB is too large to compare.');
  if (parsed.refusal) throw new Error(parsed.refusal.message);
  if (!parsed.options.stopAtFirstError) return tree;
  const options = { ...parsed.options, validate: false, stopAtFirstError: false };
  return snapshot.memo('other, whole', path, () => analyse({ text: tree.source.text }, options));
}

export async function comparison(snapshot: Snapshot, { file, ...options }: CompareChoice) {
  const trees = [snapshot.tree, await otherOf(snapshot, file)] as const;
  const changes = await snapshot.memo('changes', [file, options], () => changesBetween(...trees, options));
  const isPlain = !options.comments && !options.key;
  const relation = await snapshot.memo('relation', file, () => relationOf(...trees, isPlain && changes.length > 0));
  return reportOf(trees, relation, changes, MOST_LISTED);
}
