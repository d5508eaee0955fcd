/** Fixes for what the parser has found against a DTD. */
import type { Finding } from '../../xml/diagnostics/finding.ts';
import type { Dtd } from '../../xml/dtd/declarations.ts';
import type { Task, Tree } from '../../xml/tree/tree.ts';
import type { Mistake } from '../grammar/mistake-log.ts';
import { diagnose } from '../grammar/mistakes.ts';
import { GrammarWalk } from '../grammar/walk.ts';
import { dtdGrammar } from './grammar.ts';

const KINDS: Readonly<Partial<Record<string, Mistake['kind']>>> = {
  'undeclared-element': 'child',
  'invalid-content': 'child',
  'undeclared-attribute': 'attribute',
  'missing-attribute': 'missing-attribute',
  'invalid-attribute-value': 'enumeration',
};

type Reported = Pick<Finding, 'code' | 'message' | 'start' | 'fixes' | 'uri'>;

/** Each has the parser's code, and its place in `tree`. */
export function* withDtdFixes<Each extends Reported>(
  tree: Tree,
  dtd: Dtd | undefined,
  all: readonly Each[],
): Task<readonly Each[]> {
  if (!dtd || !all.some(({ code }) => KINDS[code])) return all;
  const { mistakes } = yield* diagnose(
    new GrammarWalk(tree, dtdGrammar(dtd)),
    all.filter(({ uri }) => !uri).map(({ start }) => tree.nodeAt(start)),
  );
  return all.map((each) => {
    if (each.uri || !KINDS[each.code]) return each;
    const node = tree.nodeAt(each.start);
    const here = mistakes.filter((one) => one.node === node && (one.start <= each.start || one.kind === 'end'));
    const isAtEnd =
      each.code === 'invalid-content' &&
      (each.start >= tree.firstSpan(node).end || !here.some(({ kind }) => kind === 'child'));
    const same = here.filter(({ kind, end }) =>
      isAtEnd ? kind === 'end' : kind === KINDS[each.code] && each.start < end,
    );
    const fixes = same.flatMap((one) => one.fixes);
    return fixes.length > 0 ? { ...each, message: each.message + same[0].suggestion, fixes } : each;
  });
}
