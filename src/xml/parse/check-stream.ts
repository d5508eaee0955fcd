import type { Diagnostic } from '../diagnostics/diagnostic.ts';
import type { Excerpt } from '../diagnostics/finding.ts';
import { detached } from '../text/characters.ts';
import type { ParseOptions } from './options.ts';
import { Parser, type Verdict } from './parser.ts';
import { type ChunkSource, feed, pushTo } from './push.ts';
import { NO_SINK, type Sink } from './sink.ts';

const REACH = 60;

export function excerptOf(text: string, offset: number): Excerpt {
  const from = Math.max(0, offset - REACH);
  return { text: detached(text.slice(from, offset + REACH)), at: offset - from };
}

/** Checks a stream, and keeps an excerpt of each diagnostic that is found while its text is still in the window. */
export async function checkStream(
  source: ChunkSource,
  options: ParseOptions,
  sink: Sink & { begin?(parser: Parser): void } = NO_SINK,
): Promise<{ verdict: Verdict; errors: number; excerpts: Map<Diagnostic, Excerpt> }> {
  const excerpts = new Map<Diagnostic, Excerpt>();
  const listener = (diagnostic: Diagnostic) => {
    const { text, base } = parser.source;
    const isInWindow = !diagnostic.uri && diagnostic.start >= base;
    if (isInWindow && excerpts.size < parser.settings.limits.diagnostics * 2)
      excerpts.set(diagnostic, excerptOf(text, diagnostic.start - base));
  };
  const parser: Parser = new Parser(options, sink, { listener, listensToKeptOnly: true });
  sink.begin?.(parser);
  const verdict = await feed(pushTo(parser), source);
  return { verdict, errors: parser.reporter.errorCount, excerpts };
}
