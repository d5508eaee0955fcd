import { Check, ChevronDown } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { ReactNode } from 'react';
import type { Choices } from './fields.tsx';
import { classes } from './words.ts';

interface MenuProps {
  label: ReactNode;
  /** Makes the button an icon alone, with this as its name. */
  title?: string | undefined;
  className?: string;
  menuClassName?: string;
  onOpen?: () => void;
  children: ReactNode;
}

export function Menu({ label, title, className, menuClassName, onOpen, children }: MenuProps) {
  return (
    <DropdownMenu.Root modal={false} onOpenChange={(isOpen) => isOpen && onOpen?.()}>
      <DropdownMenu.Trigger className={className ?? (title && 'icon quiet')} aria-label={title} title={title}>
        {label}
        {!title && <ChevronDown aria-hidden />}
      </DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className={classes('menu', menuClassName)}
          align="start"
          sideOffset={4}
          collisionPadding={8}
          // An item that has moved the focus, as to the editor or a dialog, keeps it there.
          onCloseAutoFocus={(event) => document.activeElement !== document.body && event.preventDefault()}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}

export function Item({
  onSelect,
  hint,
  keys,
  disabled,
  children,
}: {
  onSelect: () => void;
  hint?: string | undefined;
  keys?: string | undefined;
  disabled?: boolean;
  children: ReactNode;
}) {
  return (
    <DropdownMenu.Item className="menu-item" disabled={disabled} onSelect={() => setTimeout(onSelect)}>
      <span>
        {children}
        {hint && <small>{hint}</small>}
      </span>
      {keys && <kbd>{keys}</kbd>}
    </DropdownMenu.Item>
  );
}

export function CheckItem({
  checked,
  onChange,
  children,
}: {
  checked: boolean;
  onChange: () => void;
  children: ReactNode;
}) {
  return (
    <DropdownMenu.CheckboxItem
      className="menu-item checkable"
      checked={checked}
      onCheckedChange={onChange}
      onSelect={(event) => event.preventDefault()}
    >
      <DropdownMenu.ItemIndicator>
        <Check aria-hidden />
      </DropdownMenu.ItemIndicator>
      {children}
    </DropdownMenu.CheckboxItem>
  );
}

export const Heading = ({ children }: { children: ReactNode }) => (
  <DropdownMenu.Label className="menu-heading">{children}</DropdownMenu.Label>
);
export const Divider = () => <DropdownMenu.Separator className="menu-divider" />;

/** Items of which one is chosen. */
export function Choice<Value>({
  value,
  choices,
  onChange,
}: {
  value: Value;
  choices: Choices<Value>;
  onChange: (value: Value) => void;
}) {
  return (
    <DropdownMenu.RadioGroup
      value={String(choices.findIndex(([each]) => each === value))}
      onValueChange={(index) => onChange(choices[Number(index)][0])}
    >
      {choices.map(([, label], index) => (
        <DropdownMenu.RadioItem key={index} className="menu-item checkable" value={String(index)}>
          <DropdownMenu.ItemIndicator>
            <Check aria-hidden />
          </DropdownMenu.ItemIndicator>
          {label}
        </DropdownMenu.RadioItem>
      ))}
    </DropdownMenu.RadioGroup>
  );
}
