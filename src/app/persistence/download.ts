import { baseName } from '../../workspace/paths.ts';

/** A name that a link or an archive supplied stays a plain file name. */
export function safeFileName(name: string): string {
  return (
    baseName(name)
      .replace(/[\p{Cc}\p{Cf}/\\:*?"<>|]/gu, '_')
      .replace(/^[.\s]+/, '')
      .slice(-150) || 'document.xml'
  );
}

export const withExtension = (name: string, extension: string): string => name.replace(/\.[^./]*$/, '') + extension;

export function download(name: string, content: Blob): void {
  const href = URL.createObjectURL(new Blob([content], { type: 'application/octet-stream' }));
  Object.assign(document.createElement('a'), { href, download: safeFileName(name) }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
