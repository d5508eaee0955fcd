import { lazy, type ReactNode, Suspense } from 'react';
import type { Answer } from '../../../protocol/questions/index.ts';
import { baseName } from '../../../workspace/paths.ts';
import { mentionsStep } from '../../../xml/recipes/catalogue.ts';
import { forkDraft } from '../../persistence/drafts.ts';
import { changeText, formatSource } from '../../session/changes.ts';
import { useDataFormat } from '../../session/converting.ts';
import { setSettings } from '../../session/editing.ts';
import { addFiles } from '../../session/files/adding.ts';
import { chooseFile } from '../../session/files/choosing.ts';
import { createFile } from '../../session/files/managing.ts';
import { pickFiles } from '../../session/files/picking.ts';
import { focusOnceShown, focusPane } from '../../session/layout.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import { runStylesheet } from '../../session/stylesheets.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { Item, Menu } from '../../ui/Menu.tsx';
import { Banner } from './Banner.tsx';

const ConvertOffer = lazy(() => import('./ConvertOffer.tsx'));

type Wrapping = Answer<'wrappings'>[number];

const WRAPPINGS: Record<Wrapping['wrapping'], [where: string, action: string]> = {
  text: ['There is XML among other text here.', 'Take out the XML'],
  banner: ["There is XML under a browser's banner here.", 'Remove the banner'],
  json: ['There is XML in a JSON string here.', 'Decode the JSON string'],
  quoted: ['There is XML in a quoted string here.', 'Unquote it'],
  escaped: ['This XML is escaped with entities.', 'Unescape it'],
  url: ['This XML is URL-encoded.', 'Decode it'],
  base64: ['This is XML in base64.', 'Decode the base64'],
  compressed: ['There is compressed XML in base64 here.', 'Decode and inflate it'],
};

function takeOut(session: Session, { text }: Wrapping): void {
  forkDraft(session);
  changeText(session, [{ start: 0, end: session.getState().file.pieces!.length, text }], { origin: undefined });
}

function UnwrapOffer({ otherwise }: { otherwise: ReactNode }) {
  const session = useSession();
  const isBroken = useStore(({ summary }) => summary?.wellFormed === false && !summary.isPart);
  const isSettled = useStore((state) => state.summary?.revision === state.revision);
  const { value: found, isCurrent, error } = useAnswer('wrappings', isBroken ? [] : undefined);
  if (error?.code === 'too-large') return <Banner>{error.message}</Banner>;
  if (!found?.length) return otherwise;
  const [where, action] = WRAPPINGS[found[0].wrapping];
  const take = (wrapping: Wrapping) => isCurrent && isSettled && takeOut(session, wrapping);
  const actions =
    found.length === 1 ? (
      <button className="primary" disabled={!isCurrent || !isSettled} onClick={() => take(found[0])}>
        {action}
      </button>
    ) : (
      <Menu label="Choose one" className="primary">
        {found.map((each, index) => (
          <Item key={index} hint={`Line ${each.line}: ${WRAPPINGS[each.wrapping][1]}`} onSelect={() => take(each)}>
            <code>{each.preview}</code>
          </Item>
        ))}
      </Menu>
    );
  return (
    <Banner actions={actions}>
      {found.length === 1 ? where : `There are ${found.length} pieces of XML in this text.`}
    </Banner>
  );
}

function MissingFile({ name }: { name: string }) {
  const session = useSession();
  const write = () => {
    chooseFile(session, createFile(session, name, ''));
    focusPane(session, 'Source');
  };
  const actions = (
    <>
      <button onClick={() => pickFiles((picked) => addFiles(session, picked, name))}>Add file…</button>
      <button onClick={write}>Paste it</button>
    </>
  );
  return (
    <Banner actions={actions}>
      The document refers to <code>{name}</code>, which Xylem never fetches.
    </Banner>
  );
}

function XIncludeOffer() {
  const session = useSession();
  const isOffered = useStore(({ summary, settings }) => summary?.usesXInclude && !settings.xinclude);
  if (!isOffered) return null;
  const follow = () => {
    setSettings(session, { xinclude: true });
    focusPane(session, 'Tree');
  };
  const action = (
    <button className="primary" onClick={follow}>
      Follow XInclude
    </button>
  );
  return <Banner actions={action}>This document includes other files. The panes show it without them.</Banner>;
}

function FormatOffer() {
  const session = useSession();
  const isOffered = useStore(({ summary, file }) => summary?.isMinified && !summary.isSigned && !file.obstacle);
  if (!isOffered) return null;
  const format = () => {
    formatSource(session);
    focusOnceShown('section[aria-label=Source] .format');
  };
  return (
    <Banner
      actions={
        <button className="primary" onClick={format}>
          Format it
        </button>
      }
    >
      This XML is minified.
    </Banner>
  );
}

function StylesheetOffer() {
  const session = useSession();
  const isOffered = useStore(({ summary, recipe }) => summary?.namesStylesheet && !mentionsStep(recipe.steps, 'xslt'));
  const { value: named } = useAnswer('namedStylesheet', isOffered ? [] : undefined);
  if (!named) return null;
  const { path, isPresent } = named;
  const run = () => {
    runStylesheet(session, path);
    focusOnceShown('.chip[aria-pressed=true], [role=tab][data-state=active]');
  };
  const action = isPresent ? (
    <button className="primary" onClick={run}>
      Run it
    </button>
  ) : (
    <button onClick={() => pickFiles((picked) => addFiles(session, picked, path))}>Add file…</button>
  );
  return (
    <Banner actions={action}>
      This document names the stylesheet <code>{baseName(path)}</code>
      {isPresent ? '.' : '. Add it to run it.'}
    </Banner>
  );
}

/** Offers and notices about the document as a whole. They stand below the text, so that they never move it. */
export function Banners() {
  const session = useSession();
  // What was dismissed for one text is offered again for the next that is pasted over it.
  const id = useStore(({ file }) => `${file.id} ${file.opened?.length}`);
  const note = useStore((state) => state.note);
  const obstacle = useStore((state) => state.file.obstacle);
  const isStreamed = useStore((state) => state.file.origin?.isStreamed);
  const diagnostics = useStore((state) => state.summary?.diagnostics);
  const dataFormat = useDataFormat();
  const missing = [
    ...new Set(diagnostics?.flatMap(({ missingFile, candidates }) => (!candidates && missingFile) || [])),
  ];
  return (
    <div key={id}>
      {note && <Banner>{note}</Banner>}
      {isStreamed && (
        <Banner>
          This file is larger than 250 MB, so it is streamed. The verdict, Errors, Structure and downloads cover all of
          it. Everything else shows its first megabyte.
        </Banner>
      )}
      {obstacle === 'size' && !isStreamed && <Banner>Read-only: this file is larger than 20 MB.</Banner>}
      {obstacle === 'line' && (
        <Banner actions={<button onClick={() => formatSource(session)}>Format to edit</button>}>
          Read-only: a line is longer than 1 MB.
        </Banner>
      )}
      {missing.slice(0, 2).map((name) => (
        <MissingFile key={name} name={name} />
      ))}
      <XIncludeOffer />
      <StylesheetOffer />
      <UnwrapOffer otherwise={<FormatOffer />} />
      <Suspense>{dataFormat && <ConvertOffer format={dataFormat} />}</Suspense>
    </div>
  );
}
