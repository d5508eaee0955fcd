import { describe, expect, it } from 'vitest';
import { CONFLICT, reverted } from './reverting.ts';

const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((match) => ({ step: 'drop', match }));
const tee = (...steps) => ({ step: 'tee', steps });
const undo = (...lists) => {
  const result = reverted(...lists.map((steps) => ({ version: 1, steps })));
  return result === CONFLICT ? result : result.steps;
};

describe('undoing a removal', () => {
  it('keeps a step that was added, edited, moved or removed since', () => {
    expect(undo([a, b, c], [a, c], [a, c, d])).toEqual([a, b, c, d]);
    expect(undo([a, b, c], [a, c], [d, c])).toEqual([d, b, c]);
    expect(undo([a, b, c], [a, c], [c, a])).toEqual([c, a, b]);
    expect(undo([a, b], [a], [])).toEqual([b]);
    expect(undo([a, b], [], [d])).toEqual([a, b, d]);
  });

  it('reaches into a step that holds steps', () => {
    const emptied = tee(b);
    expect(undo([c, tee(a, b)], [c, emptied], [emptied, c])).toEqual([tee(a, b), c]);
    expect(undo([c, tee(a, b)], [c, emptied], [c, tee(b, d)])).toEqual([c, tee(a, b, d)]);
    expect(undo([c, tee(a, b)], [c, emptied], [c])).toBe(CONFLICT);
  });

  it('does not put back what is back already, or overwrite a newer value', () => {
    expect(undo([a, b], [a], [a, b])).toBe(CONFLICT);
    expect(reverted({ output: 'csv', steps: [] }, { steps: [] }, { steps: [a] })).toEqual({
      output: 'csv',
      steps: [a],
    });
    expect(reverted({ output: 'csv' }, {}, { output: 'other' })).toBe(CONFLICT);
  });
});
