import { fromBase64Url, toBase64 } from '../../../workspace/base64.ts';
import type { TextOrBytes } from '../../../workspace/resolver.ts';

export const dataUrlOf = (type: string, content: TextOrBytes): string =>
  `data:${type};base64,${toBase64(typeof content === 'string' ? new TextEncoder().encode(content) : content)}`;

/** Undefined for one that is damaged. */
export function readDataUrl(url: string): { type: string; content: TextOrBytes } | undefined {
  const [, type, parameters, body] = /^data:([^;,]*)([^,]*),([^#]*)/i.exec(url) ?? [];
  if (body === undefined) return undefined;
  try {
    // A percent sign that starts no escape stands for itself, as in `width="100%"`.
    const text = body.replace(/(%[\da-f]{2})+/gi, decodeURIComponent);
    return {
      type: type.trim().toLowerCase(),
      content: /;\s*base64\s*$/i.test(parameters) ? fromBase64Url(text) : text,
    };
  } catch {
    return undefined;
  }
}
