import { X } from 'lucide-react';
import { type KeyboardEvent, useMemo, useState } from 'react';
import type { FileMatches } from '../../../protocol/questions/files.ts';
import { byName } from '../../../workspace/name-order.ts';
import { baseName } from '../../../workspace/paths.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { chooseFile } from '../../session/files/choosing.ts';
import { useFileMatches } from '../../session/files/sweeps.ts';
import { focusPane, usePanes } from '../../session/layout.ts';
import { goTo } from '../../session/selection.ts';
import { useSession, useStore } from '../../session/session.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Scroller } from '../../ui/Scroller.tsx';
import { Drawn } from '../../ui/Text.tsx';
import { classes } from '../../ui/words.ts';
import { FileName } from './FileName.tsx';
import { useList } from './use-list.ts';

/** Without a match it is the file's heading. */
interface ResultRow {
  readonly key: string;
  readonly path: string;
  readonly matches: FileMatches;
  readonly match?: FileMatches['rows'][number];
}

function rowsOf(results: ReadonlyMap<string, FileMatches>): ResultRow[] {
  const files = [...results].filter(([, { count, problem }]) => count > 0 || problem);
  return files
    .toSorted(([a, one], [b, other]) => Number(one.count === 0) - Number(other.count === 0) || byName(a, b))
    .flatMap(([path, matches]) => [
      { key: path, path, matches },
      ...(matches.problem ? [{ value: matches.problem }, ...matches.rows] : matches.rows).map((match, index) => ({
        key: `${path}\n${index}`,
        path,
        matches,
        match,
      })),
    ]);
}

/** What the search box finds in all the files. */
export function FileResults() {
  const session = useSession();
  const { results, remaining } = useFileMatches();
  const text = useStore((state) => state.query.text);
  const rows = useMemo(() => rowsOf(results), [results]);
  const [current, setCurrent] = useState<string>();
  const cursor = rows.findIndex(({ key }) => key === current);
  const list = useList(rows, cursor, ({ key }) => setCurrent(key));
  const found = [...results.values()].filter(({ count }) => count > 0);
  const total = found.reduce((sum, { count }) => sum + count, 0);
  const failed = [...results.values()].filter(({ problem }) => problem).length;

  const go = ({ key, path, match }: ResultRow) => {
    setCurrent(key);
    if (match?.place) goTo(session, { ...match.place, file: path }, 'elsewhere');
    else chooseFile(session, path);
    usePanes.of(session).setState({ tab: 'Source' });
  };
  const back = () => {
    session.setState({ searchesAllFiles: false });
    focusPane(session, 'Files');
  };
  const press = (event: KeyboardEvent) => {
    if (event.key === 'Enter' && cursor >= 0) go(rows[cursor]);
    else if (list.moveBy(event)) event.preventDefault();
  };
  return (
    <>
      <div className="tool-row">
        <code className="row-text" title={text}>
          {text}
        </code>
        <IconButton icon={X} className="quiet" label="Back to the list of files" onClick={back} />
      </div>
      <p className="files-status" role="status" aria-label="Results in all files" aria-busy={!!remaining}>
        {counted(total, 'result')} in {counted(found.length, 'file')}
        {remaining ? ' so far…' : remaining === undefined && '. The search was stopped'}
        {failed > 0 && `. ${counted(failed, 'file was', 'files were')} not searched in full`}
      </p>
      <Scroller
        className="file-list"
        role="listbox"
        aria-label="Results by file"
        aria-activedescendant={list.isCursorDrawn ? `found-${cursor}` : undefined}
        onKeyDown={press}
        {...list.props}
      >
        {(row, index) => (
          <div
            key={row.key}
            id={`found-${index}`}
            role="option"
            className={classes('row', row.match ? 'found' : 'found-in')}
            title={row.match?.value ?? row.path}
            aria-selected={index === cursor}
            onClick={() => go(row)}
          >
            {row.match ? (
              <span className="row-text">
                <Drawn text={row.match.value} />
              </span>
            ) : (
              <FileName name={baseName(row.path)} />
            )}
            <span className="position">
              {row.match ? row.match.place && `line ${row.match.place.line}` : grouped(row.matches.count)}
            </span>
          </div>
        )}
      </Scroller>
    </>
  );
}
