import type { SchemaChoice } from '../../protocol/questions/errors.ts';
import { isSchemaName } from '../../workspace/file-kinds.ts';
import { baseName, isInFolder } from '../../workspace/paths.ts';
import { download, withExtension } from '../persistence/download.ts';
import type { Span } from '../../xml/text/edits.ts';
import { ask } from './engine.ts';
import { chooseFile } from './files/choosing.ts';
import { createFile } from './files/managing.ts';
import { follow } from './fresh-answer.ts';
import { attempt, notify } from './notices.ts';
import type { Session } from './session.ts';
import type { State } from './state.ts';
import { setView } from './view.ts';

const mayValidate = ({ files, summary }: State) => files.size > 1 || !!summary?.namesSchema || !!summary?.isSigned;

export const mayHaveGrammar = ({ files, summary }: State): boolean => files.size > 1 || summary?.valid !== undefined;

export const schemaChoiceOf = ({ view, secret }: State): SchemaChoice => ({
  schema: view.schema,
  schemaMustFit: view.schemaMustFit,
  phase: view.phase,
  secret,
});

/** Whether the verdict is yet to hear from a schema. */
export function isValidating(state: State): boolean {
  const { summary, validation } = state;
  return (
    !!summary?.length &&
    mayValidate(state) &&
    (validation?.revision !== summary.revision ||
      JSON.stringify(validation.choice) !== JSON.stringify(schemaChoiceOf(state)))
  );
}

export function followValidation(session: Session): void {
  follow(
    session,
    'validation',
    ['view', 'secret'],
    (state) => (state.summary?.length && mayValidate(state) ? [schemaChoiceOf(state)] : undefined),
    (reply) => {
      if (reply?.status !== 'failed') return session.setState({ validation: reply?.value });
      const { validation, summary, files } = session.getState();
      const verdict = `${summary!.verdict}. Not validated: ${reply.failure.message}`;
      const candidates = validation?.candidates ?? [...files.keys()].filter(isSchemaName);
      session.setState({
        validation: {
          revision: reply.revision,
          choice: schemaChoiceOf(session.getState()),
          candidates,
          against: '',
          valid: undefined,
          verdict,
          unused: '',
          unusedPaths: [],
          hasCaveat: true,
          ruleSets: [],
          phases: [],
          findings: [],
          pathsRead: [],
        },
      });
    },
  );
}

/** While a DTD or a schema is chosen, keeps the errors of a document that uses it in view. */
export function followDependent(session: Session): void {
  const isUsed = ({ file, files, view, summary }: State) =>
    files.size > 1 && (isSchemaName(file.path) || view.schema === file.path || !!summary?.isPart);
  follow(
    session,
    'dependent',
    ['view', 'secret'],
    (state) => (isUsed(state) ? [state.lastDocument, schemaChoiceOf(state)] : undefined),
    (reply) => session.setState({ dependent: reply?.status === 'answered' ? reply.value : undefined }),
  );
}

/** Adds a draft as a file, and validates against it from then on. */
export function draftSchema(session: Session, kind: 'dtd' | 'xsd'): void {
  attempt(session, 'Nothing was drafted.', async () => {
    const text = await ask(session, 'draft', kind);
    if (text === undefined) return;
    const { file, archives } = session.getState();
    // An archive must not gain a file that was not asked for.
    const beside = archives.some(([folder]) => isInFolder(file.path, folder)) ? baseName(file.path) : file.path;
    const path = createFile(session, withExtension(beside, `.${kind}`), text);
    setView(session, { schema: path });
    notify(session, {
      text: `${path} was added to the files.`,
      action: { label: 'Show it', run: () => chooseFile(session, path) },
    });
  });
}

export function downloadRuleReport(session: Session, rules: string): void {
  attempt(session, 'There is no report.', async () => {
    const state = session.getState();
    const report = await ask(session, 'ruleReport', schemaChoiceOf(state), rules);
    if (report === undefined) throw new Error('The document changed in the meantime.');
    download(withExtension(baseName(state.file.path), '.svrl'), new Blob([report]));
  });
}

export const hasGrammars = ({ files }: State): boolean =>
  [...files.keys()].some((path) => /\.(xsd|rng|dtd)$/i.test(path));

/** Adds a document that the schema allows, and shows it. */
export function createFromSchema(session: Session, schema: string, root: string, isFull: boolean): void {
  attempt(session, 'No document was made.', async () => {
    const sample = await ask(session, 'sample', schema, root, isFull);
    if (!sample) throw new Error('The files changed in the meantime.');
    chooseFile(session, createFile(session, `${root.replace(':', '-')}.xml`, sample.text));
    if (sample.unsatisfied.length > 0)
      notify(session, { text: sample.unsatisfied.slice(0, 5).join(' '), isProblem: true });
  });
}

const NO_SPANS: readonly Span[] = [];

/** What valid signatures cover. A text that has changed since has nothing marked. */
export const signedSpansOf = ({ validation, revision }: State): readonly Span[] =>
  (validation?.revision === revision && validation.signatures?.signed) || NO_SPANS;
