import { X } from 'lucide-react';
import { lazy, useEffect, useState } from 'react';
import { isStylesheetName } from '../../../workspace/file-kinds.ts';
import type { Step } from '../../../xml/recipes/catalogue.ts';
import type { StylesheetParameter } from '../../../xml/recipes/host.ts';
import { isEmbedded } from '../../session/embedding.ts';
import { addFiles } from '../../session/files/adding.ts';
import { readFile } from '../../session/files/choosing.ts';
import { isRead } from '../../session/files/open-file.ts';
import { type Picked, pickFiles } from '../../session/files/picking.ts';
import { attempt } from '../../session/notices.ts';
import { changeStep } from '../../session/recipe-edits.ts';
import { useSession, useStore } from '../../session/session.ts';
import { useStylesheetPlace } from '../../session/stylesheets.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Choice, Divider, Item, Menu } from '../../ui/Menu.tsx';
import { OnceEditing, PlainCode } from '../OnceEditing.tsx';
import { Placeholder } from '../Pane.tsx';
import { StepStatus } from './Chip.tsx';
import { newStylesheet } from './steps.ts';

const StylesheetEditor = lazy(() => import('../../editor/StylesheetEditor.tsx'));

interface Props {
  id: string;
  step: Step<'xslt'>;
}

function StylesheetItems({ id, step }: Props) {
  const session = useSession();
  const files = useStore((state) => state.files);
  const document = useStore((state) => state.lastDocument);
  const choose = (stylesheet: string) => changeStep(session, id, { stylesheet });
  const add = (picked: Picked[]) => {
    addFiles(session, picked);
    choose((picked.find(({ path }) => isStylesheetName(path)) ?? picked[0]).path);
  };
  // A stylesheet may have any name, but in a folder those of other names would only be in the way.
  const offered = [...files.keys()].filter(
    (path) => isStylesheetName(path) || !(path.includes('/') || path === document),
  );
  return (
    <>
      <Item onSelect={() => pickFiles(add)}>Add file…</Item>
      <Item onSelect={() => choose(newStylesheet(session))}>New stylesheet</Item>
      {offered.length > 0 && <Divider />}
      <Choice value={step.stylesheet} choices={offered.map((path) => [path, path])} onChange={choose} />
    </>
  );
}

/** A field takes text and no expression, so a default that is a string or a number is shown as one would type it. */
const hintFor = (fallback = '') =>
  /^(["'])((?:(?!\1).)*)\1$/s.exec(fallback)?.[2] ??
  (/^[\d.-]*$/.test(fallback) ? fallback : `Text, in place of ${fallback}`);

/** A field for each `xsl:param`, and for any other value that the step has. An empty field is a value once it is typed in. */
function Parameters({ id, step: { parameters: values = {} } }: Props) {
  const session = useSession();
  const reported = useStore(({ run }) => run?.reports[id]?.parameters);
  // While the stylesheet is half typed there is no report, and the fields stay.
  const [declared, setDeclared] = useState<readonly StylesheetParameter[]>([]);
  if (reported && reported !== declared) setDeclared(reported);
  const fallbacks = new Map(declared.map(({ name, fallback }) => [name, fallback]));
  const names = [...new Set([...fallbacks.keys(), ...Object.keys(values)])];
  const set = (name: string, value: string | undefined) => {
    const entries = Object.entries({ ...values, [name]: value }).filter(([, each]) => each !== undefined);
    changeStep(session, id, { parameters: entries.length > 0 ? Object.fromEntries(entries) : undefined });
  };
  if (names.length === 0) return null;
  return (
    <div className="parameters" role="group" aria-label="Parameters">
      {names.map((name) => {
        const value = Object.hasOwn(values, name) ? values[name] : undefined;
        return (
          <div key={name}>
            <code className="c-name" title={name}>
              ${name}
            </code>
            <input
              aria-label={`Parameter ${name}`}
              spellCheck={false}
              autoCapitalize="off"
              placeholder={value === undefined ? hintFor(fallbacks.get(name)) : 'The empty string'}
              value={value ?? ''}
              onChange={({ target }) => set(name, target.value)}
            />
            <IconButton
              icon={X}
              className="quiet"
              label={`Use the default for ${name}`}
              aria-disabled={value === undefined}
              onClick={() => set(name, undefined)}
            />
            {/^(?:false|true)(?:\(\))?$|^'.*'$/.test(value ?? '') && (
              <p className="faint">
                This is passed as text, just as it is written. In a test only an empty text is false.
              </p>
            )}
          </div>
        );
      })}
    </div>
  );
}

function StylesheetText({ path }: { path: string }) {
  const session = useSession();
  const file = useStore((state) => state.files.get(path));
  const isUnread = !!file && !isRead(file);
  useEffect(() => {
    if (isUnread) attempt(session, `${path} could not be opened.`, () => readFile(session, path));
  }, [session, path, isUnread]);
  const isEditable = !!file?.pieces && !file.obstacle;
  useEffect(() => {
    useStylesheetPlace.of(session).setState({ path: isEditable ? path : undefined });
    return () => useStylesheetPlace.of(session).setState({ path: undefined });
  }, [session, path, isEditable]);
  if (!file) return <Placeholder text={`None of your files has the path \`${path}\`. Choose or add one above.`} />;
  if (isUnread) return null;
  if (!isEditable) return <Placeholder text={file.refusal?.message ?? 'This file is too large to edit here.'} />;
  return (
    <OnceEditing standIn={<PlainCode label="Stylesheet" text={isEmbedded ? file.pieces.text : ''} />}>
      <StylesheetEditor key={file.id} id={file.id} />
    </OnceEditing>
  );
}

export function StylesheetForm({ id, step }: Props) {
  const hasFailed = useStore(({ run }) => run?.failure?.step === id);
  return (
    <>
      <div className="stylesheet-choice">
        <span className="faint">Stylesheet</span>
        <Menu label={<code>{step.stylesheet || 'none'}</code>}>
          <StylesheetItems id={id} step={step} />
        </Menu>
      </div>
      <Parameters key={step.stylesheet} id={id} step={step} />
      <div className="step-editor">
        <StylesheetText path={step.stylesheet} />
      </div>
      {hasFailed && <StepStatus id={id} />}
    </>
  );
}
