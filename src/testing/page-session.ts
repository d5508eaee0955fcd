import { expose } from 'comlink';
import { expect, onTestFinished, vi } from 'vitest';
import { outputRequest, outputStateOf } from '../app/panes/output/request.ts';
import { createSession } from '../app/session/create-session.ts';
import { ask } from '../app/session/engine.ts';
import { chooseFile } from '../app/session/files/choosing.ts';
import { useVerdicts } from '../app/session/files/sweeps.ts';
import { useNotices } from '../app/session/notices.ts';
import { openFiles, openWorkspace } from '../app/session/opening.ts';
import { usePreferences } from '../app/session/preferences.ts';
import { isValidating } from '../app/session/validation.ts';
import { inParts } from '../protocol/long-texts.ts';
import { OpenWorkspace } from '../worker/document/open-workspace.ts';

/** A thread's stand-in: the same object in this thread, behind a real message channel. */
function threadWith(api, wrapped = (port) => port) {
  const { port1, port2 } = new MessageChannel();
  expose(api, wrapped(port2));
  return Object.assign(port1, { terminate: () => port1.close() });
}

const lazily =
  (load, name) =>
  async (...given) =>
    (await load())[name](...given);

/** What the workers for libxml2, for Schematron and for the pipeline expose. */
const HELPERS = {
  run: lazily(() => import('../addons/schemas.ts'), 'runSchemaJob'),
  async runRules(document, job) {
    const [{ runRules }, { treeOfSent }] = await Promise.all([
      import('../addons/schematron.ts'),
      import('../worker/document/helper-tree.ts'),
    ]);
    return runRules(treeOfSent(document), job);
  },
  runJob: lazily(() => import('../worker/features/pipeline/job.ts'), 'runJob'),
};

function InThreadWorker() {
  return threadWith(HELPERS);
}

/** Files as a drop gives them, from their contents by path. */
export const picked = (contents) =>
  Object.entries(contents).map(([path, content]) => ({ path, file: new File([content], path.replace(/.*\//, '')) }));

/** Waits until the value passes the matcher that follows. */
export const eventually = (read) => expect.poll(read, { timeout: 60_000, interval: 10 });

/** The page without a browser: a session whose engine runs in the same thread. */
export async function openPage(workspace = { text: '<example/>' }) {
  // There is no database here, so Recent lasts as long as the session, as it does for a user who keeps no drafts.
  usePreferences.setState({ keepsDrafts: false });
  vi.stubGlobal('Worker', InThreadWorker);
  const thread = threadWith(new OpenWorkspace(), inParts);
  // A session that is left waiting when its test ends will ask for a new engine. It gets the same closed one.
  onTestFinished(thread.terminate);
  const session = createSession(() => thread);
  /** Resolves to the state once it passes the test. */
  const until = (holds) =>
    new Promise((resolve) => {
      const look = () => holds(session.getState()) && (stop(), resolve(session.getState()));
      const stop = session.subscribe(look);
      look();
    });
  const settled = () => until((state) => state.summary?.revision === state.revision && !isValidating(state));
  /** Does something that makes a new revision, and waits for its verdict. */
  const after = async (action) => {
    const before = session.getState().revision;
    await action();
    await until(({ revision }) => revision > before);
    return settled();
  };
  await after(() => openWorkspace(session, workspace));
  return {
    session,
    until,
    settled,
    after,
    drop: (contents) => after(() => openFiles(session, picked(contents))),
    choose: (path) => after(() => chooseFile(session, path)),
    notices: () => useNotices.of(session).getState(),
    text: () => session.getState().file.pieces?.text,
    /** The text in Output, or undefined while there is none. */
    output: () => ask(session, 'outputText', outputRequest(outputStateOf(session.getState()))).catch(() => undefined),
    paths: () => [...session.getState().files.keys()].toSorted(),
    /** What the status bar says. */
    verdict: () => session.getState().validation?.verdict ?? session.getState().summary?.verdict,
    /** The marks of the Files list, once all are known. */
    async marks() {
      await settled();
      await eventually(() => useVerdicts.of(session).getState().remaining).toBe(0);
      const { results } = useVerdicts.of(session).getState();
      return Object.fromEntries(
        Array.from(results, ([path, { tone, errors }]) => [path, tone === 'bad' ? errors : tone]),
      );
    },
  };
}
