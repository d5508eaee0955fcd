import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type KeyboardEvent, type ReactNode, useState } from 'react';
import { type Session, useSession } from '../session/session.ts';
import { openDialog } from '../session/view.ts';

export const closeDialog = (session: Session): void => openDialog(session, undefined);

export function Dialog({
  title,
  description,
  className = '',
  onEnter,
  children,
}: {
  title: string;
  description?: ReactNode;
  className?: string;
  /** What Enter does wherever it has no meaning of its own. */
  onEnter?: () => void;
  children: ReactNode;
}) {
  const session = useSession();
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  const press = (event: KeyboardEvent) => {
    const isTaken =
      event.repeat ||
      event.nativeEvent.isComposing ||
      (event.target as Element).closest('button, select, .find-widget, .context-view');
    if (event.key !== 'Enter' || !onEnter || isTaken) return;
    event.preventDefault();
    event.stopPropagation();
    onEnter();
  };
  return (
    <Radix.Root open onOpenChange={() => closeDialog(session)}>
      <Radix.Portal>
        {/* Radix's own overlay locks the page's scrolling, which restyles all of it. This page never scrolls. */}
        <div className="overlay">
          <Radix.Content
            className={`dialog ${className}`}
            {...(!description && { 'aria-describedby': undefined })}
            onKeyDownCapture={press}
            onCloseAutoFocus={() => document.activeElement === document.body && opener?.focus()}
          >
            <Radix.Title>{title}</Radix.Title>
            {description && <Radix.Description>{description}</Radix.Description>}
            {children}
            <Radix.Close className="icon quiet dialog-close" aria-label="Close">
              <X aria-hidden />
            </Radix.Close>
          </Radix.Content>
        </div>
      </Radix.Portal>
    </Radix.Root>
  );
}
