import { useState } from 'react';
import { convertToXml } from '../../session/converting.ts';
import { focusPane } from '../../session/layout.ts';
import { useSession } from '../../session/session.ts';
import { Checkbox, type Choices, Select } from '../../ui/fields.tsx';
import { OptionsLabel, Popover } from '../../ui/Popover.tsx';
import { Banner } from './Banner.tsx';

const DELIMITERS: Choices<string | undefined> = [
  [undefined, 'Automatic'],
  [',', 'Comma'],
  [';', 'Semicolon'],
  ['\t', 'Tab'],
  ['|', 'Bar'],
];

export default function ConvertOffer({ format }: { format: 'json' | 'csv' }) {
  const session = useSession();
  const [hasHeadings, setHasHeadings] = useState(true);
  const [delimiter, setDelimiter] = useState<string>();
  const [typedRow, setTypedRow] = useState('');
  const row = hasHeadings && typedRow ? Number(typedRow) : undefined;
  const convert = () => {
    convertToXml(session, { delimiter, headerRow: hasHeadings ? row : 0 });
    focusPane(session, 'Source');
  };
  const count = [delimiter, row].filter(Boolean).length;
  const actions = (
    <>
      {format === 'csv' && (
        <>
          <Checkbox label="Has headings" checked={hasHeadings} onChange={setHasHeadings} />
          <Popover label={<OptionsLabel count={count} />} title="CSV options" className="settings" side="top">
            <Select label="Delimiter" choices={DELIMITERS} value={delimiter} onChange={setDelimiter} />
            <label className="setting">
              Row of headings
              <input
                inputMode="numeric"
                placeholder="Automatic"
                maxLength={7}
                disabled={!hasHeadings}
                value={typedRow}
                onChange={({ target }) => setTypedRow(target.value.replace(/\D/g, '').replace(/^0+/, ''))}
              />
            </label>
          </Popover>
        </>
      )}
      <button className="primary" onClick={convert}>
        Convert to XML
      </button>
    </>
  );
  return <Banner actions={actions}>This looks like {format.toUpperCase()}.</Banner>;
}
