import { guessed } from '../../diagnostics/diagnostic.ts';
import { HTML_IN_TEXT } from '../../syntax/html-names.ts';
import { Kind } from '../../syntax/tokens.ts';
import { replace } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { LIKELY, type Match, NAME, pattern, POSSIBLE, type Scene, type SlipRecogniser, SURE } from '../reading.ts';

/** Words in angle brackets, such as `<your key>`, or the arguments of a generic type, however they nest. */
const BRACKETED = pattern`<(${NAME})(?:[^<>"=/\r\n]|<(?:[^<>"=/\r\n]|<[^<>"=/\r\n]*>)*>)*>`;

const isEverClosed = (scene: Scene, name: string) =>
  scene.text.includes(`</${name}`) || scene.text.includes(`<${name}/>`);

/** Angle brackets that belong to the text. Those of one text are one slip. */
export const bracketsInProse: SlipRecogniser = function* (scene) {
  const closed = new Map<string, boolean>();
  const texts: Match[][] = [];
  for (const match of scene.near(BRACKETED)) {
    const [written, name] = match;
    if (!scene.hasErrorIn(match) || closed.size > 50) continue;
    // Where the parser has seen no tag, it has read the bracket as text already.
    if (scene.tree.tokens.kind(scene.tree.tokens.rowAt(match.start)) === Kind.Error && !written.includes('<', 1))
      continue;
    if (!closed.has(name)) closed.set(name, isEverClosed(scene, name));
    if (written === `<${name}>` && (closed.get(name) || HTML_IN_TEXT.test(name))) continue;
    const last = texts.at(-1)?.at(-1);
    if (last && !scene.text.slice(last.end, match.start).includes('<')) texts.at(-1)!.push(match);
    else texts.push([match]);
  }
  for (const brackets of texts) {
    const [{ 0: written, 1: name, start }, { end }] = [brackets[0], brackets.at(-1)!];
    const [before, after] = [scene.before(start, 300), scene.after(end, 300)];
    const isGeneric = /[\p{L}\d]$/u.test(before);
    const followsWords = /(?:^|>)[^<>]*[^\s<>][ \t]*$/.test(before);
    const fillsElement =
      /<([^\s<>/]+)[^<>]*>[ \t]*$/.exec(before)?.[1] === (/^[^<\r\n]*<\/([^\s<>]+)>/.exec(after)?.[1] ?? null);
    if (!followsWords && !fillsElement) continue;
    const isWords = written !== `<${name}>`;
    const isPlaceholder =
      isWords || /^[A-Z_]{3,}$|your|here/i.test(name.replace(/^[a-z]+$/, '')) || /^\s*<\//.test(after);
    const edits = brackets.flatMap(({ 0: each, start: at }) =>
      Array.from(each.matchAll(/[<>]/g), ({ 0: mark, index }) =>
        replace(at + index, at + index + 1, mark === '<' ? '&lt;' : '&gt;'),
      ),
    );
    yield {
      code: isWords ? 'bare-less-than' : 'unclosed-element',
      start,
      end: brackets[0].end,
      message: `${quoted(written)} seems to be text, but \`<\` starts a tag.`,
      fixes: guessed([{ title: `Treat ${quoted(written).slice(1, -1)} as text`, edits }], !isGeneric && !isWords),
      price: isGeneric || isWords ? SURE - 0.2 : followsWords || isPlaceholder ? LIKELY - 0.2 : POSSIBLE,
    };
  }
};
