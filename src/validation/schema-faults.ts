/** What keeps any kind of schema from being used. */
import { type NotFound, remedyFor } from '../workspace/resolver.ts';
import { quoted } from '../xml/text/wording.ts';
import { NodeKind } from '../xml/tree/node-table.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Mention, SchemaFile } from './schema-file.ts';
import type { SchemaProblem } from './validator.ts';

export const brokenParts = ({ tree }: SchemaFile): SchemaProblem[] =>
  tree.verdict.diagnostics
    .filter(({ severity }) => severity === 'error')
    .map(({ message, start, end }) => ({ code: 'faulty-schema', message, start, end }));

export function notRead({ location, start, end }: Mention, answer: NotFound): SchemaProblem {
  const { problem, reason } = answer;
  const isAbsent = problem === 'missing' || problem === 'remote';
  const message = `${quoted(location)} ${isAbsent ? 'is missing. Xylem never fetches a file' : `was not read: ${reason}`}.`;
  return { code: 'missing-schema', message, start, end, ...remedyFor(answer) };
}

function hasUnreadReference({ nodes }: Tree): boolean {
  for (let node = 0; node < nodes.count; node++) if (nodes.kind(node) === NodeKind.Reference) return true;
  return false;
}

/** In the document. */
export function unreadEntity(tree: Tree): SchemaProblem | undefined {
  const unread = tree.verdict.diagnostics.find(
    ({ code }) => code === 'unknown-entity' || (code === 'unread-external' && hasUnreadReference(tree)),
  );
  const message = 'An entity has not been read, so what the document holds is not known.';
  return unread && { code: 'missing-schema', severity: 'warning', message, start: unread.start, end: unread.end };
}
