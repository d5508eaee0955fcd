import { Plus, X } from 'lucide-react';
import { ToggleGroup } from 'radix-ui';
import { putFile, removeFile } from '../../session/editing.ts';
import { notify } from '../../session/notices.ts';
import { addFiles, chooseFiles } from '../../session/opening.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { IconButton } from '../../ui/IconButton.tsx';

function close(session: Session, name: string): void {
  const file = session.getState().files.find((each) => each.name === name)!;
  removeFile(session, name);
  if (!file.text) return;
  const { documentId } = session.getState();
  notify(session, {
    text: `${name} was removed.`,
    action: { label: 'Undo', run: () => putFile(session, file) },
    holdsWhile: (now) => now.documentId === documentId && !now.files.some((each) => each.name === name),
  });
}

/** The document, and the files that it may refer to. */
export function FileTabs() {
  const session = useSession();
  const name = useStore((state) => state.name);
  const files = useStore((state) => state.files);
  const active = useStore((state) => state.activeFile?.name);
  const choose = (value: string) =>
    value && session.setState({ activeFile: value === '/' ? undefined : { name: value.slice(1) } });
  return (
    <div className="file-tabs">
      <ToggleGroup.Root
        type="single"
        aria-label="Files"
        value={active === undefined ? '/' : `+${active}`}
        onValueChange={choose}
      >
        <ToggleGroup.Item value="/" title={name}>
          {name}
        </ToggleGroup.Item>
        {files.map((file) => (
          <ToggleGroup.Item key={file.name} value={`+${file.name}`} title={file.name}>
            {file.name}
          </ToggleGroup.Item>
        ))}
      </ToggleGroup.Root>
      {active !== undefined && (
        <IconButton icon={X} className="quiet" label={`Remove ${active}`} onClick={() => close(session, active)} />
      )}
      <button
        className="quiet add-file"
        aria-label="Add a DTD, schema or stylesheet"
        title="Add a DTD, schema or stylesheet"
        onClick={() => chooseFiles((files) => addFiles(session, files))}
      >
        <Plus aria-hidden />
        {files.length === 0 && <span>DTD, schema, stylesheet…</span>}
      </button>
    </div>
  );
}
