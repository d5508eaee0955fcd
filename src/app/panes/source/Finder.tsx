import { ChevronDown, ChevronUp } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useRef, useState } from 'react';
import { ask } from '../../session/engine.ts';
import { attempt } from '../../session/notices.ts';
import { select } from '../../session/selection.ts';
import { type Session, useSession } from '../../session/session.ts';
import { IconButton } from '../../ui/IconButton.tsx';

function goToLine(session: Session, typed: string): void {
  attempt(session, 'The line was not found.', async () => {
    const start = await ask(session, 'lineStart', Number(typed.replace(/\D/g, '')) || 1);
    if (start !== undefined) select(session, { start, end: start + 1 }, 'elsewhere');
  });
}

/** Find and go to line for the read-only Source, on the editor's keys. */
export function Finder({ children }: { children: ReactNode }) {
  const session = useSession();
  const [wanted, setWanted] = useState('');
  const [missing, setMissing] = useState<string>();
  const fields = { f: useRef<HTMLInputElement>(null), g: useRef<HTMLInputElement>(null) };

  const find = (by: 1 | -1) =>
    attempt(session, 'The search failed.', async () => {
      const place = wanted
        ? await ask(session, 'textPlace', wanted, session.getState().selection?.start ?? -1, by)
        : undefined;
      if (place) select(session, place, 'elsewhere');
      setMissing(place === null ? wanted : undefined);
    });
  const press = (event: KeyboardEvent) => {
    if (!(event.ctrlKey || event.metaKey) || (event.key !== 'f' && event.key !== 'g')) return;
    event.preventDefault();
    fields[event.key].current!.select();
  };

  return (
    <div className="finder" onKeyDown={press}>
      <div className="tool-row ruled">
        <input
          ref={fields.f}
          aria-label="Find in the source"
          placeholder="Find"
          spellCheck={false}
          value={wanted}
          onChange={({ target }) => setWanted(target.value)}
          onKeyDown={({ key, shiftKey }) => key === 'Enter' && find(shiftKey ? -1 : 1)}
        />
        <span className="warning" aria-live="polite">
          {missing === wanted && 'Not found'}
        </span>
        <span className="joined">
          <IconButton icon={ChevronUp} label="Find the previous" onClick={() => find(-1)} />
          <IconButton icon={ChevronDown} label="Find the next" onClick={() => find(1)} />
        </span>
        <input
          ref={fields.g}
          aria-label="Go to line"
          placeholder="Go to line"
          inputMode="numeric"
          onKeyDown={({ key, currentTarget }) => key === 'Enter' && goToLine(session, currentTarget.value)}
        />
      </div>
      {children}
    </div>
  );
}
