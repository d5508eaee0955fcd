import { X } from 'lucide-react';
import { useRef } from 'react';
import { dismiss, type Notice, useNotices } from '../session/notices.ts';
import { useSession } from '../session/session.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Message } from '../ui/Text.tsx';
import { classes } from '../ui/words.ts';

export function Notices() {
  const session = useSession();
  /** Where the keyboard was before it came here, since a notice goes once it is used. */
  const before = useRef<Element | null>(null);
  const close = (notice: Notice) => {
    dismiss(session, notice);
    if (before.current instanceof HTMLElement) before.current.focus();
  };
  return (
    <div
      className="notices"
      aria-live="polite"
      onFocus={({ currentTarget, relatedTarget }) =>
        currentTarget.contains(relatedTarget) || (before.current = relatedTarget)
      }
    >
      {useNotices().map((notice) => (
        <div
          key={notice.text}
          className={classes('notice', notice.isProblem && 'problem', notice.isLasting && 'lasting')}
          role={notice.isProblem ? 'alert' : undefined}
        >
          <p>
            <Message text={notice.text} />
          </p>
          {notice.action && (
            <button
              className="link"
              onClick={() => {
                close(notice);
                notice.action!.run();
              }}
            >
              {notice.action.label}
            </button>
          )}
          <IconButton icon={X} className="quiet" label="Dismiss" onClick={() => close(notice)} />
        </div>
      ))}
    </div>
  );
}
