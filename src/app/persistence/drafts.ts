import { fromStored, toStored } from '../../workspace/stored-workspace.ts';
import { BLANK, type Workspace } from '../../workspace/workspace.ts';
import { storeInWorker } from '../session/engine.ts';
import { usePreferences } from '../session/preferences.ts';
import { perSession, type Session, sideStore } from '../session/session.ts';
import type { State } from '../session/state.ts';
import {
  deleteAllDrafts,
  deleteDraft,
  type Draft,
  readTabNote,
  storedDrafts,
  storeDraft,
  writeTabNote,
} from './draft-storage.ts';

export type { Draft };

const MOST_DRAFTS = 30;
const LONG = 500_000;

/** The documents that can be brought back, newest first. Without storage they last as long as the tab. */
export const useRecent = sideStore<readonly Draft[]>([]);

// Not crypto.randomUUID, which a page served over plain HTTP does not have.
const newId = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;

const savingOf = perSession(() => ({
  /** The draft that the open document is saved to. */
  current: { id: newId(), isExample: true, release: () => {} },
  claimed: Promise.resolve() as Promise<unknown>,
  timer: undefined as ReturnType<typeof setTimeout> | undefined,
  unsaved: 0,
}));

export const currentDraftId = (session: Session): string => savingOf(session).current.id;

const keepsDrafts = () => usePreferences.getState().keepsDrafts;

function draftNow(session: Session): Draft | undefined {
  const saving = savingOf(session);
  const state = session.getState();
  if (saving.current.isExample || (state.text === '' && state.files.length === 0)) return undefined;
  return {
    ...toStored(state),
    version: 1,
    id: saving.current.id,
    name: state.name,
    savedAt: Date.now(),
    bytes: state.origin?.bytes,
    isLarge: state.text === undefined,
    isStreamed: state.origin?.isStreamed,
    allowsScripts: !state.hasForeignScripts,
  };
}

export function workspaceOfDraft(draft: Draft): Workspace {
  return {
    ...(fromStored(draft, draft.bytes) ?? BLANK),
    ...(draft.isLarge && {
      text: undefined,
      origin: { encoding: draft.encoding!, bytes: draft.bytes, isStreamed: draft.isStreamed },
    }),
    ...(draft.allowsScripts && { hasForeignScripts: false }),
  };
}

function remember(session: Session, drafts: readonly Draft[]): void {
  const all = [...drafts, ...useRecent.of(session).getState()].toSorted((a, b) => b.savedAt - a.savedAt);
  const newest = all.filter((draft, index) => all.findIndex(({ id }) => id === draft.id) === index);
  for (const { id } of newest.slice(MOST_DRAFTS)) void deleteDraft(session, id);
  useRecent.of(session).setState(newest.slice(0, MOST_DRAFTS), true);
}

/** The worker writes a long text. A page that is about to go cannot wait for it. */
async function store(session: Session, draft: Draft): Promise<unknown> {
  return (draft.source.length > LONG && (await storeInWorker(session, draft))) || storeDraft(session, draft);
}

function save(session: Session, isLeaving = false): Draft | undefined {
  const saving = savingOf(session);
  clearTimeout(saving.timer);
  saving.timer = undefined;
  const draft = draftNow(session);
  const changes = saving.unsaved;
  if (draft) remember(session, [draft]);
  if (!keepsDrafts()) return draft;
  writeTabNote({ id: saving.current.id });
  if (draft && !draft.isLarge)
    void (isLeaving ? storeDraft : store)(session, draft).then(
      () => (saving.unsaved -= Math.min(saving.unsaved, changes)),
    );
  return draft;
}

/** Saves the open document before another takes its place. */
export const setAside = (session: Session): Draft | undefined => save(session);

function saveSoon(session: Session): void {
  const saving = savingOf(session);
  saving.unsaved++;
  // Saving copies the whole text, so a large one waits for a pause.
  const isLarge = (session.getState().text?.length ?? 0) > LONG;
  if (isLarge) clearTimeout(saving.timer);
  if (isLarge || !saving.timer)
    saving.timer = setTimeout(() => void saving.claimed.then(() => save(session)), isLarge ? 1000 : 200);
}

/** A tab writes only to a draft whose lock it holds. If another tab has it, this one goes on with a copy. */
export function beginDraft(session: Session, id: string | undefined, isExample: boolean): void {
  const saving = savingOf(session);
  saving.current.release();
  const own = (saving.current = { id: newId(), isExample, release: () => {} });
  const wanted = id ?? own.id;
  saving.claimed = new Promise<void>((settle) => {
    const hold = (lock: Lock | null) => {
      if (lock) own.id = wanted;
      if (saving.current === own && keepsDrafts() && (lock || !id)) writeTabNote({ id: own.id });
      settle();
      return lock && saving.current === own ? new Promise<void>((release) => (own.release = release)) : undefined;
    };
    if (globalThis.navigator?.locks)
      navigator.locks.request(`xylem.draft.${wanted}`, { ifAvailable: true }, hold).catch(() => settle());
    else settle();
  });
  if (id) return;
  saving.unsaved++;
  void saving.claimed.then(() => save(session));
}

/** Keeps the text as a draft of its own, since a paste is about to replace all of it. */
export function forkDraft(session: Session): void {
  save(session);
  beginDraft(session, undefined, false);
}

export async function refreshRecent(session: Session): Promise<void> {
  if (keepsDrafts()) remember(session, await storedDrafts(session));
}

/** The draft that this tab had before a reload or, in a new tab, the latest of all. */
export async function draftToResume(session: Session): Promise<Draft | undefined> {
  // The note is read first, since opening a link writes a new one.
  const note = keepsDrafts() ? readTabNote() : undefined;
  // A database that never answers must not keep the page blank.
  await Promise.race([refreshRecent(session), new Promise((resolve) => setTimeout(resolve, 5000))]);
  const recent = useRecent.of(session).getState();
  const stored = note ? recent.find(({ id }) => id === note.id) : recent[0];
  if (!note?.unsaved) return stored;
  const rescued = { ...note.unsaved, bytes: stored?.bytes };
  remember(session, [rescued]);
  void storeDraft(session, rescued);
  return rescued;
}

export async function clearDrafts(session: Session): Promise<void> {
  const saving = savingOf(session);
  clearTimeout(saving.timer);
  saving.timer = undefined;
  saving.unsaved = 0;
  useRecent.of(session).setState([], true);
  writeTabNote(undefined);
  await deleteAllDrafts(session);
}

export function keepDrafts(session: Session): void {
  const saving = savingOf(session);
  const differs = (state: State, before: State, keys: (keyof State)[]) =>
    keys.some((key) => state[key] !== before[key]);
  session.subscribe((state, before) => {
    if (state.documentId !== before.documentId) return;
    if (differs(state, before, ['pieces', 'files', 'recipe'])) saving.current.isExample = false;
    const isMoved =
      state.selection !== before.selection &&
      (state.text?.length ?? 0) < LONG &&
      useRecent.of(session).getState().length > 0;
    if (
      isMoved ||
      differs(state, before, [
        'pieces',
        'files',
        'origin',
        'settings',
        'output',
        'recipe',
        'hasForeignScripts',
        'view',
        'query',
      ])
    )
      saveSoon(session);
  });
  usePreferences.subscribe((now, before) => now.keepsDrafts && !before.keepsDrafts && saveSoon(session));
  // A write to the database may not outlive the page, but one to the tab's own storage does.
  const rescue = () => {
    const draft = saving.unsaved > 0 && keepsDrafts() ? save(session, true) : undefined;
    if (draft && !draft.isLarge) writeTabNote({ id: draft.id, unsaved: { ...draft, bytes: undefined } });
  };
  addEventListener('pagehide', rescue);
  document.addEventListener('visibilitychange', () => document.hidden && rescue());
}

/** Stores the draft now. False if a reload would lose the document. */
export async function secureDraft(session: Session): Promise<boolean> {
  const saving = savingOf(session);
  await saving.claimed;
  const draft = draftNow(session);
  if (!draft) return true;
  if (!keepsDrafts() || draft.isLarge) return false;
  writeTabNote({ id: draft.id });
  return storeDraft(session, draft);
}
