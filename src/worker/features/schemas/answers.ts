import type { Complaint } from '../../../protocol/questions/errors.ts';
import type { SchemaJob, SchemaResult } from '../../../validation/libxml2/job.ts';
import { validate } from '../../../validation/registry.ts';
import type { SchemaFile, SchemaFinding, Validation } from '../../../validation/validator.ts';
import { hintsOf } from '../../../validation/xsd/components.ts';
import { xsd } from '../../../validation/xsd/validator.ts';
import { listed, quoted } from '../../../xml/diagnostics/diagnostic.ts';
import { schemaVerdictText } from '../../../xml/parse/verdict-text.ts';
import { draftDtd } from '../../../xml/schemas/draft-dtd.ts';
import { draftXsd } from '../../../xml/schemas/draft-xsd.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import { Helper } from '../../document/helper-worker.ts';
import { fileNameIn } from '../../document/parse-options.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { placer } from '../errors/complaints.ts';
import { SchemaTabs } from './choosing.ts';
import type { Validating } from './worker.ts';

const unloadable = () => new Error('The validator could not be loaded, or ran out of memory.');

const helper = new Helper<Validating>(
  () => new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' }),
  unloadable,
);

function engine(job: SchemaJob): Promise<SchemaResult> {
  const seconds = 20 + Math.round(job.document.length / 2 ** 20);
  return helper.run(
    (remote, allow) => {
      allow(seconds * 1000, () => new Error(`The validation was stopped after ${seconds} seconds.`));
      return remote.run(job).catch((error: Error) => Promise.reject(error.message ? error : unloadable()));
    },
    (result) => !result || result.isCut,
  );
}

function validated(snapshot: Snapshot, tabs: SchemaTabs, entries: SchemaFile[]): Promise<Validation> {
  if (snapshot.survey) throw new Error('A file above 250 MB is too large to validate against a schema.');
  return validate(snapshot.tree, entries, {
    find: tabs.find,
    uriOf: () => 'file:///~chosen.dtd',
    run: (task) => snapshot.run(task),
    libxml2: engine,
  });
}

export function validation(snapshot: Snapshot, choice: string | undefined) {
  const { tree, setup, revision } = snapshot;
  return snapshot.once('validation', [choice], async () => {
    const tabs = new SchemaTabs(setup.files);
    const chosen = choice ? tabs.find(choice) : undefined;
    const isWanted = choice !== '' && tree.verdict.wellFormed && rootOf(tree) !== undefined;
    const entries = !isWanted ? [] : chosen ? [chosen] : tabs.entriesFor(tree);
    const unmet = (isWanted && !chosen ? hintsOf(tree) : []).filter(({ location }) => !tabs.find(location)?.text);
    const notes = unmet.map(({ location, start, end }): SchemaFinding => ({
      code: 'missing-schema',
      severity: 'info',
      message: `The document names the schema ${quoted(fileNameIn(location))}, which Xylem never fetches. Add it to validate against it.`,
      start,
      end,
      location,
    }));
    const result = entries.length > 0 ? await validated(snapshot, tabs, entries) : undefined;
    const placeOf = placer(snapshot);
    const complaints = [...(result?.findings ?? []), ...notes].map(
      ({ code, severity, message, location, ...place }): Complaint => ({
        code,
        severity,
        message,
        rule: (entries.at(0)?.validator ?? xsd).standard,
        missingFile: location && fileNameIn(location),
        ...placeOf(place),
      }),
    );
    const against = listed(
      entries.map(({ name }) => name),
      'and',
    );
    return {
      revision,
      choice,
      candidates: tabs.all.map(({ name }) => name),
      against,
      valid: result?.valid,
      verdict: result && schemaVerdictText(tree.verdict.valid, tree.errorCount, against, result),
      complaints,
    };
  });
}

export function draft(snapshot: Snapshot, kind: 'dtd' | 'xsd'): Promise<string> {
  if (snapshot.survey) throw new Error('A file above 250 MB is too large to draft a schema from.');
  return snapshot.run((kind === 'dtd' ? draftDtd : draftXsd)(snapshot.tree));
}
