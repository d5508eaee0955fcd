import { chooseForCsv, convertToXml, useCsvChoices } from '../../session/converting.ts';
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
  const { hasHeadings, delimiter, headerRow } = useCsvChoices();
  const convert = () => {
    convertToXml(session);
    focusPane(session, 'Source');
  };
  const count = [delimiter, hasHeadings && headerRow].filter(Boolean).length;
  const actions = (
    <>
      {format === 'csv' && (
        <>
          <Checkbox
            label="Has headings"
            checked={hasHeadings}
            onChange={(has) => chooseForCsv(session, { hasHeadings: has })}
          />
          <Popover label={<OptionsLabel count={count} />} title="CSV options" className="settings" side="top">
            <Select
              label="Delimiter"
              choices={DELIMITERS}
              value={delimiter}
              onChange={(chosen) => chooseForCsv(session, { delimiter: chosen })}
            />
            <label className="setting">
              Row of headings
              <input
                inputMode="numeric"
                placeholder="Automatic"
                maxLength={7}
                disabled={!hasHeadings}
                value={headerRow ?? ''}
                onChange={({ target }) =>
                  chooseForCsv(session, { headerRow: Number(target.value.replace(/\D/g, '')) || undefined })
                }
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
