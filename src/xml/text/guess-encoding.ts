import { decode } from './decode.ts';

const BAD_BYTES = /[\udc00-\udcff]/u;

/** Characters that real text in each encoding is mostly made of, and that a wrong reading seldom gives. */
const SCRIPTS: readonly [encoding: string, usual: RegExp, required?: RegExp][] = [
  ['shift_jis', /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/g, /[\u3041-\u30fa]/],
  ['euc-jp', /[\u3000-\u30ff\u4e00-\u9fff\uff01-\uff5e]/g, /[\u3041-\u30fa]/],
  ['windows-1251', /[а-яёА-ЯЁ][а-яё]{2,}|(?<![a-zA-Z\x80-\uffff])[а-яА-Я][а-я]?(?= [а-яА-Я])/g],
  ['gbk', /[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]{2,}/g, /[的一是不了在人有我他这中大来上国个到说们为文]/],
  ['big5', /[\u3000-\u303f\u4e00-\u9fff\uff01-\uff5e]{2,}/g, /[的一是不了在人有我他這中大來上國個到說們為文]/],
  ['euc-kr', /[\uac00-\ud7a3]+/g, /[이다의는에을를하한고가]/],
  ['shift_jis', /[\u3000-\u30ff\u4e00-\u9fff]{2,}/g],
  ['gbk', /[\u3000-\u303f\u4e00-\u9fff]{2,}/g],
];

/** The likeliest encoding of a sample of bytes. The sample may stop in the middle of a character. */
export function guessEncoding(sample: Uint8Array): string {
  const read = (encoding: string) => {
    const text = decode(sample, encoding);
    return sample.length > 256 ? text.slice(0, -3) : text;
  };
  if (!BAD_BYTES.test(read('utf-8'))) return 'utf-8';
  for (const [encoding, usual, required] of SCRIPTS) {
    const text = read(encoding);
    if (BAD_BYTES.test(text) || (required && !required.test(text))) continue;
    const foreign = text.replace(/[ -~\s]/g, '').length;
    if ((text.match(usual) ?? []).join('').length >= foreign * 0.8) return encoding;
  }
  return 'windows-1252';
}
