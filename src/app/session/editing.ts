import type { AddedFile, FileOrigin, ParseSettings } from '../../protocol/setup.ts';
import { type Edit, offsetMap } from '../../xml/text/edits.ts';
import { sendChange } from './engine.ts';
import type { Pieces } from './pieces.ts';
import type { Session } from './session.ts';
import type { State } from './state.ts';

/** A new origin for the text. It is wrapped, since having none is a change too. */
export type OriginChange = { readonly origin: FileOrigin | undefined } | undefined;

/** Takes edits that the editor has made, undone or redone. Each list applies to the result of the one before, and `pieces` is the last's. */
export function commitEdits(
  session: Session,
  steps: readonly (readonly Edit[])[],
  change: OriginChange,
  pieces: Pieces,
  obstacle?: State['obstacle'],
): void {
  let { selection, openedTag } = session.getState();
  const { revision, lastMajorRevision } = session.getState();
  let size = 0;
  for (const edits of steps) {
    const moved = offsetMap(edits);
    // The numbers of nodes and events do not outlast an edit.
    selection &&= {
      ...selection,
      node: undefined,
      event: undefined,
      start: moved(selection.start),
      end: moved(selection.end),
      from: 'typing',
    };
    openedTag = openedTag === undefined ? undefined : moved(openedTag);
    for (const edit of edits) size += edit.text.length + edit.end - edit.start;
  }
  const isMajor = size > 20 || change !== undefined;
  session.setState({
    text: pieces.text,
    pieces,
    obstacle,
    selection,
    openedTag,
    hover: undefined,
    revision: revision + 1,
    lastMajorRevision: isMajor ? revision + 1 : lastMajorRevision,
    ...change,
    ...(change && { note: undefined }),
  });
  sendChange(session, steps, change !== undefined);
}

function reconfigure(
  session: Session,
  change: { settings: ParseSettings } | { files: readonly AddedFile[] } | undefined,
): void {
  session.setState(({ revision }) => ({ ...change, revision: revision + 1, lastMajorRevision: revision + 1 }));
  sendChange(session, [], true);
}

export const setSettings = (session: Session, change: Partial<ParseSettings>): void =>
  reconfigure(session, { settings: { ...session.getState().settings, ...change } });

/** Adds a file beside the document, or replaces the one of that name. */
export function putFile(session: Session, file: AddedFile): void {
  const { files } = session.getState();
  reconfigure(session, {
    files: files.some(({ name }) => name === file.name)
      ? files.map((each) => (each.name === file.name ? file : each))
      : [...files, file],
  });
}

export function removeFile(session: Session, name: string): void {
  session.setState(({ view }) => ({
    activeFile: undefined,
    view: view.schema === name ? { ...view, schema: undefined } : view,
  }));
  reconfigure(session, { files: session.getState().files.filter((file) => file.name !== name) });
}

export const parseAgain = (session: Session): void => reconfigure(session, undefined);

/** This name or, if the document or a tab has it, the same with a number. */
export function unusedName(session: Session, wanted: string): string {
  const { name: own, files } = session.getState();
  const taken = new Set([own, ...files.map(({ name }) => name)]);
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = wanted.replace(/(\.[^.]*)?$/, `-${count}$1`);
  return name;
}
