import { counted } from '../../../xml/text/wording.ts';
import { layoutOf } from '../../session/layout.ts';
import { useStore } from '../../session/session.ts';
import { Drawn } from '../../ui/Text.tsx';

const MOST_LINES = 1000;

function ConsoleLines() {
  const log = useStore(({ run }) => run?.log) ?? [];
  return (
    <div className="console-lines code" role="log" aria-label="Console" aria-live="off" tabIndex={0}>
      {log.map((line, index) => (
        <div key={index}>
          <span className="faint">{line.step} </span>
          <Drawn text={line.text.slice(0, 2000)} />
        </div>
      ))}
      {log.length >= MOST_LINES && <div className="faint">Only the first 1,000 lines are kept.</div>}
    </div>
  );
}

/** What the taps, scripts and stylesheets have printed. */
export function Console() {
  const count = useStore(({ run }) => run?.log.length);
  const isTall = useStore((state) => layoutOf(state) === 'transform');
  if (!count) return null;
  return (
    <details className="console" open={innerHeight > 800 || isTall}>
      <summary>
        Console <span className="faint">{counted(count, 'line')}</span>
      </summary>
      <ConsoleLines />
    </details>
  );
}
