/** Carries long texts between the page and the worker a part at a time, since 20 MB at once would block the page. */
import type { Endpoint } from 'comlink';
import { type Edit, editBetween, replace } from '../xml/text/edits.ts';
import { yieldToEventLoop } from './slices.ts';

/** A text of this length can be copied, searched or drawn from within a frame. */
export const LONG_TEXT = 1 << 18;
const PART = 4 * LONG_TEXT;

/** A text that is sent as these parts is not joined again where it arrives. There is at least one. */
export const partsOf = (text: string): string[] =>
  Array.from({ length: Math.ceil(text.length / PART) || 1 }, (_, index) =>
    text.slice(index * PART, (index + 1) * PART),
  );

/** One replacement, as an edit for each part of its text. */
export const editsOf = (start: number, end: number, parts: readonly string[]): Edit[] =>
  (parts.length > 0 ? parts : ['']).map((text, index) => replace(index === 0 ? start : end, end, text));

/** The edits that make `after` of `before`: one, in parts, or none. */
export function editsBetween(before: string, after: string): Edit[] {
  const { start, end, text } = editBetween(before, after);
  return start < end || text ? editsOf(start, end, partsOf(text)) : [];
}

/** The same data, with each value that `replaced` has a stand-in for changed. Only arrays and plain objects are entered. */
function swapped(value: unknown, replaced: (value: unknown) => unknown): unknown {
  const standIn = replaced(value);
  if (standIn !== undefined) return standIn;
  if (Array.isArray(value)) return value.map((each) => swapped(each, replaced));
  if (!value || Object.getPrototypeOf(value) !== Object.prototype) return value;
  return Object.fromEntries(Object.entries(value).map(([key, each]) => [key, swapped(each, replaced)]));
}

/** A long text goes ahead of its message, in which a boxed number stands for it. Messages keep their order. */
function senderTo(target: Endpoint): (message: unknown) => void {
  let backlog: Promise<void> | undefined;
  const send = async (texts: readonly string[], message: unknown) => {
    for (const [index, text] of texts.entries()) {
      await yieldToEventLoop();
      for (const part of partsOf(text)) {
        target.postMessage([index, part]);
        await yieldToEventLoop();
      }
    }
    target.postMessage(message);
  };
  return (whole) => {
    const texts: string[] = [];
    const message = swapped(whole, (value) =>
      typeof value === 'string' && value.length > LONG_TEXT ? Object(texts.push(value) - 1) : undefined,
    );
    if (!backlog && texts.length === 0) return target.postMessage(whole);
    const own = (backlog = Promise.resolve(backlog)
      .then(() => send(texts, message))
      .catch((error: unknown) => reportError(error)));
    void own.then(() => backlog === own && (backlog = undefined));
  };
}

/** Stands for `other` at both ends. Its messages are objects, never arrays. */
export function inParts(other: Endpoint): Endpoint {
  const arrivals = new EventTarget();
  let texts: string[][] = [];
  other.addEventListener('message', (event) => {
    const { data } = event as MessageEvent<unknown>;
    if (Array.isArray(data)) return void (texts[data[0] as number] ??= []).push(data[1] as string);
    const given = texts;
    texts = [];
    const joined = (value: unknown) => (value instanceof Number ? given[+value].join('') : undefined);
    arrivals.dispatchEvent(new MessageEvent('message', { data: given.length > 0 ? swapped(data, joined) : data }));
  });
  return {
    postMessage: senderTo(other),
    addEventListener: arrivals.addEventListener.bind(arrivals),
    removeEventListener: arrivals.removeEventListener.bind(arrivals),
  };
}
