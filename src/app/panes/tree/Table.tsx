import { ArrowDown, ArrowUp } from 'lucide-react';
import { useRef, useState } from 'react';
import type { Answer } from '../../../protocol/questions/index.ts';
import type { TableChoice, TableRequest } from '../../../protocol/questions/table.ts';
import { counted, grouped } from '../../../xml/text/wording.ts';
import { download, withExtension } from '../../persistence/download.ts';
import { ask } from '../../session/engine.ts';
import { attempt, notify } from '../../session/notices.ts';
import { isMatched, previewing, select } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { toggled } from '../../session/state.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { setView } from '../../session/view.ts';
import { Checkbox } from '../../ui/fields.tsx';
import { CheckItem, Divider, Heading, Item, Menu } from '../../ui/Menu.tsx';
import { FIRST_RANGE, Scroller, type ScrollerHandle } from '../../ui/Scroller.tsx';
import { Drawn } from '../../ui/Text.tsx';
import { classes } from '../../ui/words.ts';
import { Failed, Placeholder, Spacer } from '../Pane.tsx';
import { useRowSelection } from './use-row-selection.ts';

const REPEATS = [
  [undefined, 'Join them with ;'],
  ['first', 'Take the first'],
  ['last', 'Take the last'],
  ['count', 'Count them'],
] as const;

const choose = (session: Session, change: TableChoice) =>
  setView(session, { table: { ...session.getState().view.table, ...change } });

type TableRows = NonNullable<Answer<'tableRows'>>;

function downloadCsv(session: Session, choice: TableRequest, table: TableRows): void {
  const { record, columns, fields, omittedFields } = table;
  attempt(session, 'Nothing was downloaded.', async () => {
    const file = await ask(session, 'tableCsv', choice);
    if (!file) return;
    download(withExtension(session.getState().file.path, '.csv'), file);
    if (choice.columns || columns.length === fields.length) return;
    const all = { record, columns: fields };
    const saveAll = () => {
      choose(session, all);
      downloadCsv(session, { ...choice, ...all }, table);
    };
    notify(session, {
      text: `The file has the first ${columns.length} of ${grouped(fields.length + omittedFields)} columns.`,
      action: { label: omittedFields > 0 ? `Save the first ${grouped(fields.length)}` : 'Save them all', run: saveAll },
    });
  });
}

function Tools({ table, choice }: { table: TableRows; choice: TableRequest }) {
  const session = useSession();
  const hasQuery = useStore(({ query }) => query.text !== '');
  const { record, candidates, fields, omittedFields, columns, count } = table;
  const shown = choice.columns ?? columns.map(({ name }) => name);
  return (
    <div className="tool-row ruled">
      <Menu className="record" label={<span>{`${record.split('/').at(-1)} × ${grouped(count)}`}</span>}>
        <Heading>One row for each</Heading>
        {candidates.map(({ path, count: each }) => (
          <Item
            key={path}
            hint={counted(each, 'row')}
            onSelect={() => choose(session, { record: path, columns: undefined, sort: undefined })}
          >
            {path}
          </Item>
        ))}
      </Menu>
      <Menu label={`Columns ${shown.length}/${grouped(fields.length + omittedFields)}`}>
        {omittedFields > 0 && (
          <Heading>
            {`Only the first ${grouped(fields.length)} are offered. The pipeline’s CSV takes any path.`}
          </Heading>
        )}
        <Item onSelect={() => choose(session, { record, columns: fields })}>All</Item>
        <CheckItem checked={shown.length === 0} onChange={() => choose(session, { record, columns: [] })}>
          None
        </CheckItem>
        <Divider />
        {fields.map((field) => (
          <CheckItem
            key={field}
            checked={shown.includes(field)}
            onChange={() => choose(session, { record, columns: toggled(shown, field) })}
          >
            {field === '.' ? 'Its own text' : field}
          </CheckItem>
        ))}
      </Menu>
      <Menu label="Cells">
        <Heading>Where a row has several values</Heading>
        {REPEATS.map(([repeats, label]) => (
          <CheckItem key={label} checked={choice.repeats === repeats} onChange={() => choose(session, { repeats })}>
            {label}
          </CheckItem>
        ))}
        <Divider />
        <Heading>In the CSV, for spreadsheets</Heading>
        <CheckItem
          checked={choice.byteOrderMark ?? true}
          onChange={() => choose(session, { byteOrderMark: choice.byteOrderMark === false })}
        >
          Start with a byte order mark
        </CheckItem>
        <CheckItem
          checked={choice.delimiter === ';'}
          onChange={() => choose(session, { delimiter: choice.delimiter === ';' ? undefined : ';' })}
        >
          Separate with semicolons
        </CheckItem>
        <CheckItem
          checked={choice.guardsFormulas ?? true}
          onChange={() => choose(session, { guardsFormulas: choice.guardsFormulas === false })}
        >
          Guard formulas with '
        </CheckItem>
      </Menu>
      {hasQuery && (
        <Checkbox
          label="Only matches"
          checked={!!choice.matching}
          onChange={(onlyMatches) => setView(session, { onlyMatches })}
        />
      )}
      <Spacer />
      <button disabled={shown.length === 0} onClick={() => downloadCsv(session, choice, table)}>
        Save CSV
      </button>
    </div>
  );
}

export default function Table() {
  const session = useSession();
  const chosen = useStore((state) => state.view.table);
  const matching = useStore(({ view, query }) => (view.onlyMatches && query.text ? query : undefined));
  const choice = { ...chosen, matching };
  const selection = useStore((state) => state.selection);
  const matches = useStore((state) => state.matches);
  const [range, setRange] = useState(FIRST_RANGE);
  const scroller = useRef<ScrollerHandle>(null);
  const head = useRef<HTMLDivElement>(null);
  const { value: table, error, isCurrent } = useAnswer('tableRows', [range, choice]);
  const current = useAnswer('tableStep', [selection, 0, choice]).value?.index;
  const press = useRowSelection(scroller, current, (from, by) => ask(session, 'tableStep', from, by, choice));

  if (error) return <Failed failure={error} />;
  if (!table)
    return (
      <Placeholder
        text={
          table === null ? 'An element that repeats will be shown here as rows.' : 'Looking for the repeated record…'
        }
      />
    );
  const { sort } = choice;
  const widths = table.columns.map(({ width }) => width * 7.5 + 14);
  const sortBy = (column: string) =>
    choose(session, {
      sort:
        sort?.column !== column
          ? { column, isDescending: false }
          : sort.isDescending
            ? undefined
            : { column, isDescending: true },
    });
  return (
    <>
      <Tools table={table} choice={choice} />
      {table.columns.length === 0 ? (
        <Placeholder
          text={
            table.fields.length > 0 ? 'Choose some columns.' : 'This element has no text and no attributes to show.'
          }
        />
      ) : (
        <div
          className="grid table code"
          role="grid"
          aria-label="Table"
          aria-rowcount={table.count + 1}
          aria-busy={!isCurrent}
        >
          <div ref={head} className="row grid-head" role="row">
            {table.columns.map(({ name }, index) => (
              <span
                key={name}
                role="columnheader"
                aria-sort={sort?.column !== name ? undefined : sort.isDescending ? 'descending' : 'ascending'}
                style={{ width: widths[index] }}
              >
                <button className="quiet" title={`Sort by ${name}`} onClick={() => sortBy(name)}>
                  <span className="column-name">
                    <bdi>{name === '.' ? 'text' : name}</bdi>
                  </span>
                  {sort?.column === name && (sort.isDescending ? <ArrowDown aria-hidden /> : <ArrowUp aria-hidden />)}
                </button>
              </span>
            ))}
          </div>
          <Scroller
            role="rowgroup"
            rows={table}
            handle={scroller}
            width={`${widths.reduce((sum, width) => sum + width, 20)}px`}
            onRange={setRange}
            onKeyDown={press}
            onScrollLeft={(left) => head.current!.scrollTo({ left })}
          >
            {({ pointer, cells }, index) => (
              <div
                key={index}
                className={classes('row', isMatched(pointer, matches) && 'matched')}
                role="row"
                aria-rowindex={index + 2}
                aria-selected={index === current}
                onClick={() => select(session, pointer, 'Tree')}
                {...previewing(session, pointer)}
              >
                {cells.map((cell, column) => (
                  <span key={column} role="gridcell" title={cell} style={{ width: widths[column] }}>
                    <Drawn text={cell.replace(/\s*[\r\n]\s*/g, ' ')} />
                  </span>
                ))}
              </div>
            )}
          </Scroller>
        </div>
      )}
    </>
  );
}
