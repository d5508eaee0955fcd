import { fromBase64Url, toBase64Url } from './base64.ts';
import { fromStored, toStored } from './stored-workspace.ts';
import type { Workspace } from './workspace.ts';

const FORMAT = 'xylem-workspace';

export async function workspaceFileFor(workspace: Workspace): Promise<Blob> {
  const bytes = workspace.origin?.bytes && toBase64Url(new Uint8Array(await workspace.origin.bytes.arrayBuffer()));
  return new Blob([JSON.stringify({ format: FORMAT, version: 1, ...toStored(workspace), bytes }, undefined, 2), '\n']);
}

/** Undefined if this is some other kind of file. */
export async function readWorkspaceFile(file: Blob): Promise<Workspace | undefined> {
  if (!new RegExp(`^\\s*\\{[^]*"format"\\s*:\\s*"${FORMAT}"`).test(await file.slice(0, 200).text())) return undefined;
  let data: { version?: unknown; bytes?: string };
  let bytes: Blob | undefined;
  try {
    data = JSON.parse(await file.text()) as typeof data;
    bytes = data.bytes === undefined ? undefined : new Blob([fromBase64Url(data.bytes)]);
  } catch {
    throw new Error('It is a workspace file, but it is damaged or cut short.');
  }
  if (Number(data.version) > 1) throw new Error('It is a workspace file from a newer version of Xylem.');
  const workspace = fromStored(data, bytes);
  if (!workspace) throw new Error('It is a workspace file, but it holds no document.');
  return workspace;
}
