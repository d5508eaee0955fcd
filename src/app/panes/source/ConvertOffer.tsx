import { useState } from 'react';
import { convertToXml } from '../../session/converting.ts';
import { focusPane } from '../../session/layout.ts';
import { useSession } from '../../session/session.ts';
import { Checkbox } from '../../ui/fields.tsx';
import { Banner } from './Banner.tsx';

export function ConvertOffer({ format }: { format: 'json' | 'csv' }) {
  const session = useSession();
  const [hasHeadings, setHasHeadings] = useState(true);
  const convert = () => {
    convertToXml(session, hasHeadings);
    focusPane(session, 'Source');
  };
  const actions = (
    <>
      {format === 'csv' && <Checkbox label="Has headings" checked={hasHeadings} onChange={setHasHeadings} />}
      <button className="primary" onClick={convert}>
        Convert to XML
      </button>
    </>
  );
  return <Banner actions={actions}>This looks like {format.toUpperCase()}.</Banner>;
}
