import { CircleCheck, CircleHelp, CircleX, Lock } from 'lucide-react';
import { Fragment, useEffect, useState } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { counted } from '../../xml/text/wording.ts';
import { convertToUtf8, reopenAs } from '../session/changes.ts';
import { select } from '../session/selection.ts';
import { useSession, useStore } from '../session/session.ts';
import { isBlank } from '../session/state.ts';
import { isValidating } from '../session/validation.ts';
import { ENCODINGS } from '../ui/encodings.ts';
import { Divider, Heading, Item, Menu } from '../ui/Menu.tsx';
import { Progress } from './Progress.tsx';

/** While the user types, the last verdict stays for this long, so that it does not flicker. */
const GRACE_MS = 200;

export function Verdict() {
  const state = useStore(
    useShallow(({ summary, validation, failure, revision, lastMajorRevision }) => ({
      summary,
      validation,
      failure,
      revision,
      lastMajorRevision,
    })),
  );
  const { summary, validation, failure, revision, lastMajorRevision } = state;
  const isEmpty = useStore(isBlank);
  const isParsing = summary?.revision !== revision;
  const isPending = useStore(isValidating) || isParsing;
  /** The revision that all of the verdict is true of. */
  const settled = validation?.revision ?? (isPending && !isParsing ? -1 : (summary?.revision ?? -1));
  const [overdue, setOverdue] = useState<number>();
  useEffect(() => {
    const timer = isPending ? setTimeout(() => setOverdue(settled), GRACE_MS) : undefined;
    return () => clearTimeout(timer);
  }, [isPending, settled]);

  const shown = isPending && (settled < lastMajorRevision || overdue === settled) ? undefined : summary;
  const bySchema = shown?.wellFormed && validation?.verdict ? validation : undefined;
  const isBad = !!shown?.errors || bySchema?.valid === false;
  const tone =
    failure || isEmpty || shown?.wellFormed === undefined || (bySchema && bySchema.valid === undefined && !isBad)
      ? 'unknown'
      : isBad
        ? 'bad'
        : 'good';
  const unused = shown?.wellFormed && validation?.unused ? `. ${validation.unused}` : '';
  const text = failure
    ? 'Undetermined: the parser stopped'
    : isEmpty && shown
      ? 'Undetermined: nothing to check yet'
      : (bySchema?.verdict ?? shown?.verdict ?? (isParsing ? 'Parsing…' : 'Validating…')) + unused;
  const Icon = { good: CircleCheck, bad: CircleX, unknown: CircleHelp }[tone];
  return (
    <span className={`verdict ${tone}`} role="status" aria-label="Verdict" aria-busy={isPending && !failure}>
      {(shown || failure) && <Icon aria-hidden />}
      <span title={text}>{text}</span>
    </span>
  );
}

function Breadcrumb() {
  const session = useSession();
  const open = useStore((state) => state.focus?.open);
  return (
    <nav className="breadcrumb" aria-label="Path to the selection">
      {open?.slice(-6).map((element, index) => (
        <Fragment key={element.node}>
          {(index > 0 || open.length > 6) && <span aria-hidden>›</span>}
          <button className="quiet" onClick={() => select(session, element, 'elsewhere')}>
            {element.name}
            {element.position && `[${element.position}]`}
          </button>
        </Fragment>
      ))}
    </nav>
  );
}

export function StatusBar() {
  const session = useSession();
  const summary = useStore((state) => state.summary);
  const position = useStore((state) => state.focus?.position);
  const isFromFile = useStore((state) => state.file.origin !== undefined);
  return (
    <footer className="status-bar">
      <Verdict />
      <Progress />
      <Breadcrumb />
      {summary?.kind === 'xml' && (
        <span className="optional">
          {summary.tokens !== undefined && `${counted(summary.tokens, 'token')} · `}
          {counted(summary.elements, 'element')}
        </span>
      )}
      {position && (
        <span className="optional">
          Ln {position.line}, Col {position.column}
        </span>
      )}
      {summary && summary.kind !== 'binary' && (
        <Menu className="quiet" label={`${summary.encodingLabel} · ${summary.lineEnds}`}>
          <Item
            disabled={summary.encoding === 'utf-8'}
            onSelect={() => convertToUtf8(session)}
            hint="Keeps the text, and changes the bytes"
          >
            Convert to UTF-8
          </Item>
          <Divider />
          <Heading>{isFromFile ? 'Reopen as…' : 'Only a file can be reopened in another encoding.'}</Heading>
          {isFromFile &&
            ENCODINGS.map(([name, label]) => (
              <Item key={name} disabled={name === summary.encoding} onSelect={() => reopenAs(session, name)}>
                {label}
              </Item>
            ))}
        </Menu>
      )}
      <span className="optional private">
        <Lock aria-hidden />
        Nothing leaves this tab
      </span>
    </footer>
  );
}
