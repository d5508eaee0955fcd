import { fix, guessed } from '../../diagnostics/diagnostic.ts';
import { insert, remove, replace } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { pattern, type SlipRecogniser, SURE } from '../reading.ts';

const BLOCK = pattern`<%--([^]*?)--%>|<%#([^]*?)%>|<#--([^]*?)-->|\{/\*([^]*?)\*/\}|/\*([^]*?)\*/|\{#([^]*?)#\}|@\*([^]*?)\*@|\{\{!-*([^]*?)-*\}\}`;
const TO_LINE_END = pattern`(?<=^|[\s"'>])(?://+|#(?=[ \t]))(.*)`;

/** The comments of C, a shell or a template language. Between elements most are only text, and leave no error to explain. */
export const foreignComments: SlipRecogniser = function* (scene) {
  for (const match of [...scene.near(BLOCK), ...scene.near(TO_LINE_END)]) {
    const { start } = match;
    const isInTag = scene.isInTag(start);
    // A comment to the end of the line may have the end of its tag behind it.
    const closes = isInTag && /^[/#][^*]/.test(match[0]) && !/^\s*(?:\/?>|[^\s<>=]+\s*=)/.test(scene.after(match.end));
    const closing = (closes && /\s*\/?>\s*$/.exec(match[0])?.[0]) || '';
    const end = match.end - closing.length;
    // In a text only its own marks, or tags that it was to switch off, speak for a comment. Scripts are full of `#` and `//`.
    const hidesTags = /^(?:\/\/|\/\*|\{\/\*|\{#|@\*|\{\{!|#)[-\s]*<\/?[\p{L}_]/u.test(match[0]);
    if (!scene.hasErrorIn({ start: start - (isInTag ? 1000 : 0), end: isInTag || hidesTags ? end + 2 : start + 2 }))
      continue;
    const body = match
      .slice(1)
      .join('')
      .slice(0, -closing.length || undefined)
      .trim();
    const comment = `<!-- ${body.replace(/-(?=-)/g, '- ')} -->`;
    const tagStart = start - scene.before(start).length + scene.before(start).lastIndexOf('<');
    const converted = isInTag ? [insert(tagStart, comment), remove(start, end)] : [replace(start, end, comment)];
    yield {
      code: 'foreign-comment',
      start,
      end,
      message: `${quoted(scene.text.slice(start, end))} is a comment of another language. XML has only \`<!-- -->\`, and not inside a tag.`,
      fixes: guessed([fix('Remove the comment', remove(start, end)), fix('Make it an XML comment', ...converted)]),
      price: SURE,
      dropsNoise: true,
    };
  }
};
