import type { Complaint } from '../../worker/protocol.ts';
import type { Finding, State } from './store.ts';

let last: { parts: unknown[]; findings: readonly Finding[] } = { parts: [], findings: [] };

const asFinding = (complaint: Complaint): Finding => ({
  ...complaint,
  file: complaint.file,
  fixes: [],
  related: [],
  suggestedLabel: undefined,
  missingFile: undefined,
  excerpt: undefined,
});

/** What the parser has found, and what the pipeline has. The list keeps its identity for as long as they do. */
export function findingsOf({ summary, run }: Pick<State, 'summary' | 'run'>): readonly Finding[] {
  const parts = [summary, run];
  if (parts.every((part, index) => part === last.parts[index])) return last.findings;
  last = { parts, findings: [...(summary?.diagnostics ?? []), ...(run?.complaints ?? []).map(asFinding)] };
  return last.findings;
}
