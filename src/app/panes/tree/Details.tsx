import { ChevronDown, ChevronUp } from 'lucide-react';
import { useState } from 'react';
import { type Details as Facts, LONGEST_DETAIL, type PathForm } from '../../../protocol/questions/selection.ts';
import { grouped } from '../../../xml/text/wording.ts';
import { copy } from '../../persistence/clipboard.ts';
import { ask } from '../../session/engine.ts';
import { attempt } from '../../session/notices.ts';
import { openWorkspace } from '../../session/opening.ts';
import { goTo } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import type { Selection } from '../../session/state.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { IconButton } from '../../ui/IconButton.tsx';
import { Divider, Item, Menu } from '../../ui/Menu.tsx';
import { Drawn } from '../../ui/Text.tsx';
import { classes } from '../../ui/words.ts';
import { EditMenu } from './Editing.tsx';
import { SchemaFacts } from './SchemaFacts.tsx';

const ANYWHERE = 'Works in any XPath tool';

/** Each hint says where the path works. The box knows the document's prefixes, and other tools do not. */
function pathForms(needsBindings: boolean): [PathForm, label: string, hint: string][] {
  const prefixed = needsBindings ? 'Other tools need its prefixes bound' : ANYWHERE;
  return [
    ['byPosition', 'XPath by position', `${prefixed}: ${needsBindings ? '/d:shop/d:item[2]' : '/shop/item[2]'}`],
    ['byId', 'XPath by id', `${prefixed}: //${needsBindings ? 'd:' : ''}item[@id='b2']`],
    ['byLocalName', 'XPath without prefixes', `${ANYWHERE}: /*[local-name()='shop']`],
    ['bookmark', 'Bookmark', 'Works only in Xylem: shop.item[b2]'],
  ];
}

function openEmbedded(session: Session, selection: Selection): void {
  attempt(session, 'It could not be opened.', async () => {
    const text = await ask(session, 'embedded', selection);
    if (text !== undefined) openWorkspace(session, { name: 'embedded.xml', text });
  });
}
function CopyMenu({
  details: { path, needsBindings, isElement },
  selection,
}: {
  details: Facts;
  selection: Selection;
}) {
  const session = useSession();
  return (
    <Menu label="Copy">
      {pathForms(needsBindings).map(([form, label, hint]) => (
        <Item
          key={form}
          hint={hint}
          disabled={!path || (form === 'bookmark' && !isElement)}
          onSelect={() => copy(session, label, () => ask(session, 'pathText', selection, form))}
        >
          {label}
        </Item>
      ))}
      <Divider />
      <Item onSelect={() => copy(session, 'Value', () => ask(session, 'nodeText', selection, 'value'))}>Value</Item>
      <Item onSelect={() => copy(session, 'XML', () => ask(session, 'nodeText', selection, 'xml'))}>
        XML as written
      </Item>
    </Menu>
  );
}

/** A longer value gets lines of its own, where it wraps. */
const isShort = (text: string) => text.length <= 28 && !text.includes('\n');

/** Blanks that could be overlooked are drawn, unless they are the layout of a longer text. */
function Value({ text }: { text: string }) {
  if (!text) return <span className="faint">empty</span>;
  return <Drawn text={text} blanks={text.length <= 120 && (text.trim() !== text || /[\t\r\n]|  /.test(text))} />;
}

function Fact({ label, text }: { label: string; text: string | undefined }) {
  if (text === undefined) return null;
  return (
    <>
      <dt>{label}</dt>
      <dd>
        <Value text={text} />
        {text.length > LONGEST_DETAIL && (
          <small>These are the first {grouped(LONGEST_DETAIL)} characters. Copy gives them all.</small>
        )}
      </dd>
    </>
  );
}

export function Details() {
  const session = useSession();
  const selection = useStore((state) => state.selection);
  const { value: details } = useAnswer('details', selection && [selection]);
  const [showsAll, setShowsAll] = useState(false);
  if (!details || !selection) return null;
  const { path, name, raw, value, sentence, origins, holdsXml } = details;
  const written = raw === value ? undefined : raw;
  const brief = value !== undefined && isShort(value) ? value : undefined;
  const facts = Object.entries({
    XPath: showsAll ? path : undefined,
    Name: showsAll ? name : undefined,
    Value: showsAll || brief === undefined ? value : undefined,
    Text: sentence,
    Written: showsAll || value === undefined || brief !== undefined ? written : undefined,
  }).filter(([, text]) => text !== undefined);
  return (
    <div className={classes('node-details', showsAll && 'all')} role="group" aria-label="Details">
      <div className="details-line">
        <span className="details-path code" title={path}>
          <bdi>{path}</bdi>
        </span>
        <span className="details-value">{brief !== undefined && <Value text={brief} />}</span>
        <IconButton
          className="quiet"
          icon={showsAll ? ChevronDown : ChevronUp}
          label="All details"
          aria-expanded={showsAll}
          onClick={() => setShowsAll(!showsAll)}
        />
        <EditMenu details={details} />
        <CopyMenu details={details} selection={selection} />
      </div>
      {facts.length > 0 && (
        <div key={path} className="details-facts" tabIndex={0}>
          <dl className="facts">
            {facts.map(([label, text]) => (
              <Fact key={label} label={label} text={text} />
            ))}
          </dl>
        </div>
      )}
      <SchemaFacts selection={selection} />
      {(origins.length > 0 || holdsXml) && (
        <p className="origins">
          {origins.map((origin) => (
            <button key={origin.what} className="link" onClick={() => goTo(session, origin, 'elsewhere')}>
              {origin.what} ({origin.file && `${origin.file}, `}line {origin.line})
            </button>
          ))}
          {holdsXml && (
            <button className="link" onClick={() => openEmbedded(session, selection)}>
              Open as a document
            </button>
          )}
        </p>
      )}
    </div>
  );
}
