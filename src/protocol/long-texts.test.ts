import { expect, it } from 'vitest';
import { applyEdits } from '../xml/text/edits.ts';
import { editsBetween, inParts, LONG_TEXT } from './long-texts.ts';

const long = (mark) => `${mark}😀\ud800`.repeat(3 * LONG_TEXT);

it('carries long texts whole and in order, with no part as long as they are', async () => {
  const { port1, port2 } = new MessageChannel();
  const sent = [{ first: 0 }, { a: [long('a'), 'short', { b: long('b') }], none: null }, { last: new Map([[1, 2]]) }];
  const [received, lengths] = [[], []];
  port2.addEventListener('message', ({ data }) => lengths.push(JSON.stringify(data).replaceAll('\\ud800', '?').length));
  await new Promise((resolve) => {
    inParts(port2).addEventListener('message', ({ data }) => received.push(data) === sent.length && resolve());
    const sender = inParts(port1);
    for (const message of sent) sender.postMessage(message);
  });
  port1.close();
  expect(received).toEqual(sent);
  expect(Math.max(...lengths)).toBeLessThan(long('a').length / 2);
});

it('gives a large change as several edits, and no change as none', () => {
  const [before, after] = ['a', 'b'].map((mark) => `start${long(mark)}end`);
  const edits = editsBetween(before, after);
  expect(edits.length).toBe(3);
  expect(applyEdits(before, edits) === after).toBe(true);
  expect(editsBetween(before, before)).toEqual([]);
});
