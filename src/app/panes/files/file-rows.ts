import { byName } from '../../../workspace/name-order.ts';
/** The paths of a workspace as the rows of a tree. */

export interface FileRow {
  readonly path: string;
  /** A folder that holds nothing but one folder shares a row with it. */
  readonly name: string;
  readonly depth: number;
  /** For a folder: all the files below it. */
  readonly below?: readonly string[];
}

interface Folder {
  readonly folders: Map<string, Folder>;
  readonly files: string[];
  readonly below: string[];
}

const newFolder = (): Folder => ({ folders: new Map(), files: [], below: [] });

/** An archive can give a name any number of parts. Those past this many stay in the file's name. */
const MOST_DEPTH = 40;

/** Every row, as if all folders were open. Folders come before files, and numbers sort as numbers. */
export function rowsOf(paths: Iterable<string>): FileRow[] {
  const root = newFolder();
  for (const path of paths) {
    const parts = path.split('/');
    const names = parts.splice(0, Math.min(MOST_DEPTH, parts.length - 1));
    let folder = root;
    for (const name of names) {
      if (!folder.folders.has(name)) folder.folders.set(name, newFolder());
      (folder = folder.folders.get(name)!).below.push(path);
    }
    folder.files.push(parts.join('/'));
  }
  const rows: FileRow[] = [];
  const list = ({ folders, files }: Folder, prefix: string, depth: number) => {
    for (let [name, folder] of [...folders].toSorted(([a], [b]) => byName(a, b))) {
      while (depth > 0 && folder.files.length === 0 && folder.folders.size === 1) {
        const [[inner, only]] = folder.folders;
        [name, folder] = [`${name}/${inner}`, only];
      }
      rows.push({ path: prefix + name, name, depth, below: folder.below });
      list(folder, `${prefix}${name}/`, depth + 1);
    }
    for (const name of files.toSorted(byName)) rows.push({ path: prefix + name, name, depth });
  };
  list(root, '', 0);
  return rows;
}

/** The rows that pass the filter, which opens all folders, or else those that are in no closed folder. */
export function shownRows(rows: readonly FileRow[], filter: string, closed: readonly string[]): FileRow[] {
  const wanted = filter.trim().toLowerCase();
  const passes = (path: string) => path.toLowerCase().includes(wanted);
  if (wanted) return rows.filter(({ path, below }) => (below ? below.some(passes) : passes(path)));
  let hiddenBelow = Infinity;
  return rows.filter(({ path, depth, below }) => {
    if (depth > hiddenBelow) return false;
    hiddenBelow = below && closed.includes(path) ? depth : Infinity;
    return true;
  });
}
