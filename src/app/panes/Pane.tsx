import { Maximize2, Minimize2 } from 'lucide-react';
import { Component, type ReactNode, Suspense } from 'react';
import type { Failure } from '../../protocol/failure.ts';
import type { FileKind } from '../../protocol/questions/errors.ts';
import { baseName } from '../../workspace/paths.ts';
import { parseAgain } from '../session/editing.ts';
import { isEmbedded } from '../session/embedding.ts';
import { chooseFile } from '../session/files/choosing.ts';
import { downloadFile } from '../session/files/managing.ts';
import { toggleMaximised, usePanes } from '../session/layout.ts';
import { useSession, useStore } from '../session/session.ts';
import type { PaneName } from '../session/state.ts';
import { IconButton } from '../ui/IconButton.tsx';
import { Message } from '../ui/Text.tsx';

/** What a pane shows in place of its content: why it is empty, or what went wrong. */
export function Placeholder({
  text,
  isProblem,
  children,
}: {
  text: string;
  isProblem?: boolean;
  children?: ReactNode;
}) {
  return (
    <div className={isProblem ? 'placeholder problem' : 'placeholder'}>
      <p>
        <Message text={text} />
      </p>
      {children}
    </div>
  );
}

export function Failed({ failure: { code, message } }: { failure: Failure }) {
  const session = useSession();
  return (
    <Placeholder isProblem text={message}>
      {code === 'cancelled' && <button onClick={() => parseAgain(session)}>Try again</button>}
    </Placeholder>
  );
}

/** One pane's failure leaves the others working. */
class Boundary extends Component<{ children: ReactNode }, { error?: Error | undefined }> {
  override state: { error?: Error | undefined } = {};

  static getDerivedStateFromError = (error: Error) => ({ error });

  override render() {
    if (!this.state.error) return this.props.children;
    return (
      <Placeholder isProblem text={`This pane failed: ${this.state.error.message}`}>
        <button onClick={() => this.setState({ error: undefined })}>Try again</button>
      </Placeholder>
    );
  }
}

/** What a pane that shows nodes or tokens has to say of a file that has none. */
function NotXml({ name, kind }: { name: PaneName; kind: FileKind }) {
  const session = useSession();
  const path = useStore((state) => state.file.path);
  const user = useStore((state) => state.dependent?.path);
  return (
    <>
      <PaneHeader name={name} />
      <Placeholder
        text={kind === 'dtd' ? `${baseName(path)} is a DTD, not a document.` : `${baseName(path)} is not XML.`}
      >
        {name === 'Output' && <button onClick={() => downloadFile(session, path)}>Download</button>}
        {name === 'Tree' && user && <button onClick={() => chooseFile(session, user)}>Go to {baseName(user)}</button>}
      </Placeholder>
    </>
  );
}

export function Pane({ name, children }: { name: PaneName; children: ReactNode }) {
  // Another file starts each pane afresh. Source has an editor to keep, and sees to that itself.
  // This is not deferred: the old pane would show the new file for a moment, and then go with the keyboard in it.
  const key = useStore((state) => (name === 'Source' ? 0 : name === 'Files' ? state.workspaceId : state.file.id));
  const kind = useStore((state) => (['Tokens', 'Tree', 'Output'].includes(name) ? state.summary?.kind : undefined));
  return (
    <section className="pane" aria-label={name}>
      <Boundary key={key}>
        <Suspense>{kind && kind !== 'xml' ? <NotXml name={name} kind={kind} /> : children}</Suspense>
      </Boundary>
    </section>
  );
}

export function PaneHeader({ name, title, children }: { name: PaneName; title?: ReactNode; children?: ReactNode }) {
  const session = useSession();
  const isMaximised = usePanes((layout) => layout.maximised === name);
  const label = `${isMaximised ? 'Restore' : 'Maximise'} pane`;
  return (
    <header className="pane-header">
      {title ?? <h2>{name}</h2>}
      {children}
      {!isEmbedded && (
        <IconButton
          icon={isMaximised ? Minimize2 : Maximize2}
          className="quiet maximise"
          label={label}
          onClick={() => toggleMaximised(session, name)}
        />
      )}
    </header>
  );
}

export const Spacer = () => <span className="spacer" />;
