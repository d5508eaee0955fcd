import { attempt, notify } from '../state/notices.ts';

/** A name that a link or an archive supplied stays a plain file name. */
export function safeFileName(name: string): string {
  return (
    name
      .replace(/[\p{Cc}\p{Cf}/\\:*?"<>|]/gu, '_')
      .replace(/^[.\s]+/, '')
      .slice(-150) || 'document.xml'
  );
}

export const withExtension = (name: string, extension: string): string => name.replace(/\.[^.]*$/, '') + extension;

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: safeFileName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

export function copy(what: string, text: () => Promise<string | undefined> | string): void {
  attempt('Nothing was copied.', async () => {
    const value = await text();
    if (value === undefined) return;
    if (!('clipboard' in navigator))
      throw new Error('The browser offers the clipboard only to pages served over HTTPS.');
    await navigator.clipboard.writeText(value);
    notify({ text: `${what} copied.` });
  });
}
