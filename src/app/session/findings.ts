import type { Complaint } from '../../protocol/questions/errors.ts';
import type { Finding, State } from './state.ts';

let last: { parts: unknown[]; findings: readonly Finding[] } = { parts: [], findings: [] };

const asFinding = (complaint: Complaint): Finding => ({
  ...complaint,
  file: complaint.file,
  fixes: [],
  related: [],
  suggestedLabel: undefined,
  missingFile: complaint.missingFile,
  excerpt: undefined,
});

/** What the parser has found, and what the schema and the pipeline have. The list keeps its identity for as long as they do. */
export function findingsOf({ summary, run, validation }: State): readonly Finding[] {
  const parts = [summary, run, validation];
  if (parts.every((part, index) => part === last.parts[index])) return last.findings;
  last = {
    parts,
    findings: [
      ...(summary?.diagnostics ?? []),
      ...[validation, run].flatMap((each) => each?.complaints ?? []).map(asFinding),
    ],
  };
  return last.findings;
}
