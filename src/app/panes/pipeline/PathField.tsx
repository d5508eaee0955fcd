import type { ComponentProps } from 'react';
import { useStore } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { TextField } from '../../ui/fields.tsx';

/** A field for an XPath, which offers the paths of the selected node. */
export function PathField(props: ComponentProps<typeof TextField>) {
  const selection = useStore((state) => state.selection);
  const { value: paths } = useAnswer('pathsTo', selection && [selection]);
  const offered = paths?.filter((path) => path !== props.value) ?? [];
  return (
    <>
      <TextField
        {...props}
        onKeyDown={({ key }) => key === 'ArrowDown' && offered.length > 0 && props.onChange(offered[0])}
      />
      {offered.length > 0 && (
        <p className="offered faint">
          Selected (↓):
          {offered.map((path) => (
            <button key={path} className="link code" tabIndex={-1} title={path} onClick={() => props.onChange(path)}>
              {path}
            </button>
          ))}
        </p>
      )}
    </>
  );
}
