/** Finds where a document leaves its grammar: one mistake for each cause, with what was expected and how to mend it. */
import { quoted } from '../../xml/text/wording.ts';
import { DOCUMENT, NodeKind } from '../../xml/tree/node-table.ts';
import type { Task } from '../../xml/tree/tree.ts';
import { checkEnd, Siblings, takeChild } from './child-mistakes.ts';
import { skipTo } from './expectations.ts';
import { MistakeLog } from './mistake-log.ts';
import { NEVER, type Pattern } from './pattern.ts';
import type { GrammarWalk } from './walk.ts';
import { afterText, isBlank } from './steps.ts';
import { checkAttributes, checkValue } from './value-mistakes.ts';

export type Diagnosis = Pick<MistakeLog, 'mistakes' | 'padded'>;

/** An element that is still to be looked into, and what it may hold. */
type Waiting = [node: number, content: Pattern];

function* checkChildren(
  log: MistakeLog,
  [parent, whole]: Waiting,
  only: ReadonlySet<number> | undefined,
): Task<Waiting[]> {
  const { reading, tree } = log;
  const siblings = new Siblings(parent, reading.childrenOf(parent), whole);
  const inner: Waiting[] = [];
  let hasStrayText = parent === DOCUMENT;
  for (const child of tree.nodes.children(parent)) {
    const kind = tree.nodes.kind(child);
    if (kind === NodeKind.Element) {
      const before = siblings.state;
      const name = takeChild(log, siblings, child);
      for (const each of siblings.followers.get(child) ?? [])
        siblings.state = skipTo(siblings.state, each)?.rest ?? siblings.state;
      const position =
        only?.has(child) === false
          ? undefined
          : reading.positionOf(reading.instanceOf(reading.tagAt(child), name), before, whole);
      if (position?.declarations.length) inner.push([child, position.content]);
      if (++siblings.index % 256 === 0) yield;
    } else if (
      !hasStrayText &&
      kind !== NodeKind.Whitespace &&
      tree.isCharacterData(child) &&
      !isBlank(tree.value(child))
    ) {
      const rest = afterText(siblings.state, tree.value(child));
      hasStrayText = rest === NEVER;
      if (!hasStrayText) siblings.state = rest;
      else
        log.report(
          'text',
          parent,
          `${log.tag(parent)} may hold no text there, but has ${quoted(tree.value(child).trim())}.`,
          () => [],
        );
    }
  }
  checkEnd(log, parent, siblings.state);
  return inner;
}

/** With `near`, it looks only into those elements and the ones around them. */
export function* diagnose(reading: GrammarWalk, near?: readonly number[]): Task<Diagnosis> {
  const log = new MistakeLog(reading);
  const only = near && new Set(near.flatMap((node) => reading.tree.nodes.lineage(node)));
  const waiting = yield* checkChildren(log, [DOCUMENT, reading.grammar.start], only);
  for (let next; !log.isFull && (next = waiting.pop());) {
    const [node, content] = next;
    const rest = checkAttributes(log, node, reading.tagAt(node), content);
    if (reading.childrenOf(node).length === 0) checkValue(log, node, rest);
    else for (const each of (yield* checkChildren(log, [node, rest], only)).toReversed()) waiting.push(each);
    yield;
  }
  return { mistakes: log.mistakes.toSorted((a, b) => a.start - b.start), padded: log.padded };
}
