import { useState } from 'react';
import { useSession } from '../../session/session.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { createFromSchema, schemaChoiceOf } from '../../session/validation.ts';
import { closeDialog, Dialog } from '../../ui/Dialog.tsx';
import { Checkbox, Select } from '../../ui/fields.tsx';

const choicesOf = (values: readonly string[]) => values.map((each) => [each, each] as const);

/** Makes a document that a schema allows. */
export function SampleDialog() {
  const session = useSession();
  const [wanted, setWanted] = useState<string>();
  const [wantedRoot, setWantedRoot] = useState('');
  const [isFull, setIsFull] = useState(false);
  const { value, error, isCurrent } = useAnswer('sampleOptions', [wanted, schemaChoiceOf(session.getState())]);
  const { schemas = [], schema, roots = [] } = value ?? {};
  const root = roots.includes(wantedRoot) ? wantedRoot : roots.at(0);
  const isReady = isCurrent && schema !== undefined && root !== undefined;
  const create = () => {
    if (!isReady) return;
    closeDialog(session);
    createFromSchema(session, schema, root, isFull);
  };
  const lack =
    schema === undefined
      ? 'Add an XSD schema, a RELAX NG grammar or a DTD first.'
      : 'This schema declares no root element.';
  return (
    <Dialog
      title="New from schema"
      description="Adds a document that the schema allows, with made-up values."
      onEnter={create}
    >
      <div className="sample-options">
        {schema !== undefined && (
          <Select label="Schema" value={schema} choices={choicesOf(schemas)} onChange={setWanted} />
        )}
        {root !== undefined && <Select label="Root" value={root} choices={choicesOf(roots)} onChange={setWantedRoot} />}
        <Checkbox label="With the optional parts too" checked={isFull} onChange={setIsFull} />
      </div>
      {(error || (isCurrent && !isReady)) && <p className="c-error">{error?.message ?? lack}</p>}
      <div className="dialog-actions">
        <button className="primary" autoFocus aria-disabled={!isReady} onClick={create}>
          Create
        </button>
      </div>
    </Dialog>
  );
}
