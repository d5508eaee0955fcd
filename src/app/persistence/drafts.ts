import { create } from 'zustand';
import { fromStored, toStored } from '../../workspace/stored-workspace.ts';
import { BLANK, type Workspace } from '../../workspace/workspace.ts';
import { storeInWorker } from '../session/engine.ts';
import { usePreferences } from '../session/preferences.ts';
import { getState, type State, useStore } from '../session/store.ts';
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
export const useRecent = create<readonly Draft[]>(() => []);

// Not crypto.randomUUID, which a page served over plain HTTP does not have.
const newId = () => `${Date.now().toString(36)}-${Math.random().toString(36).slice(2)}`;

let current = { id: newId(), isExample: true, release: () => {} };
let claimed: Promise<unknown> = Promise.resolve();
let timer: ReturnType<typeof setTimeout> | undefined;
let unsaved = 0;

export const currentDraftId = (): string => current.id;

const keepsDrafts = () => usePreferences.getState().keepsDrafts;

function draftNow(): Draft | undefined {
  const state = getState();
  if (current.isExample || (state.text === '' && state.files.length === 0)) return undefined;
  return {
    ...toStored(state),
    version: 1,
    id: current.id,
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

function remember(drafts: readonly Draft[]): void {
  const all = [...drafts, ...useRecent.getState()].toSorted((a, b) => b.savedAt - a.savedAt);
  const newest = all.filter((draft, index) => all.findIndex(({ id }) => id === draft.id) === index);
  for (const { id } of newest.slice(MOST_DRAFTS)) void deleteDraft(id);
  useRecent.setState(newest.slice(0, MOST_DRAFTS), true);
}

/** The worker writes a long text. A page that is about to go cannot wait for it. */
async function store(draft: Draft): Promise<unknown> {
  return (draft.source.length > LONG && (await storeInWorker(draft))) || storeDraft(draft);
}

function save(isLeaving = false): Draft | undefined {
  clearTimeout(timer);
  timer = undefined;
  const draft = draftNow();
  const changes = unsaved;
  if (draft) remember([draft]);
  if (!keepsDrafts()) return draft;
  writeTabNote({ id: current.id });
  if (draft && !draft.isLarge)
    void (isLeaving ? storeDraft : store)(draft).then(() => (unsaved -= Math.min(unsaved, changes)));
  return draft;
}

/** Saves the open document before another takes its place. */
export const setAside = save;

function saveSoon(): void {
  unsaved++;
  // Saving copies the whole text, so a large one waits for a pause.
  const isLarge = (getState().text?.length ?? 0) > LONG;
  if (isLarge) clearTimeout(timer);
  if (isLarge || !timer) timer = setTimeout(() => void claimed.then(() => save()), isLarge ? 1000 : 200);
}

/** A tab writes only to a draft whose lock it holds. If another tab has it, this one goes on with a copy. */
export function beginDraft(id: string | undefined, isExample: boolean): void {
  current.release();
  const own = (current = { id: newId(), isExample, release: () => {} });
  const wanted = id ?? own.id;
  claimed = new Promise<void>((settle) => {
    const hold = (lock: Lock | null) => {
      if (lock) own.id = wanted;
      if (current === own && keepsDrafts() && (lock || !id)) writeTabNote({ id: own.id });
      settle();
      return lock && current === own ? new Promise<void>((release) => (own.release = release)) : undefined;
    };
    if ('locks' in navigator)
      navigator.locks.request(`xylem.draft.${wanted}`, { ifAvailable: true }, hold).catch(() => settle());
    else settle();
  });
  if (id) return;
  unsaved++;
  void claimed.then(() => save());
}

/** Keeps the text as a draft of its own, since a paste is about to replace all of it. */
export function forkDraft(): void {
  save();
  beginDraft(undefined, false);
}

export async function refreshRecent(): Promise<void> {
  if (keepsDrafts()) remember(await storedDrafts());
}

/** The draft that this tab had before a reload or, in a new tab, the latest of all. */
export async function draftToResume(): Promise<Draft | undefined> {
  // The note is read first, since opening a link writes a new one.
  const note = keepsDrafts() ? readTabNote() : undefined;
  // A database that never answers must not keep the page blank.
  await Promise.race([refreshRecent(), new Promise((resolve) => setTimeout(resolve, 5000))]);
  const recent = useRecent.getState();
  const stored = note ? recent.find(({ id }) => id === note.id) : recent[0];
  if (!note?.unsaved) return stored;
  const rescued = { ...note.unsaved, bytes: stored?.bytes };
  remember([rescued]);
  void storeDraft(rescued);
  return rescued;
}

export async function clearDrafts(): Promise<void> {
  clearTimeout(timer);
  timer = undefined;
  unsaved = 0;
  useRecent.setState([], true);
  writeTabNote(undefined);
  await deleteAllDrafts();
}

export function keepDrafts(): void {
  const differs = (state: State, before: State, keys: (keyof State)[]) =>
    keys.some((key) => state[key] !== before[key]);
  useStore.subscribe((state, before) => {
    if (state.documentId !== before.documentId) return;
    if (differs(state, before, ['pieces', 'files', 'recipe'])) current.isExample = false;
    const isMoved =
      state.selection !== before.selection && (state.text?.length ?? 0) < LONG && useRecent.getState().length > 0;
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
      saveSoon();
  });
  usePreferences.subscribe((now, before) => now.keepsDrafts && !before.keepsDrafts && saveSoon());
  // A write to the database may not outlive the page, but one to the tab's own storage does.
  const rescue = () => {
    const draft = unsaved > 0 && keepsDrafts() ? save(true) : undefined;
    if (draft && !draft.isLarge) writeTabNote({ id: draft.id, unsaved: { ...draft, bytes: undefined } });
  };
  addEventListener('pagehide', rescue);
  document.addEventListener('visibilitychange', () => document.hidden && rescue());
}

/** Stores the draft now. False if a reload would lose the document. */
export async function secureDraft(): Promise<boolean> {
  await claimed;
  const draft = draftNow();
  if (!draft) return true;
  if (!keepsDrafts() || draft.isLarge) return false;
  writeTabNote({ id: draft.id });
  return storeDraft(draft);
}
