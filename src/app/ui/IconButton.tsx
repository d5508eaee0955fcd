import type { LucideIcon } from 'lucide-react';
import type { ButtonHTMLAttributes } from 'react';
import { classes } from './words.ts';

/** A button that shows only an icon. Its label is its accessible name and, unless it has a `title`, its tooltip. */
export function IconButton({
  icon: Icon,
  label,
  className,
  ...rest
}: { icon: LucideIcon; label: string } & ButtonHTMLAttributes<HTMLButtonElement>) {
  return (
    <button className={classes('icon', className)} aria-label={label} title={label} {...rest}>
      <Icon aria-hidden />
    </button>
  );
}
