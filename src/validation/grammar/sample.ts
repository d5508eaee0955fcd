/** A whole document that a grammar allows. */
import { Scope } from '../../xml/parse/scope.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import { DraftError, Drafter } from './drafting.ts';
import { elementsIn, type Named, namesOf } from './expectations.ts';
import { Speller } from './markup.ts';
import type { ElementDeclaration, Grammar } from './pattern.ts';

export interface Sample {
  readonly text: string;
  readonly root: string;
  /** A sentence for each value that could not be made. */
  readonly unsatisfied: readonly string[];
}

/** Those of the first file come first, and among them those that no other holds. */
export function rootsOf(grammar: Grammar): Named<ElementDeclaration>[] {
  const all = namesOf(elementsIn(grammar.start, 'next'));
  const own = all.filter(({ declaration }) => declaration.place?.source === all[0].declaration.place?.source);
  const held = new Set(
    own.flatMap(({ name, declaration }) =>
      elementsIn(declaration.content({ name }), 'all').flatMap((each) =>
        each.name === declaration.name ? [] : each.name,
      ),
    ),
  );
  const holdsElements = ({ name, declaration }: Named<ElementDeclaration>) =>
    elementsIn(declaration.content({ name }), 'all').length > 0;
  const free = own.filter(({ declaration }) => !held.has(declaration.name));
  return [...new Set([...free.filter(holdsElements), ...free, ...own, ...all])];
}

/** `element` is the root's local name, with or without a prefix. Throws a `DraftError`. */
export function sampleFor(grammar: Grammar, element: string | undefined, isFull: boolean): Sample {
  const roots = rootsOf(grammar);
  const root =
    roots.find(({ name }) => element === undefined || name.local === element) ??
    roots.find(({ name }) => name.local === element!.replace(/^.*:/, ''));
  if (roots.length === 0) throw new DraftError('The schema declares no element that could be the root.');
  if (!root)
    throw new DraftError(
      `The schema has no root ${quoted(element!)}. It has ${listed(
        roots.map(({ name }) => quoted(name.local)),
        'and',
      )}.`,
    );
  const drafter = new Drafter(isFull);
  const markup = new Speller(grammar, Scope.ROOT).markup(
    drafter.element(root.declaration, root.name),
    { lineStart: '\n', indent: '  ', value: ({ sample }, spell) => spell(sample) },
    true,
  );
  return {
    text: `<?xml version="1.0" encoding="UTF-8"?>\n${markup}\n`,
    root: root.name.local,
    unsatisfied: [...drafter.unsatisfied],
  };
}
