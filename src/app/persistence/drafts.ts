import { storeInWorker } from '../session/engine.ts';
import { usePreferences } from '../session/preferences.ts';
import { perSession, type Session, sideStore } from '../session/session.ts';
import { type State, workspaceOf } from '../session/state.ts';
import { type Draft, draftOf } from './draft-format.ts';
import {
  deleteAllDrafts,
  deleteDraft,
  hasOnlyHugeFiles,
  readTabNote,
  savedAtOf,
  storedDrafts,
  storeDraft,
  storePacks,
  writeTabNote,
} from './draft-storage.ts';
import { newId } from './packs.ts';

const MOST_DRAFTS = 30;
const LONG = 500_000;

/** The documents that can be brought back, newest first. Without storage they last as long as the tab. */
export const useRecent = sideStore<readonly Draft[]>([]);

const savingOf = perSession(() => ({
  /** The draft that the open document is saved to. */
  current: { id: newId(), isExample: true, release: () => {} },
  claimed: Promise.resolve() as Promise<unknown>,
  timer: undefined as ReturnType<typeof setTimeout> | undefined,
  unsaved: 0,
}));

export const currentDraftId = (session: Session): string => savingOf(session).current.id;

const keepsDrafts = () => usePreferences.getState().keepsDrafts;

function draftNow(session: Session): Draft {
  const { id, isExample } = savingOf(session).current;
  const state = session.getState();
  return { ...draftOf(workspaceOf(state), id), note: isExample ? state.note : undefined };
}

const hasText = ({ source, files }: Draft) => source !== '' || !!files;

/** An example can be opened again, and an empty document holds nothing. */
const isWorthKeeping = (draft: Draft) => draft.note === undefined && (hasText(draft) || !!draft.packIds);

/** A draft of nothing but files that are too large to store lasts only as long as the tab. */
const isStorable = (draft: Draft) => isWorthKeeping(draft) && (hasText(draft) || !hasOnlyHugeFiles(draft));

/** Saving copies every text, and the list of the files. */
function isHeavy({ files }: State): boolean {
  let size = 0;
  for (const { pieces } of files.values()) size += 500 + (pieces?.length ?? 0);
  return size > LONG;
}

function remember(session: Session, drafts: readonly Draft[], isStored = false): void {
  // Of two that are equally new, the one in memory may have bytes that were too large to store.
  const known = useRecent.of(session).getState();
  const all = (isStored ? [...known, ...drafts] : [...drafts, ...known]).toSorted((a, b) => b.savedAt - a.savedAt);
  const newest = all.filter((draft, index) => all.findIndex(({ id }) => id === draft.id) === index);
  for (const { id } of keepsDrafts() ? newest.slice(MOST_DRAFTS) : []) void deleteDraft(session, id);
  useRecent.of(session).setState(newest.slice(0, MOST_DRAFTS), true);
}

/** The worker writes a long text. A page that is about to go cannot wait for it. */
async function store(session: Session, draft: Draft, isLeaving: boolean): Promise<boolean> {
  const record = { ...draft, packs: undefined };
  const isStored =
    (!isLeaving && draft.source.length > LONG && (await storeInWorker(session, record))) ||
    (await storeDraft(session, draft));
  return isStored && storePacks(session, draft);
}

function save(session: Session, isLeaving = false): Draft | undefined {
  const saving = savingOf(session);
  clearTimeout(saving.timer);
  saving.timer = undefined;
  const draft = draftNow(session);
  const changes = saving.unsaved;
  if (isWorthKeeping(draft)) remember(session, [draft]);
  if (keepsDrafts()) writeTabNote({ id: draft.id });
  if (keepsDrafts() && isStorable(draft))
    void store(session, draft, isLeaving).then(() => (saving.unsaved -= Math.min(saving.unsaved, changes)));
  return isWorthKeeping(draft) ? draft : undefined;
}

/** Saves the open document before another takes its place. */
export const setAside = (session: Session): Draft | undefined => save(session);

function saveSoon(session: Session): void {
  const saving = savingOf(session);
  saving.unsaved++;
  // A heavy draft waits for a pause.
  const isLarge = isHeavy(session.getState());
  if (isLarge) clearTimeout(saving.timer);
  if (isLarge || !saving.timer)
    saving.timer = setTimeout(() => void saving.claimed.then(() => save(session)), isLarge ? 1000 : 200);
}

/**
 * A tab writes only to a draft whose lock it holds. If another tab has it, or has changed it since this one read it, this
 * one goes on with a copy.
 */
export function beginDraft(session: Session, resumed: Draft | undefined, isExample: boolean): void {
  const saving = savingOf(session);
  saving.current.release();
  const own = (saving.current = { id: newId(), isExample, release: () => {} });
  const id = resumed?.id;
  const wanted = id ?? own.id;
  saving.claimed = new Promise<void>((settle) => {
    const hold = async (lock: Lock | null) => {
      const isOurs = !!lock && !(resumed && keepsDrafts() && (await savedAtOf(session, wanted)) > resumed.savedAt);
      if (isOurs) own.id = wanted;
      if (saving.current === own && keepsDrafts() && (isOurs || !id)) writeTabNote({ id: own.id });
      settle();
      if (isOurs && saving.current === own) await new Promise<void>((release) => (own.release = release));
    };
    if (globalThis.navigator?.locks)
      navigator.locks.request(`xylem.draft.${wanted}`, { ifAvailable: true }, hold).catch(() => settle());
    else settle();
  });
  if (id) return;
  saving.unsaved++;
  void saving.claimed.then(() => save(session));
}

/** Keeps the workspace as a draft of its own, since a text is about to be replaced or removed. */
export function forkDraft(session: Session): void {
  save(session);
  beginDraft(session, undefined, false);
}

export async function refreshRecent(session: Session): Promise<void> {
  if (keepsDrafts()) remember(session, await storedDrafts(session), true);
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
  const all = recent.flatMap((draft) => [...(draft.packs ?? [])]);
  const packs = new Map(all.filter(([id]) => note.unsaved!.packIds?.includes(id)));
  const rescued = { ...note.unsaved, bytes: stored?.bytes, packs };
  if (isStorable(rescued)) {
    remember(session, [rescued]);
    void storeDraft(session, rescued);
  }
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
    if (state.workspaceId !== before.workspaceId) return;
    const isQueryWritten = state.query.text !== before.query.text && state.query.reading === 'xquery';
    if (isQueryWritten || differs(state, before, ['files', 'recipe'])) saving.current.isExample = false;
    const isMoved =
      state.selection !== before.selection && useRecent.of(session).getState().length > 0 && !isHeavy(state);
    if (
      isMoved ||
      differs(state, before, ['file', 'files', 'settings', 'output', 'recipe', 'hasForeignScripts', 'view', 'query'])
    )
      saveSoon(session);
  });
  usePreferences.subscribe((now, before) => now.keepsDrafts && !before.keepsDrafts && saveSoon(session));
  // A write to the database may not outlive the page, but one to the tab's own storage does.
  const rescue = () => {
    if (!keepsDrafts() || session.getState().workspaceId === 0) return;
    const draft = draftNow(session);
    if (isStorable(draft) && saving.unsaved === 0) return;
    save(session, true);
    writeTabNote({ id: draft.id, unsaved: { ...draft, savedAt: Date.now(), bytes: undefined, packs: undefined } });
  };
  addEventListener('pagehide', rescue);
  document.addEventListener('visibilitychange', () => document.hidden && rescue());
}

/** Stores the draft now. False if a reload would lose the document. */
export async function secureDraft(session: Session): Promise<boolean> {
  const saving = savingOf(session);
  await saving.claimed;
  const draft = draftNow(session);
  if (!isWorthKeeping(draft)) return true;
  if (!keepsDrafts() || !isStorable(draft)) return false;
  writeTabNote({ id: draft.id });
  return store(session, draft, true);
}
