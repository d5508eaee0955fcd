import { type Edit, replace } from '../text/edits.ts';
import { asCdata, unescapeText } from '../text/escapes.ts';

export type LiteralForm = 'cdata' | 'escaped';

const SKIPPED: Record<string, string> = { '<!--': '-->', '<![CDATA[': ']]>' };

/** Edits that make the content of the named elements plain text. What is escaped already is not escaped again. */
export function literalEdits(text: string, names: readonly string[], form: LiteralForm): Edit[] {
  const wanted = new Set(names);
  const edits: Edit[] = [];
  const markup = /<!--|<!\[CDATA\[|<([^\s<>/]+)(?:\s(?:[^<>"']|"[^"<]*"|'[^'<]*')*)?>/g;
  for (let match; wanted.size > 0 && (match = markup.exec(text));) {
    const [written, name] = match;
    if (name && (!wanted.has(name) || written.endsWith('/>'))) continue;
    const start = markup.lastIndex;
    const sectionEnd = name && /^\s*<!\[CDATA\[/.test(text.slice(start, start + 200)) ? text.indexOf(']]>', start) : -1;
    const end = name ? endTagAt(text, name, Math.max(start, sectionEnd)) : text.indexOf(SKIPPED[written], start);
    if (end < 0) {
      if (!name) break;
      wanted.delete(name);
      continue;
    }
    markup.lastIndex = end;
    if (!name || sectionEnd >= 0) continue;
    const content = text.slice(start, end);
    const escaped = content.replace(
      /<|(?<=\]\])>|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)/g,
      (mark) => `&${{ '<': 'lt', '>': 'gt' }[mark] ?? 'amp'};`,
    );
    if (escaped !== content)
      edits.push(replace(start, end, form === 'cdata' ? asCdata(unescapeText(content)) : escaped));
  }
  return edits;
}

function endTagAt(text: string, name: string, from: number): number {
  let at = text.indexOf(`</${name}`, from);
  while (at >= 0 && !/[\s>]/.test(text[at + name.length + 2] ?? '>')) at = text.indexOf(`</${name}`, at + 1);
  return at;
}
