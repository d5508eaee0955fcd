import { Check, CircleDashed, CircleHelp, Ellipsis } from 'lucide-react';
import { type KeyboardEvent, useEffect, useEffectEvent, useMemo, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import type { FileVerdict } from '../../../protocol/questions/files.ts';
import { isInFolder } from '../../../workspace/paths.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { chooseFile } from '../../session/files/choosing.ts';
import { useVerdicts } from '../../session/files/sweeps.ts';
import { usePanes } from '../../session/layout.ts';
import { useSession, useStore } from '../../session/session.ts';
import { toggled } from '../../session/state.ts';
import { openDialog } from '../../session/view.ts';
import { Menu } from '../../ui/Menu.tsx';
import { Scroller } from '../../ui/Scroller.tsx';
import { classes } from '../../ui/words.ts';
import { Placeholder } from '../Pane.tsx';
import { TWISTY } from '../twisty.tsx';
import { type FileRow, rowsOf, shownRows } from './file-rows.ts';
import { FileItems, remove } from './FileItems.tsx';
import { FileName } from './FileName.tsx';
import { useList } from './use-list.ts';

function Mark({
  verdict,
  isInUse,
  isUnused,
}: {
  verdict: FileVerdict | undefined;
  isInUse: boolean;
  isUnused: boolean;
}) {
  if (verdict?.tone === 'bad') return <span className="file-mark bad">{grouped(verdict.errors)}</span>;
  if (verdict?.tone === 'unknown') return <CircleHelp aria-hidden className="file-mark warning" />;
  if (isInUse || isUnused) return <span className="file-mark faint">{isUnused ? 'not used' : 'in use'}</span>;
  if (verdict?.tone === 'partial') return <CircleDashed aria-hidden className="file-mark faint" />;
  return verdict?.tone === 'good' && <Check aria-hidden className="file-mark good" />;
}

export function FileTree({ filter, onlyErrors }: { filter: string; onlyErrors: boolean }) {
  const session = useSession();
  const paths = useStore(useShallow((state) => [...state.files.keys()]));
  const chosen = useStore((state) => state.file.path);
  const inUse = useStore(
    useShallow(({ summary, validation }) => [...(summary?.pathsRead ?? []), ...(validation?.pathsRead ?? [])]),
  );
  const unused = useStore(useShallow(({ validation }) => validation?.unusedPaths ?? []));
  const verdicts = useVerdicts((swept) => swept.results);
  const [closed, setClosed] = useState<readonly string[]>([]);
  /** The row that the keys have moved to, for as long as the same file is chosen. */
  const [moved, setMoved] = useState<{ to: string; from: string }>();
  const isBad = (path: string) => verdicts.get(path)?.tone === 'bad';
  const all = useMemo(() => rowsOf(paths), [paths]);
  const filtered = useMemo(() => shownRows(all, filter, closed), [all, filter, closed]);
  const rows = onlyErrors
    ? filtered.filter(({ path, below }) => (below ?? [path]).some((each) => isBad(each) || each === chosen))
    : filtered;
  const indexOf = (wanted: string | undefined) => rows.findIndex(({ path }) => path === wanted);
  const movedTo = indexOf(moved?.from === chosen ? moved.to : undefined);
  const cursor = movedTo < 0 ? Math.max(0, indexOf(chosen)) : movedTo;
  const list = useList(rows, cursor, ({ path }) => setMoved({ to: path, from: chosen }));
  const isOpen = ({ path }: FileRow) => filter.trim() !== '' || !closed.includes(path);

  const [revealed, setRevealed] = useState(chosen);
  if (revealed !== chosen) {
    setRevealed(chosen);
    setMoved(undefined);
    setClosed(closed.filter((folder) => !isInFolder(chosen, folder)));
  }
  const reveal = useEffectEvent(() => list.scroller.current?.reveal(indexOf(chosen)));
  useEffect(() => reveal(), [revealed]);

  const act = (row: FileRow) => {
    setMoved({ to: row.path, from: chosen });
    if (row.below) return setClosed(toggled(closed, row.path));
    chooseFile(session, row.path);
    // On a narrow screen the source is another tab.
    usePanes.of(session).setState({ tab: 'Source' });
  };
  const actionFor = ({ key, metaKey }: KeyboardEvent, row: FileRow) => {
    if (key === 'Enter' || key === ' ') return () => act(row);
    if (key === 'Delete' || (key === 'Backspace' && metaKey)) return () => remove(session, row.path);
    if (key === 'F2' && !row.below) return () => openDialog(session, { name: 'file-name', path: row.path });
    if (key === 'ArrowRight' && row.below) return () => (isOpen(row) ? list.moveTo(cursor + 1) : act(row));
    if (key !== 'ArrowLeft') return undefined;
    const parent = rows.findLastIndex(({ depth }, index) => index < cursor && depth < row.depth);
    return () => (row.below && !closed.includes(row.path) ? act(row) : parent >= 0 && list.moveTo(parent));
  };
  const press = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return;
    const action = actionFor(event, rows[cursor]);
    if (action || list.moveBy(event)) event.preventDefault();
    action?.();
  };

  if (rows.length === 0) return <Placeholder text="No path holds that." />;
  return (
    <Scroller
      className="file-list"
      role="tree"
      aria-label="Files"
      aria-activedescendant={list.isCursorDrawn ? `file-${cursor}` : undefined}
      onKeyDown={press}
      {...list.props}
    >
      {(row, index) => {
        const { path, name, depth, below } = row;
        const bad = below?.filter(isBad).length;
        const said = below
          ? counted(below.length, 'file') + (bad ? `, ${grouped(bad)} with errors` : '')
          : (verdicts.get(path)?.text ?? 'Not checked yet');
        return (
          <div
            key={`${below ? '/' : ''}${path}`}
            id={`file-${index}`}
            role="treeitem"
            className={classes('row', index === cursor && 'cursor')}
            style={{ paddingLeft: 4 + Math.min(depth, 8) * 10 }}
            title={`${path}\n${said}`}
            aria-label={name}
            aria-description={said}
            aria-level={depth + 1}
            aria-expanded={below && isOpen(row)}
            aria-selected={!below && path === chosen}
            onClick={({ target, currentTarget }) =>
              currentTarget.contains(target as Node) && !(target as Element).closest('button') && act(row)
            }
          >
            <span className={classes('twisty', below && isOpen(row) && 'open')}>{below && TWISTY}</span>
            <FileName name={name} isFaint={verdicts.get(path)?.tone === 'none'} />
            {index === cursor && (
              <Menu title={`More for ${name}`} label={<Ellipsis aria-hidden />}>
                <FileItems path={path} showsKeys />
              </Menu>
            )}
            {below ? (
              !isOpen(row) && (
                <span className={classes('file-mark', bad ? 'bad' : 'faint')}>{grouped(bad || below.length)}</span>
              )
            ) : (
              <Mark isUnused={unused.includes(path)} verdict={verdicts.get(path)} isInUse={inUse.includes(path)} />
            )}
          </div>
        );
      }}
    </Scroller>
  );
}
