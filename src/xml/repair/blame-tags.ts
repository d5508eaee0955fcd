import type { ParseOptions } from '../parse/options.ts';
import { buildTree, type Input, type Task, type Tree } from '../tree/tree.ts';
import { runawaySections, withCdataFixes } from './cdata-fixes.ts';
import { NestingPlanner } from './nesting.ts';
import { TagOutline } from './outline.ts';

/** Elements that seem to nest past the limit may only lack their end tags, as a long run of `<br>` does. */
function depthMayBeFalse(tree: Tree): boolean {
  if (!tree.verdict.diagnostics.some(({ code }) => code === 'limit-depth')) return false;
  const outline = new TagOutline(tree);
  return outline.loose.some((row) => !outline.isStart(row));
}

/** Parses, and only if tags do not nest does so again, by a plan of how they were meant to. */
export function* blameTags(input: Input, options: ParseOptions): Task<Tree> {
  let tree = yield* buildTree(input, options);
  const isStopped = tree.parser.reporter.stopped;
  if (isStopped ? options.stopAtFirstError || !depthMayBeFalse(tree) : tree.verdict.wellFormed !== false) return tree;
  if (isStopped || tree.reading.misnested) {
    let outline = new TagOutline(tree);
    const unclosedSections = runawaySections(outline);
    if (unclosedSections.size > 0)
      outline = new TagOutline(yield* buildTree(tree.source, options, { unclosedSections }));
    const plan = yield* new NestingPlanner(outline, tree.parser.reporter.room).plan();
    tree = yield* buildTree(tree.source, options, { plan, unclosedSections });
  }
  tree.verdict = { ...tree.verdict, diagnostics: withCdataFixes(tree) };
  return tree;
}
