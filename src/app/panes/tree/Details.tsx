import type { PathForm } from '../../../protocol/questions/selection.ts';
import { copy } from '../../persistence/export.ts';
import { ask } from '../../session/engine.ts';
import { attempt } from '../../session/notices.ts';
import { openWorkspace } from '../../session/opening.ts';
import { goTo } from '../../session/selection.ts';
import { type Session, useSession, useStore } from '../../session/session.ts';
import type { Selection } from '../../session/state.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { Divider, Item, Menu } from '../../ui/Menu.tsx';
import { Drawn } from '../../ui/Text.tsx';
import { EditMenu } from './Editing.tsx';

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

export function Details() {
  const session = useSession();
  const selection = useStore((state) => state.selection);
  const { value: details } = useAnswer('details', selection && [selection]);
  if (!details || !selection)
    return <p className="pane-foot faint">Select a node to see its path, its full name and its value.</p>;
  const { path, name, raw, value, origins, holdsXml, isElement } = details;
  const blanks = (text: string) => text.trim() !== text || /[\t\r\n]|  /.test(text);
  return (
    <div className="pane-foot node-details" role="group" aria-label="Details">
      <dl className="facts">
        {path && (
          <>
            <dt>XPath</dt>
            <dd title={path}>{path}</dd>
          </>
        )}
        {name && (
          <>
            <dt>Name</dt>
            <dd title={name}>{name}</dd>
          </>
        )}
        {raw !== undefined && raw !== value && (
          <>
            <dt>Written</dt>
            <dd title={raw}>
              <Drawn text={raw} blanks={blanks(raw)} />
            </dd>
          </>
        )}
        {value !== undefined && (
          <>
            <dt>Value</dt>
            <dd title={value}>
              {value ? <Drawn text={value} blanks={blanks(value)} /> : <span className="faint">empty</span>}
            </dd>
          </>
        )}
      </dl>
      <div className="details-menus">
        <EditMenu details={details} />
        <Menu label="Copy">
          {pathForms(details.needsBindings).map(([form, label, hint]) => (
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
      </div>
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
