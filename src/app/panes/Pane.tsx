import { Maximize2, Minimize2 } from 'lucide-react';
import { Component, type ReactNode, Suspense, useDeferredValue } from 'react';
import type { Failure } from '../../protocol/failure.ts';
import { parseAgain } from '../session/editing.ts';
import { toggleMaximised, useLayout } from '../session/layout.ts';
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

export function Pane({ name, children }: { name: PaneName; children: ReactNode }) {
  // A new document starts each pane afresh, in a task of its own. Source has an editor to keep, and sees to that itself.
  const documentId = useDeferredValue(useStore((state) => (name === 'Source' ? 0 : state.documentId)));
  return (
    <section className="pane" aria-label={name}>
      <Boundary key={documentId}>
        <Suspense>{children}</Suspense>
      </Boundary>
    </section>
  );
}

export function PaneHeader({ name, title, children }: { name: PaneName; title?: ReactNode; children?: ReactNode }) {
  const session = useSession();
  const isMaximised = useLayout((layout) => layout.maximised === name);
  const label = `${isMaximised ? 'Restore' : 'Maximise'} pane`;
  return (
    <header className="pane-header">
      {title ?? <h2>{name}</h2>}
      {children}
      <IconButton
        icon={isMaximised ? Minimize2 : Maximize2}
        className="quiet maximise"
        label={label}
        onClick={() => toggleMaximised(session, name)}
      />
    </header>
  );
}

export const Spacer = () => <span className="spacer" />;
