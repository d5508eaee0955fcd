import { guessed } from '../../diagnostics/diagnostic.ts';
import { remove } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { type SlipRecogniser, SURE } from '../reading.ts';

const NOTICE =
  /(?<=>|\n)\s*(?:\.{3}|…)(?=\s*$)|\s?(?:(?:\.{3}|…) ?)?[[(<]?[^\s<>]{0,8}(?:(?:\d+ )?(?:output |message )?(?:truncated|omitted)|\d+ more (?:lines|bytes|char))[^<\r\n]{0,80}(?=\s*$)/i;

/** What a log or a console says where it cuts a text short. It is no part of the text. */
export const noticeOfCut: SlipRecogniser = function* ({ text, errors }) {
  const cut = errors.at(-1);
  const from = Math.max(0, text.length - 300);
  const notice = cut?.code === 'truncated-document' && NOTICE.exec(text.slice(from));
  if (!notice) return;
  const [start, end] = [from + notice.index, from + notice.index + notice[0].length];
  const [{ title, edits }] = cut.fixes;
  if (edits[0].start < end) return;
  yield {
    code: cut.code,
    start: end - notice[0].trimStart().length,
    end,
    message: `The document is cut short at ${quoted(notice[0].trim())}.`,
    fixes: guessed([{ title: `Remove the notice. ${title}`, edits: [remove(start, end), ...edits] }]),
    price: SURE,
    dropsNoise: true,
  };
};
