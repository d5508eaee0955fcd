import { pathIn } from '../workspace/paths.ts';
import type { Excerpt, Finding } from '../xml/diagnostics/finding.ts';
import type { Diagnostic, Verdict } from '../xml/index.ts';
import { excerptOf } from '../xml/parse/check-stream.ts';
import { fixTitle } from '../xml/text/wording.ts';
import { fileAt } from './disk.ts';
import { displayName } from './files.ts';
import { harmless } from './terminal.ts';

export function parserFinding(diagnostic: Diagnostic, excerpt: Excerpt | undefined): Finding {
  const { uri } = diagnostic;
  return { ...diagnostic, source: 'parser', file: uri?.startsWith('file:') ? fileAt(pathIn(uri)) : uri, excerpt };
}

/** The parser's diagnostics for a document whose whole text is at hand. */
export const findingsIn = (diagnostics: readonly Diagnostic[], text: string): Finding[] =>
  diagnostics.map((each) => parserFinding(each, each.uri ? undefined : excerptOf(text, each.start)));

function drawExcerpt({ text, at }: Excerpt, { line, start, end }: Finding): string {
  const before = harmless(/[^\r\n\ufeff]*$/.exec(text.slice(0, at))![0]);
  const after = harmless(/^[^\r\n]*/.exec(text.slice(at))![0]);
  const gutter = ' '.repeat(String(line).length);
  // Wide scripts take two cells, so a wide space stands under each of their characters.
  const lead = before
    .replace(/\p{M}/gu, '')
    .replace(/./gu, (character) =>
      /[\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}]/u.test(character) ? '\u3000' : ' ',
    );
  return `  ${line} | ${before}${after}\n  ${gutter} | ${lead}${'^'.repeat(Math.max(1, Math.min(end - start, after.length)))}\n`;
}

export function describeFinding(document: string, finding: Finding): string {
  const { file = document, line, column, severity, message, fixes, suggestedEncoding, code, excerpt } = finding;
  const name = displayName(file);
  const hint =
    code === 'undecodable-byte' && suggestedEncoding
      ? `Run xylem fix --input-encoding ${suggestedEncoding}`
      : code === 'missing-root' && /^\s*[[{]|[,;\t]/.test(excerpt?.text.slice(excerpt.at) ?? '')
        ? 'If it is JSON or CSV, run xylem convert'
        : fixes[0] && fixTitle(fixes[0]);
  const rule = code === 'broken-rule' ? finding.related[0] : undefined;
  const source = rule ? `  rule: ${displayName(rule.file!)}:${rule.line}\n` : '';
  return `${name}:${line}:${column}: ${severity}: ${harmless(message)}\n${excerpt && code !== 'binary-file' ? drawExcerpt(excerpt, finding) : ''}${hint ? `  fix: ${harmless(hint)}\n` : ''}${source}`;
}

export function describeAll(file: string, diagnostics: readonly Diagnostic[], text: string): string {
  return findingsIn(diagnostics, text)
    .map((each) => describeFinding(file, each))
    .join('');
}

export const errorsOf = ({ diagnostics }: Verdict): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'error');
