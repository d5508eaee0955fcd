import type { Pointer } from '../../../protocol/pointer.ts';
import type { SchemaChoice } from '../../../protocol/questions/errors.ts';
import type { SchemaDescription } from '../../../protocol/questions/source.ts';
import { describe } from '../../../validation/grammar/descriptions.ts';
import { GrammarWalk } from '../../../validation/grammar/walk.ts';
import { pathIn } from '../../../workspace/paths.ts';
import type { Span } from '../../../xml/text/edits.ts';
import type { Place } from '../../../xml/text/source.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { subjectOf } from '../selection/subject.ts';
import { grammarFor } from './grammars.ts';

interface Named {
  readonly node: number;
  readonly attribute?: string | undefined;
  readonly span: Span;
}

/** The element or the attribute whose name stands at an offset. */
function nameAt(tree: Tree, offset: number): Named | undefined {
  const node = tree.nodeAt(offset);
  if (tree.nodes.kind(node) !== NodeKind.Element || tree.nodes.context(node).expansion.use) return undefined;
  const spanOf = (start: number, name: string) => ({ start, end: start + name.length });
  const { text } = tree.name(node);
  const names: Named[] = [
    { node, span: spanOf(tree.span(node).start + 1, text) },
    ...tree.attributes(node).flatMap(({ name, field }) => {
      const whole = tree.attributeSpan(node, field);
      return whole ? { node, attribute: name.text, span: spanOf(whole.start, name.text) } : [];
    }),
    ...(tree.endTagSpan(node).start > tree.span(node).start
      ? [{ node, span: spanOf(tree.endTagSpan(node).start + 2, text) }]
      : []),
  ];
  return names.find(({ span }) => span.start <= offset && offset < span.end);
}

function selectedName(snapshot: Snapshot, pointer: Pointer): Named | undefined {
  const { nodes } = snapshot.tree;
  const subject = subjectOf(snapshot, pointer);
  const node = subject && (subject.text ? nodes.parent(subject.node) : subject.node);
  return node && nodes.kind(node) === NodeKind.Element
    ? { node, attribute: subject.attribute?.name.text, span: pointer }
    : undefined;
}

function declaredAt({ tree, parsed }: Snapshot, given: Place): SchemaDescription['declared'] {
  let place = given;
  while (place.source.entity) place = place.source.entity.place;
  const { source, start, end } = place;
  const file =
    source === tree.source ? undefined : (parsed.resolver.answersByUri.get(source.uri)?.path ?? pathIn(source.uri));
  return { file, start, end, line: source.positionAt(start).line };
}

export async function description(
  snapshot: Snapshot,
  at: number | Pointer,
  choice: SchemaChoice,
): Promise<SchemaDescription | null> {
  const { tree } = snapshot;
  const named = typeof at === 'number' ? nameAt(tree, at) : selectedName(snapshot, at);
  const grammar = named && (await snapshot.once('grammar', choice, () => grammarFor(snapshot, choice)));
  const found = grammar && describe(new GrammarWalk(tree, grammar), named.node, named.attribute);
  if (!found) return null;
  const { type, occurs, values, defaultValue, documentation, place } = found;
  const facts = Object.entries({ Type: type, Occurs: occurs, Values: values, Default: defaultValue });
  return {
    name: named.attribute ?? tree.name(named.node).text,
    span: { start: named.span.start, end: named.span.end },
    facts: facts.flatMap(([label, text]) => (text === undefined ? [] : [[label, text] as const])),
    documentation,
    declared: place && declaredAt(snapshot, place),
  };
}
