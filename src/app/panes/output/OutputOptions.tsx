import { isCanonical, isDataMode, type WriteOptions } from '../../../xml/write/options.ts';
import { prefer, usePreferences } from '../../session/preferences.ts';
import { useSession, useStore } from '../../session/session.ts';
import { setView } from '../../session/view.ts';
import { ENCODINGS } from '../../ui/encodings.ts';
import { Checkbox, type Choices, Names, Select } from '../../ui/fields.tsx';
import { OptionsLabel, Popover, PopoverClose } from '../../ui/Popover.tsx';
import { optionsFor, setOutput } from './request.ts';

type Field = {
  [Key in keyof WriteOptions]-?: readonly [key: Key, label: string, choices: Choices<WriteOptions[Key]>];
}[keyof WriteOptions];

const KEPT = [undefined, 'As written'] as const;
const QUOTES = [KEPT, ['"', '"Double"'], ["'", "'Single'"]] as const;

const INDENT: Field = [
  'indent',
  'Indent',
  [
    [undefined, '2 spaces'],
    [4, '4 spaces'],
    ['\t', 'Tab'],
    [0, 'None'],
  ],
];
const WRAP: Field = [
  'wrapAttributes',
  'Wrap attributes',
  [KEPT, [80, 'Past column 80'], [100, 'Past column 100'], [120, 'Past column 120'], [0, 'Always']],
];

const BLANK_LINES: Field = [
  'keepBlankLines',
  'Blank lines',
  [
    [undefined, 'Remove'],
    [true, 'Keep one'],
  ],
];

const DATA: readonly Field[] = [
  [
    'typedValues',
    'Numbers and booleans',
    [
      [undefined, 'As strings'],
      [true, 'Without quotes'],
    ],
  ],
  ['prefixes', 'Prefixes', [KEPT, [false, 'Remove']]],
];

const MARKUP: readonly Field[] = [
  ['lineEnd', 'Line ends', [KEPT, ['lf', 'LF'], ['crlf', 'CRLF']]],
  ['finalNewline', 'Final newline', [KEPT, [true, 'Add'], [false, 'Remove']]],
  ['sortAttributes', 'Attribute order', [KEPT, [true, 'Sorted']]],
  ['quote', 'Attribute quotes', QUOTES],
  ['emptyElements', 'Empty elements', [KEPT, ['compact', '<a/>'], ['spaced', '<a />'], ['paired', '<a></a>']]],
  ['comments', 'Comments', [KEPT, [false, 'Remove']]],
  ['cdata', 'CDATA', [KEPT, ['escape', 'Escape']]],
  ['entities', 'Entities', [KEPT, ['expand', 'Expand']]],
  ['defaultAttributes', 'Defaults from the DTD', [KEPT, [true, 'Write out']]],
  ['declaration', 'XML declaration', [KEPT, [true, 'Add'], [false, 'Remove']]],
  ['declarationQuote', 'Declaration quotes', QUOTES],
  ['indentDtd', 'DTD layout', [KEPT, [true, 'Indent']]],
  ['attlists', 'ATTLISTs', [KEPT, ['merged', 'Merge'], ['aligned', 'Merge and align']]],
  ['dtdQuote', 'DTD quotes', QUOTES],
  [
    'encoding',
    'Encoding',
    [KEPT, ['utf-16', 'UTF-16'], ['us-ascii', 'US-ASCII'], ...ENCODINGS.filter(([name]) => !name.startsWith('utf-16'))],
  ],
  [
    'characterReferences',
    'Characters it lacks',
    [
      [undefined, '&#xE9;'],
      ['decimal', '&#233;'],
    ],
  ],
];

export function OutputOptions() {
  const session = useSession();
  const output = useStore((state) => state.output);
  const outputsElement = useStore((state) => state.view.outputsElement);
  const wrapsLines = usePreferences((preferences) => preferences.wrapsLines);
  const { mode } = output;
  const used = optionsFor(output);
  const fields = isDataMode(mode)
    ? [INDENT, ...DATA]
    : isCanonical(mode)
      ? []
      : mode === 'pretty'
        ? [INDENT, WRAP, BLANK_LINES, ...MARKUP]
        : MARKUP;
  const followsIncludes = useStore((state) => state.settings.xinclude);
  const count =
    Object.entries(used).filter(([key, value]) => key !== 'mode' && value !== undefined).length +
    Number(outputsElement) +
    Number(mode === 'exc-c14n');
  const reset = () => {
    session.setState({ output: { mode: isCanonical(mode) ? 'c14n' : mode } });
    setView(session, { outputsElement: false, canonicalMethod: undefined });
  };
  return (
    <Popover label={<OptionsLabel count={count} />} title="Output options">
      <div className={fields.length > 3 ? 'settings two-columns' : 'settings'}>
        {fields.map(([key, label, choices]) => (
          <Select<unknown>
            key={key}
            label={key === 'entities' && followsIncludes ? 'Entities and includes' : label}
            choices={choices}
            value={used[key]}
            onChange={(value) => setOutput(session, { [key]: value })}
          />
        ))}
        {isCanonical(mode) && (
          <>
            <Select
              label="Method"
              value={mode}
              onChange={(method) => setOutput(session, { mode: method })}
              choices={
                [
                  ['c14n', 'Canonical XML 1.0'],
                  ['exc-c14n', 'Exclusive'],
                ] as const
              }
            />
            <Select
              label="Comments"
              value={output.comments || undefined}
              onChange={(comments) => setOutput(session, { comments })}
              choices={[
                [undefined, 'Without'],
                [true, 'With'],
              ]}
            />
          </>
        )}
        {mode === 'exc-c14n' && (
          <Names
            label="Inclusive prefixes"
            placeholder="soap #default"
            value={output.inclusivePrefixes}
            onChange={(inclusivePrefixes) => setOutput(session, { inclusivePrefixes })}
          />
        )}
        {isDataMode(mode) && (
          <Names
            label="Always arrays"
            placeholder="item, row"
            value={output.arrays}
            onChange={(arrays) => setOutput(session, { arrays })}
          />
        )}
      </div>
      <div className="popover-foot">
        <Checkbox label="Wrap lines" checked={wrapsLines} onChange={(checked) => prefer({ wrapsLines: checked })} />
        <Checkbox
          label="Only the selected element"
          checked={outputsElement}
          onChange={(checked) => setView(session, { outputsElement: checked })}
        />
        <PopoverClose className="link" onClick={reset}>
          Reset
        </PopoverClose>
      </div>
    </Popover>
  );
}
