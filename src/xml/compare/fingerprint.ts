import type { Handler } from '../events/events.ts';
import type { ParseOptions } from '../parse/options.ts';
import { createPushParser, piecesOf } from '../parse/push.ts';
import { XMLNS_NAMESPACE } from '../parse/scope.ts';
import type { Task } from '../tree/tree.ts';

/** A running 64-bit hash. It guards against accidents, not attackers. */
class Hash {
  private low = 0x811c9dc5;
  private high = 0x1b873593;

  add(text: string): void {
    let { low, high } = this;
    for (let at = 0; at < text.length; at++) {
      const code = text.charCodeAt(at);
      low = Math.imul(low ^ code, 0x01000193);
      high = Math.imul(high ^ code, 0x5bd1e995) ^ (high >>> 13);
    }
    this.low = low;
    this.high = high;
  }

  get digest(): string {
    return String.fromCharCode(0, this.low & 0xffff, this.low >>> 16, this.high & 0xffff, this.high >>> 16);
  }
}

/** An element hashed twice: with all its whitespace, and without any between its children. */
class Open {
  readonly exact = new Hash();
  readonly bare = new Hash();
  hasText = false;
  hasMarkup = false;

  constructor(readonly preserves: boolean) {}

  add(markup: string, bare = markup): void {
    this.exact.add(markup);
    this.bare.add(bare);
  }
}

/**
 * Equal for two documents that say the same apart from whitespace between elements. It reads only the parser's events
 * and knows nothing of the writer's rules, so it can check the writer.
 */
export function* fingerprint(chunks: Iterable<string>, options: ParseOptions): Task<string> {
  const open = [new Open(false)];
  const namespaces = new Set<string>();
  const top = () => open[open.length - 1];
  let inDoctype = false;
  const note = (text: string) => {
    if (inDoctype) return;
    top().add(text);
    top().hasMarkup = true;
  };
  const handler: Handler = {
    startDoctype: () => (inDoctype = true),
    endDoctype: () => (inDoctype = false),
    startPrefixMapping: ({ prefix, uri }) => uri && namespaces.add(`${prefix} ${uri}`),
    startElement({ name, uri, attributes }) {
      const own = attributes.filter((each) => each.uri !== XMLNS_NAMESPACE);
      open.push(new Open(own.some((each) => each.name === 'xml:space' && each.value === 'preserve')));
      top().add(
        [name, uri, ...own.map((each) => `${each.name}=${each.marked ?? each.value}`).toSorted(), ''].join('\0'),
      );
    },
    endElement() {
      const { exact, bare, hasText, hasMarkup, preserves } = open.pop()!;
      top().add(exact.digest, hasText || preserves || !hasMarkup ? exact.digest : bare.digest);
      top().hasMarkup = true;
    },
    text({ text }) {
      top().exact.add(text);
      top().hasText ||= /[^ \t\n]/.test(text);
    },
    comment: ({ text }) => note(`\0!${text}\0`),
    processingInstruction: ({ target, data }) => note(`\0?${target} ${data}\0`),
    skippedEntity({ name }) {
      note(`\0&${name}\0`);
      top().hasText = true;
    },
  };
  const parser = createPushParser(handler, { ...options, validate: false, stopAtFirstError: false });
  for (const chunk of chunks) {
    for (const piece of piecesOf(chunk)) {
      parser.write(piece);
      yield;
    }
  }
  const { wellFormed } = parser.end();
  return [wellFormed, (open[0].hasText ? open[0].exact : open[0].bare).digest, ...[...namespaces].toSorted()].join(
    '\n',
  );
}
