import { useState } from 'react';
import type { SignatureReport, SignedPart } from '../../../xml/diagnostics/signature-report.ts';
import { counted } from '../../../xml/text/wording.ts';
import { download } from '../../persistence/download.ts';
import { ask } from '../../session/engine.ts';
import { addFiles } from '../../session/files/adding.ts';
import { pickFiles } from '../../session/files/picking.ts';
import { attempt } from '../../session/notices.ts';
import { useSession, useStore } from '../../session/session.ts';
import { isValidating, schemaChoiceOf } from '../../session/validation.ts';
import { Dialog } from '../../ui/Dialog.tsx';
import { Drawn, Message } from '../../ui/Text.tsx';
import { Lines, StatusIcon } from './SignatureSummary.tsx';

const MOST_SHOWN = 20_000;
const MOST_SECRET_BYTES = 4096;

/** `at` is the signature's index, and the reference's unless it is `SignedInfo`. */
function HashedBytes({ at }: { at: [number, number | undefined] }) {
  const session = useSession();
  const [shown, setShown] = useState<{ bytes: Blob; text: string }>();
  const show = () =>
    attempt(session, 'The bytes cannot be shown.', async () => {
      const bytes = await ask(session, 'hashedBytes', schemaChoiceOf(session.getState()), ...at);
      if (!bytes) throw new Error('They could not be worked out.');
      setShown({ bytes, text: await bytes.slice(0, MOST_SHOWN).text() });
    });
  return (
    <>
      <p className="inline">
        <button className="link" aria-expanded={!!shown} onClick={() => (shown ? setShown(undefined) : show())}>
          The bytes that were hashed
        </button>
        {shown && (
          <>
            <span className="faint">
              {counted(shown.bytes.size, 'byte')}
              {shown.bytes.size > MOST_SHOWN && ', of which these are the first'}
            </span>
            <button className="link" onClick={() => download('hashed.bin', shown.bytes)}>
              Download
            </button>
          </>
        )}
      </p>
      {shown && (
        <pre className="hashed code" tabIndex={0}>
          <Drawn text={shown.text} blanks />
        </pre>
      )}
    </>
  );
}

function Part({
  part,
  lines,
  at,
}: {
  part: SignedPart;
  lines: [string, string | undefined][];
  at: [number, number | undefined];
}) {
  return (
    <li>
      <StatusIcon status={part.status} />
      <div>
        <p>
          <Message text={part.text} />
        </p>
        <Lines lines={lines} />
        <HashedBytes at={at} />
      </div>
    </li>
  );
}

function Signature({ report, index }: { report: SignatureReport; index: number }) {
  const { line, summary, references, signedInfo, algorithm, canonicalization, certificate, notes } = report;
  const dates = certificate && `${certificate.notBefore.slice(0, 10)} to ${certificate.notAfter.slice(0, 10)}`;
  return (
    <section aria-label={`Signature on line ${line}`}>
      <h3>
        Line {line}: {summary}
      </h3>
      <ul>
        {references.map((each, at) => (
          <Part
            key={at}
            part={each}
            at={[index, at]}
            lines={[
              ['Steps', [...each.transforms, each.digest].join(', ')],
              ['Expected', each.expected],
              ['Computed', each.computed],
            ]}
          />
        ))}
        <Part
          part={signedInfo}
          at={[index, undefined]}
          lines={[
            ['Steps', `${canonicalization}, ${algorithm}`],
            ['Certificate', certificate && `From ${certificate.file ?? 'the document'}`],
            ['Subject', certificate?.subject],
            ['Issuer', certificate?.issuer],
            ['Dates', dates],
            ['SHA-256', certificate?.fingerprint],
          ]}
        />
      </ul>
      {notes.map((note) => (
        <p key={note} className="warning">
          <Message text={note} />
        </p>
      ))}
    </section>
  );
}

/** It stays in this tab's memory, and goes into no link and no draft. */
function SecretField() {
  const session = useSession();
  const hasSecret = useStore((state) => !!state.secret);
  const give = (bytes: Uint8Array) => session.setState({ secret: bytes.length > 0 ? [...bytes] : undefined });
  const read = ([{ file }]: { file: Blob }[]) =>
    attempt(session, 'The secret was not read.', async () => {
      if (file.size > MOST_SECRET_BYTES) throw new Error('The file is too large to be one.');
      give(new Uint8Array(await file.arrayBuffer()));
    });
  return (
    <>
      <label className="setting">
        Secret
        <input
          type="password"
          autoComplete="off"
          placeholder={hasSecret ? 'One is given' : 'Never stored or shared'}
          onChange={({ target }) => give(new TextEncoder().encode(target.value))}
        />
      </label>
      <button onClick={() => pickFiles(read, 'file')}>Read it from a file…</button>
    </>
  );
}

export function SignatureDialog() {
  const session = useSession();
  const signatures = useStore((state) => state.validation?.signatures?.signatures) ?? [];
  const revision = useStore((state) => state.validation?.revision);
  const isBusy = useStore(isValidating);
  return (
    <Dialog
      className="signatures"
      title={signatures.length > 1 ? 'Signatures' : 'Signature'}
      description="Xylem checks no chain of trust. It tells whether the content is as it was signed, and with which key."
    >
      <div key={revision} className="signature-list" tabIndex={0} aria-busy={isBusy}>
        {signatures.map((report, index) => (
          <Signature key={index} report={report} index={index} />
        ))}
      </div>
      <div className="dialog-actions">
        {signatures.some(({ needsSecret }) => needsSecret) && <SecretField />}
        {signatures.some(({ needsSecret }) => !needsSecret) && (
          <button onClick={() => pickFiles((picked) => addFiles(session, picked))}>
            Add a certificate or metadata…
          </button>
        )}
      </div>
    </Dialog>
  );
}
