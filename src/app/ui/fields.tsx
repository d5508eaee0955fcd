import { ToggleGroup } from 'radix-ui';
import { type KeyboardEventHandler, useState } from 'react';

export type Choices<Value> = readonly (readonly [value: Value, label: string])[];

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  choices: Choices<Value>;
  onChange: (value: Value) => void;
}

export function Segmented<Value extends string>({ label, value, choices, onChange }: ChoiceProps<Value>) {
  return (
    <ToggleGroup.Root
      type="single"
      className="segmented"
      aria-label={label}
      value={value}
      onValueChange={(chosen) => chosen && onChange(chosen as Value)}
    >
      {choices.map(([each, text]) => (
        <ToggleGroup.Item key={each} value={each}>
          {text}
        </ToggleGroup.Item>
      ))}
    </ToggleGroup.Root>
  );
}

export function Select<Value>({ label, value, choices, onChange }: ChoiceProps<Value>) {
  const all = choices.some(([each]) => each === value) ? choices : [...choices, [value, String(value)] as const];
  return (
    <label className="setting">
      {label}
      <select
        value={all.findIndex(([each]) => each === value)}
        onChange={(event) => onChange(all[Number(event.target.value)][0])}
      >
        {all.map(([, text], index) => (
          <option key={text} value={index}>
            {text}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Checkbox({
  label,
  hint,
  checked,
  disabled,
  onChange,
}: {
  label: string;
  hint?: string;
  checked: boolean;
  disabled?: boolean;
  onChange: (checked: boolean) => void;
}) {
  return (
    <label className="checkbox">
      <input
        type="checkbox"
        checked={checked}
        disabled={disabled}
        onChange={(event) => onChange(event.target.checked)}
      />
      <span>
        {label}
        {hint && <small>{hint}</small>}
      </span>
    </label>
  );
}

/** A list of names, typed with spaces or commas between them. */
export function Names({
  label,
  placeholder,
  value = [],
  onChange,
}: {
  label: string;
  placeholder: string;
  value: readonly string[] | undefined;
  onChange: (names: string[]) => void;
}) {
  const [typed, setTyped] = useState(value.join(', '));
  const change = (text: string) => {
    setTyped(text);
    onChange(text.split(/[\s,]+/).filter(Boolean));
  };
  return (
    <label className="setting">
      {label}
      <input
        className="code"
        spellCheck={false}
        placeholder={placeholder}
        value={typed}
        onChange={(event) => change(event.target.value)}
      />
    </label>
  );
}

export function TextField({
  label,
  placeholder,
  value,
  onChange,
  onKeyDown,
}: {
  label: string;
  placeholder?: string | undefined;
  value: string;
  onChange: (value: string) => void;
  onKeyDown?: KeyboardEventHandler;
}) {
  return (
    <label className="field">
      {label}
      <input
        className="code"
        spellCheck={false}
        autoCapitalize="off"
        placeholder={placeholder}
        value={value}
        onKeyDown={onKeyDown}
        onChange={(event) => onChange(event.target.value)}
      />
    </label>
  );
}
