/** Getting files from the user, each with its path. */
import { MOST_FILES } from '../../../workspace/file-kinds.ts';
import { grouped } from '../../../xml/text/wording.ts';

export interface Picked {
  readonly path: string;
  readonly file: File;
}

export const pickedFrom = (files: Iterable<File>): Picked[] =>
  Array.from(files, (file) => ({ path: file.webkitRelativePath || file.name, file }));

/** Shows the browser's file chooser. */
export function pickFiles(use: (picked: Picked[]) => void, what: 'file' | 'files' | 'folder' = 'files'): void {
  const input = Object.assign(document.createElement('input'), {
    type: 'file',
    multiple: what === 'files',
    webkitdirectory: what === 'folder',
  });
  input.addEventListener('change', () => input.files?.length && use(pickedFrom(input.files)));
  input.click();
}

/** Folders such as `.git` hold no documents, and a great many files. */
export const isInHiddenFolder = (path: string): boolean => /\/\.[^/]*\//.test(path);

export function checkCount(count: number): void {
  if (count > MOST_FILES) throw new Error(`There are ${grouped(count)} files, and the most is ${grouped(MOST_FILES)}.`);
}

async function filesBelow(entry: FileSystemEntry): Promise<FileSystemFileEntry[]> {
  if (entry.isFile) return [entry as FileSystemFileEntry];
  if (isInHiddenFolder(`${entry.fullPath.slice(1)}/`)) return [];
  const reader = (entry as FileSystemDirectoryEntry).createReader();
  const children: FileSystemEntry[] = [];
  // A reader gives a hundred at a time.
  for (let count = -1; count < children.length;) {
    count = children.length;
    children.push(...(await new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject))));
  }
  return (await Promise.all(children.map(filesBelow))).flat();
}

const pickedEntry = async (entry: FileSystemFileEntry): Promise<Picked> => ({
  path: entry.fullPath.slice(1),
  file: await new Promise<File>((resolve, reject) => entry.file(resolve, reject)),
});

/** Call this during the drop, since its items are gone afterwards. */
export async function droppedFiles({ items, files }: DataTransfer): Promise<Picked[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  if (!entries.some(({ isDirectory }) => isDirectory)) return pickedFrom(files);
  const found = (await Promise.all(entries.map(filesBelow))).flat();
  checkCount(found.length);
  const picked: Picked[] = [];
  // All at once would block the page.
  while (found.length > 0) picked.push(...(await Promise.all(found.splice(0, 64).map(pickedEntry))));
  return picked;
}
