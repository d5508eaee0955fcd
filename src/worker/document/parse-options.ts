import type { AddedFile, Setup } from '../../protocol/setup.ts';
import type { ParseOptions } from '../../xml/parse/options.ts';

/** The last part of a URI's path, which is how an added file is known. */
export function fileNameIn(uri: string): string {
  const last = uri
    .replace(/[?#].*/, '')
    .split('/')
    .at(-1)!;
  try {
    return decodeURIComponent(last);
  } catch {
    return last;
  }
}

export function addedFileFor(uri: string, files: readonly AddedFile[]): AddedFile | undefined {
  const name = fileNameIn(uri);
  return (
    files.find((file) => file.name === name) ?? files.find((file) => file.name.toLowerCase() === name.toLowerCase())
  );
}

export function parseOptionsOf({ settings, files }: Setup): ParseOptions {
  const { namespaces, fragment, externalDtd, ignorableWhitespace, mergeCdata, stopAtFirstError } = settings;
  const resolve = (uri: string) => addedFileFor(uri, files)?.text;
  return {
    namespaces,
    fragment,
    externalDtd,
    ignorableWhitespace,
    mergeCdata,
    stopAtFirstError,
    validate: settings.validate && 'auto',
    resolve,
  };
}
