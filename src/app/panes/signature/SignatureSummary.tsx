import { ShieldAlert, ShieldCheck, ShieldQuestionMark } from 'lucide-react';
import type { Status } from '../../../xml/diagnostics/signature-report.ts';
import { useSession, useStore } from '../../session/session.ts';
import { openDialog } from '../../session/view.ts';
import { Drawn } from '../../ui/Text.tsx';
import './signature.css';

const ICONS = { valid: ShieldCheck, invalid: ShieldAlert, unchecked: ShieldQuestionMark };

export function StatusIcon({ status }: { status: Status }) {
  const Icon = ICONS[status];
  return <Icon className={`signature-icon ${status}`} aria-hidden />;
}

export function Lines({ lines }: { lines: readonly (readonly [string, string | undefined])[] }) {
  return (
    <dl className="signature-lines">
      {lines.map(
        ([label, text]) =>
          text && (
            <div key={label}>
              <dt>{label}</dt>
              <dd>
                <Drawn text={text} />
              </dd>
            </div>
          ),
      )}
    </dl>
  );
}

/** It leads the Errors pane of a signed document. */
export function SignatureSummary() {
  const session = useSession();
  const report = useStore((state) => state.validation?.signatures);
  if (!report) return null;
  return (
    <p className="signature-summary">
      <StatusIcon status={report.status} />
      <span>{report.summary}</span>
      <button onClick={() => openDialog(session, { name: 'signature' })}>Signature…</button>
    </p>
  );
}

/** What a SAML message says, shown last in Errors. */
export function SamlLines() {
  const saml = useStore((state) => state.validation?.signatures?.saml);
  return saml?.map(({ title, lines }, index) => (
    <div key={index} className="saml" role="group" aria-label={title}>
      <h3>{title}</h3>
      <Lines lines={lines} />
    </div>
  ));
}
