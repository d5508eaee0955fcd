/**
 * A session is one page's worth of state, with the worker that serves it. It is created, never global, so importing a
 * module starts nothing, and a test can have one of its own. Commands take it first, and components get it by context.
 */
import type { Endpoint } from 'comlink';
import { createContext, useContext } from 'react';
import { createStore, type StoreApi, useStore as useStoreOf } from 'zustand';
import type { State } from './state.ts';

/** The engine's thread. In the page it is a worker. */
export type EngineThread = Endpoint & Pick<Worker, 'terminate'>;

export interface Session extends StoreApi<State> {
  readonly startEngine: () => EngineThread;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export const useSession = (): Session => useContext(SessionContext)!;

export const useStore = <Value>(select: (state: State) => Value): Value => useStoreOf(useSession(), select);

/** Lets a module keep something for each session. It is made on first use. */
export function perSession<Value>(make: (session: Session) => Value): (session: Session) => Value {
  const values = new WeakMap<Session, Value>();
  return (session) => {
    if (!values.has(session)) values.set(session, make(session));
    return values.get(session)!;
  };
}

interface SideStore<Value> {
  <Part = Value>(select?: (value: Value) => Part): Part;
  readonly of: (session: Session) => StoreApi<Value>;
}

/** A small store beside the main one, for what only a few components watch. It is a hook, and `of` gives the store itself. */
export function sideStore<Value>(initial: Value): SideStore<Value> {
  const of = perSession(() => createStore<Value>(() => initial));
  const useValue = <Part>(select = (value: Value) => value as unknown as Part) => useStoreOf(of(useSession()), select);
  return Object.assign(useValue, { of });
}
