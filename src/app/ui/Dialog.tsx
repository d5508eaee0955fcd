import { X } from 'lucide-react';
import { Dialog as Radix } from 'radix-ui';
import { type ReactNode, useState } from 'react';
import { openDialog } from '../state/store.ts';

export const closeDialog = (): void => openDialog(undefined);

export function Dialog({
  title,
  description,
  className = '',
  children,
}: {
  title: string;
  description?: ReactNode;
  className?: string;
  children: ReactNode;
}) {
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  return (
    <Radix.Root open onOpenChange={closeDialog}>
      <Radix.Portal>
        {/* Radix's own overlay locks the page's scrolling, which restyles all of it. This page never scrolls. */}
        <div className="overlay">
          <Radix.Content
            className={`dialog ${className}`}
            {...(!description && { 'aria-describedby': undefined })}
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
