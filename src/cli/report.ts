import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Diagnostic, Verdict } from '../xml/index.ts';
import { type Excerpt, excerptOf } from '../xml/parse/check-stream.ts';
import { verdictText } from '../xml/parse/verdict-text.ts';
import { displayName } from './files.ts';
import { harmless } from './terminal.ts';

/** A schema's findings have codes of their own, and no rule. */
type Reportable = Omit<Diagnostic, 'code' | 'rule'> & { readonly code: string };

function drawExcerpt({ text, at }: Excerpt, { line, start, end }: Reportable): string {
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

export function describe(file: string, diagnostic: Reportable, excerpt?: Excerpt): string {
  const { uri, line, column, severity, message, fixes, suggestedEncoding, code } = diagnostic;
  const name = displayName(uri ? (uri.startsWith('file:') ? relative('', fileURLToPath(uri)) : uri) : file);
  const hint =
    code === 'undecodable-byte' && suggestedEncoding
      ? `Run xylem fix --input-encoding ${suggestedEncoding}`
      : fixes[0]?.title;
  return `${name}:${line}:${column}: ${severity}: ${harmless(message)}\n${excerpt && code !== 'binary-file' ? drawExcerpt(excerpt, diagnostic) : ''}${hint ? `  fix: ${harmless(hint)}\n` : ''}`;
}

export function describeAll(file: string, diagnostics: readonly Diagnostic[], text: string): string {
  return diagnostics.map((each) => describe(file, each, each.uri ? undefined : excerptOf(text, each.start))).join('');
}

export const errorsOf = ({ diagnostics }: Verdict): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === 'error');

export function describeVerdict(file: string, verdict: Verdict, errors: number): string {
  const more =
    verdict.omittedDiagnostics > 0 ? ` (${verdict.omittedDiagnostics.toLocaleString('en-US')} not shown)` : '';
  return `${displayName(file)}: ${verdictText(verdict, errors)}${more}\n`;
}
