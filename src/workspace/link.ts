import { LONG_TEXT } from '../protocol/long-texts.ts';
import { yieldToEventLoop } from '../protocol/slices.ts';
import { fromBase64Url, toBase64Url } from './base64.ts';
import { fromStored, toStored } from './stored-workspace.ts';
import type { Workspace } from './workspace.ts';

export const INFLATED_LIMIT = 16 * 2 ** 20;
/** Some chat and mail programs cut a longer link. */
export const CHAT_LIMIT = 2000;
/** The longest address that Firefox opens. */
export const BROWSER_LIMIT = 2 ** 20;

function* jsonOf(workspace: Workspace): Generator<string> {
  const { source, ...rest } = toStored(workspace);
  yield '{"source":"';
  for (let at = 0; at < source.length; at += LONG_TEXT)
    yield JSON.stringify(source.slice(at, at + LONG_TEXT)).slice(1, -1);
  const others = JSON.stringify(rest).slice(1);
  yield (others === '}' ? '"' : '",') + others;
}

/** The `#v1.…` that holds a workspace, or undefined if it is more than a link may hold. It is made a part at a time. */
export async function fragmentFor(workspace: Workspace): Promise<string | undefined> {
  if (workspace.text === undefined || workspace.text.length > INFLATED_LIMIT) return undefined;
  const { readable, writable } = new CompressionStream('deflate-raw');
  const [deflated, writer] = [new Response(readable).arrayBuffer(), writable.getWriter()];
  let size = 0;
  for (const part of jsonOf(workspace)) {
    const bytes = new TextEncoder().encode(part);
    if ((size += bytes.length) > INFLATED_LIMIT) break;
    await writer.write(bytes);
    await yieldToEventLoop();
  }
  await writer.close();
  return size > INFLATED_LIMIT ? undefined : `#v1.${toBase64Url(new Uint8Array(await deflated))}`;
}

/** The view for an iframe, of the page at this address. */
export const embedAddress = (page: string, fragment: string): string =>
  `${page.replace(/[?#].*/s, '')}?embed${fragment}`;

export const isLink = (fragment: string): boolean => /^#v\d+(\.|$)/.test(fragment);

const damaged = () => new Error('This link is damaged. Some of its characters were changed on the way.');
const cutShort = () =>
  new Error(
    'This link is cut short. Chat and mail programs do that to long ones: ask for the whole link, or for a workspace file.',
  );

/** A wrong byte fails while the bytes go in, and an early end only when the stream is closed. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<Uint8Array[]> {
  const { readable, writable } = new DecompressionStream('deflate-raw');
  const [reader, writer] = [readable.getReader(), writable.getWriter()];
  let isAllIn = false;
  const feed = async () => {
    // Small pieces, so that a bomb is noticed before much of it has gone off.
    for (let at = 0; at < bytes.length; at += 1024) await writer.write(bytes.subarray(at, at + 1024));
    isAllIn = true;
    await writer.close();
  };
  // The reader meets the same failure.
  feed().catch(() => {});
  const chunks: Uint8Array[] = [];
  for (let size = 0; size <= INFLATED_LIMIT; size += chunks.at(-1)!.length) {
    const { done, value } = await reader.read().catch(() => Promise.reject(isAllIn ? cutShort() : damaged()));
    if (done) return chunks;
    chunks.push(value);
  }
  await reader.cancel();
  throw new Error('This link is too large: it holds more than 16 MB, the most that a link may.');
}

/** Throws an error whose message says what is wrong with the link. */
export async function workspaceIn(fragment: string): Promise<Workspace> {
  const [, version, written = ''] = /^#v(\d+)\.?(.*)$/s.exec(fragment)!;
  if (Number(version) > 1)
    throw new Error(
      `This link is from a newer version of Xylem (format ${version}). Reload the page or update Xylem to open it.`,
    );
  // Mail wraps long lines, and a sentence's last mark gets taken for part of the link.
  const data = written.replace(/%20|%0[AD]|\s/gi, '').replace(/(?:[.,;:!)\]>=]|%3[DE])+$/i, '');
  if (/(?:…|%E2%80%A6)$/i.test(data) || !data) throw cutShort();
  if (version !== '1' || /[^\w-]/.test(data)) throw damaged();
  const chunks = await inflate(fromBase64Url(data.length % 4 === 1 ? data.slice(0, -1) : data));
  let workspace: Workspace | undefined;
  try {
    const decoder = new TextDecoder('utf-8', { fatal: true });
    workspace = fromStored(JSON.parse(chunks.map((chunk) => decoder.decode(chunk, { stream: true })).join('')));
  } catch {
    throw damaged();
  }
  if (!workspace) throw new Error('This link is damaged: it holds no document.');
  return workspace;
}
