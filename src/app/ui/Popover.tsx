import { ChevronDown } from 'lucide-react';
import { Popover as Radix } from 'radix-ui';
import type { ReactNode } from 'react';
import { classes } from './words.ts';

interface PopoverProps {
  /** What the button shows. */
  label: ReactNode;
  /** The name of what it opens. */
  title: string;
  className?: string;
  side?: 'top' | 'bottom';
  children: ReactNode;
}

export function Popover({ label, title, className, side = 'bottom', children }: PopoverProps) {
  return (
    <Radix.Root>
      <Radix.Trigger className="quiet">{label}</Radix.Trigger>
      <Radix.Portal>
        <Radix.Content
          className={classes('popover', className)}
          aria-label={title}
          side={side}
          sideOffset={6}
          collisionPadding={8}
        >
          {children}
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  );
}

export const PopoverClose = Radix.Close;

/** `count` is how many options are not at their defaults. */
export const OptionsLabel = ({ count }: { count: number }) => (
  <>
    Options
    {count > 0 && <span className="pill c-value count">{count}</span>}
    <ChevronDown aria-hidden />
  </>
);
