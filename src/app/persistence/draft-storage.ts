import { clear, createStore, del, get, keys, set, type UseStore } from 'idb-keyval';
import { DRAFTS } from '../../protocol/engine.ts';
import type { Stored } from '../../workspace/stored-workspace.ts';
import { notify } from '../session/notices.ts';
import type { Session } from '../session/session.ts';

/** Version 1: the stored workspace, with these fields beside it. */
export interface Draft extends Stored {
  readonly version: 1;
  readonly id: string;
  readonly name: string;
  readonly savedAt: number;
  readonly bytes?: Blob | undefined;
  /** The text is in `bytes` alone. Such a draft lasts only as long as the tab. */
  readonly isLarge?: boolean;
  readonly isStreamed?: boolean | undefined;
  /** Only a draft can say this. A link or a file never does. */
  readonly allowsScripts?: boolean;
}

let database: UseStore | undefined;
let hasComplained = false;

/** Storage can be full, blocked or missing. The page goes on without it, and says so once. */
async function withStorage<Value>(
  session: Session,
  work: (store: UseStore) => Promise<Value>,
): Promise<Value | undefined> {
  try {
    return await work((database ??= createStore(...DRAFTS)));
  } catch (error) {
    const reason = (error as Error | null)?.name === 'QuotaExceededError' ? 'full' : 'blocked';
    if (!hasComplained)
      notify(session, {
        text: `Drafts cannot be saved, because this browser's storage is ${reason}. Download your work before you close the tab.`,
        isProblem: true,
      });
    hasComplained = true;
    return undefined;
  }
}

const isDraft = (value: Partial<Draft> | undefined): value is Draft =>
  value?.version === 1 && typeof value.source === 'string';

/** Each is read on its own, since all at once could be hundreds of megabytes in one task. */
export async function storedDrafts(session: Session): Promise<Draft[]> {
  const all = await withStorage(session, async (store) =>
    Promise.all((await keys(store)).map((id) => get<Partial<Draft>>(id, store))),
  );
  return (all ?? []).filter(isDraft);
}

/** Gives whether it was stored. */
export const storeDraft = async (session: Session, draft: Draft): Promise<boolean> =>
  !!(await withStorage(session, (store) => set(draft.id, draft, store).then(() => true)));
export const deleteDraft = (session: Session, id: string): Promise<unknown> =>
  withStorage(session, (store) => del(id, store));
export const deleteAllDrafts = (session: Session): Promise<unknown> => withStorage(session, clear);

const TAB_KEY = 'xylem.tab.v1';

/** What this tab had open. It holds the draft itself when the tab closed before the database had it. */
export interface TabNote {
  readonly id: string;
  readonly unsaved?: Draft | undefined;
}

export function readTabNote(): TabNote | undefined {
  try {
    return (JSON.parse(sessionStorage.getItem(TAB_KEY) ?? 'null') as TabNote | null) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writeTabNote(note: TabNote | undefined): void {
  try {
    if (note) sessionStorage.setItem(TAB_KEY, JSON.stringify(note));
    else sessionStorage.removeItem(TAB_KEY);
  } catch {
    // The database has the same draft, or one a moment older.
  }
}
