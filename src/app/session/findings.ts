import type { Finding } from '../../xml/diagnostics/finding.ts';
import type { State } from './state.ts';

let last: { parts: unknown[]; findings: readonly Finding[] } = { parts: [], findings: [] };

/** A finding names its file unless that is the one that was asked about. These were found by asking about `asked`. */
function seenFrom(chosen: string, asked: string, findings: readonly Finding[]): Finding[] {
  const fileOf = (file = asked) => (file === chosen ? undefined : file);
  return findings.map((finding) => ({
    ...finding,
    file: fileOf(finding.file),
    related: finding.related.map((place) => ({ ...place, file: fileOf(place.file) })),
  }));
}

/**
 * What the parser has found, then what the schema and the pipeline have, and what is wrong in a document that uses the
 * chosen file. The list keeps its identity for as long as they do.
 */
export function findingsOf({ summary, run, validation, dependent, file: { path } }: State): readonly Finding[] {
  const parts = [summary, run, validation, dependent];
  if (parts.every((part, index) => part === last.parts[index])) return last.findings;
  const own = summary?.diagnostics ?? [];
  const said = new Set(own.map(({ file, start, message }) => [file, start, message].join()));
  const others = [
    // The offsets of a fix hold only for the text that it was found in.
    ...seenFrom(path, path, validation?.findings ?? []).map((each) =>
      validation!.revision === summary?.revision ? each : { ...each, fixes: [] },
    ),
    ...(run ? seenFrom(path, run.path, run.findings) : []),
    ...(dependent
      ? seenFrom(
          path,
          dependent.path,
          dependent.findings.filter(({ code }) => code !== 'unused-schema'),
        )
      : []),
  ];
  last = {
    parts,
    findings: [...own, ...others.filter(({ file, start, message }) => !said.has([file, start, message].join()))],
  };
  return last.findings;
}

/** The error that Source scrolls to: the first in a text that the user has not put the cursor in yet. */
export function errorToShow(state: State): Finding | undefined {
  if (state.selection || state.summary?.revision !== state.revision) return undefined;
  return findingsOf(state).find(({ file, severity }) => !file && severity === 'error');
}

/** It says how things are, and there is nothing to do about it. */
export const isMereNote = ({ severity, fixes, missingFile }: Finding): boolean =>
  severity === 'info' && fixes.length === 0 && !missingFile;
