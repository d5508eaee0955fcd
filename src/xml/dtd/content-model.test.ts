import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { parse } from '../index.ts';

const NAMES = ['a', 'b', 'c', 'd', 'e', 'f'];
const suffix = fc.constantFrom('', '', '?', '*', '+');

const { group } = fc.letrec((tie) => ({
  group: fc
    .tuple(fc.array(tie('particle'), { minLength: 1, maxLength: 3 }), fc.constantFrom(',', ',', '|'), suffix)
    .map(([parts, separator, mark]) => `(${parts.join(separator)})${mark}`),
  particle: fc.oneof(
    { maxDepth: 2 },
    fc.tuple(fc.constantFrom(...NAMES), suffix).map((parts) => parts.join('')),
    tie('group'),
  ),
}));

function isValid(model: string, children: readonly string[]) {
  const declarations = NAMES.map((name) => `<!ELEMENT ${name} EMPTY>`).join('');
  const content = children.map((name) => `<${name}/>`).join('');
  return parse(`<!DOCTYPE r [<!ELEMENT r ${model}>${declarations}]><r>${content}</r>`, { validate: true }).valid;
}

describe('a content model', () => {
  it('allows the children that the same regular expression matches', () => {
    const verdicts = [];
    fc.assert(
      fc.property(group, fc.array(fc.array(fc.nat(), { maxLength: 4 }), { minLength: 6 }), (model, lists) => {
        const names = model.match(/\w/g);
        const regex = new RegExp(`^${model.replaceAll(',', '')}$`);
        for (const children of lists.map((list) => list.map((index) => names[index % names.length]))) {
          verdicts.push(regex.test(children.join('')));
          expect(isValid(model, children)).toBe(verdicts.at(-1));
        }
      }),
    );
    expect(verdicts.filter(Boolean).length).toBeGreaterThan(verdicts.length / 5);
  });

  it('counts a name that stands in it very many times', () => {
    const model = `(${Array(100).fill('a?').join()})`;
    expect([100, 101].map((count) => isValid(model, Array(count).fill('a')))).toEqual([true, false]);
  });
});
