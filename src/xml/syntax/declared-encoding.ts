import { likelyEncoding } from '../diagnostics/bad-bytes.ts';
import { type Fix, fix, type Problem } from '../diagnostics/diagnostic.ts';
import { insert, replace } from '../text/edits.ts';
import { encodingLabel, encodingNamed, isMultiByte, isWide } from '../text/encodings.ts';
import type { Source } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import type { XmlDeclaration } from './xml-declaration.ts';

function declare(encoding: string, declaration: XmlDeclaration | undefined, hasBom: boolean): Fix {
  const label = encodingLabel(hasBom ? encoding.replace(/[lb]e$/, '') : encoding);
  const title = `Declare ${label}`;
  if (!declaration) return fix(title, insert(hasBom ? 1 : 0, `<?xml version="1.0" encoding="${label}"?>`));
  const { start, end } = declaration.encodingSpan;
  return fix(title, replace(start, end, declaration.encoding ? label : ` encoding="${label}"`));
}

/** §4.3.3: whether what a source says of its encoding agrees with its bytes. */
export function checkDeclaredEncoding(
  source: Source,
  declaration: XmlDeclaration | undefined,
  hasBom: boolean,
): Problem | undefined {
  const actual = source.encoding;
  const written = declaration?.encoding;
  const declared = written && encodingNamed(written);
  const span = written
    ? declaration.encodingSpan
    : { start: 0, end: declaration?.end ?? Math.min(1, source.text.length) };
  const foreign = actual ? source.text.slice(0, 65536).search(/[^\0-\x7f\ufeff]/) : -1;
  const likely = () =>
    (foreign >= 0 &&
      /[\udc00-\udcff]/u.test(source.text.slice(foreign, foreign + 8192)) &&
      likelyEncoding(source, foreign)) ||
    actual;
  const problem = (code: Problem['code'], message: string, suggested = 'utf-8'): Problem => ({
    ...span,
    code,
    message,
    fixes: [declare(suggested, declaration, hasBom)],
    ...(actual && { suggestedEncoding: suggested }),
  });

  if (written && !declared) {
    const message = `${quoted(written)} is not an encoding that Xylem can read.`;
    return problem(actual ? 'unsupported-encoding' : 'doubtful-encoding', message, likely());
  }
  if (!actual) return undefined;
  const label = encodingLabel(actual);
  if (!declared) {
    if (actual === 'utf-8' || (hasBom && actual.startsWith('utf-16'))) return undefined;
    return problem(
      'wrong-encoding',
      `The file is in ${label} but declares no encoding, so a parser must take it for UTF-8.`,
      actual,
    );
  }
  if (declared !== actual && !(isWide(actual) && actual.startsWith(declared))) {
    const real = likely()!;
    const evidence = hasBom ? `starts with the byte order mark of ${label}` : `its bytes are ${encodingLabel(real)}`;
    return problem('wrong-encoding', `The file declares ${quoted(written)}, but ${evidence}.`, hasBom ? actual : real);
  }
  if (declared === 'utf-16' && !hasBom) {
    return problem(
      'doubtful-encoding',
      'A file in UTF-16 should start with a byte order mark, and this one has none.',
      actual,
    );
  }
  const isSingleByte = !actual.startsWith('utf-') && !isMultiByte(actual) && actual !== 'us-ascii';
  // A stream may not have got as far as the evidence, and its diagnostics must not depend on its chunks.
  if (isSingleByte && !source.streamed && foreign >= 0 && likelyEncoding(source, foreign) === 'utf-8') {
    return problem(
      'doubtful-encoding',
      `The file declares ${quoted(written)}, but its bytes look like UTF-8, so accented letters may be garbled.`,
    );
  }
  return undefined;
}
