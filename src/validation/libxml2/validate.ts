/** A document against a schema: the files are gathered and checked here, and another engine does the validating. */
import { quoted } from '../../xml/diagnostics/diagnostic.ts';
import { applyEdits, type Edit } from '../../xml/text/edits.ts';
import { NodeKind } from '../../xml/tree/node-table.ts';
import { complete, type Tree } from '../../xml/tree/tree.ts';
import { render } from '../../xml/write/render.ts';
import { chunksOf } from '../../xml/write/rendering.ts';
import { basesIn } from '../links.ts';
import {
  errorAt,
  malformationsIn,
  type SchemaFile,
  type SchemaFinding,
  type Validation,
  type ValidationHost,
  type Validator,
} from '../validator.ts';
import type { SchemaJob } from './job.ts';
import { Locator, type Reported } from './locating.ts';

function faultsIn(file: SchemaFile, wanted: Validator): SchemaFinding[] {
  const { name, validator } = file;
  const unsupported = validator?.unsupported?.(file);
  if (unsupported) return [unsupported];
  const broken = malformationsIn(file);
  if (broken.length > 0 || validator === wanted) return broken;
  return [errorAt('faulty-schema', `${quoted(name)} is not ${wanted.noun}.`, { start: 0, end: 0 }, name)];
}

function hasUnreadReference({ nodes }: Tree): boolean {
  for (let node = 0; node < nodes.count; node++) if (nodes.kind(node) === NodeKind.Reference) return true;
  return false;
}

/** The document with its entities and defaults written out, so that the engine needs no other file for it. */
function standingAlone(tree: Tree): string {
  if (!tree.reading.dtd) return tree.source.text;
  const options = { entities: 'expand', defaultAttributes: true, encoding: 'utf-8' } as const;
  return [...chunksOf(complete(render(tree, options)))].join('');
}

/** `joining` is the text of a schema that brings in all the entries, where there are several. It names them from 1. */
export async function validateWithLibxml2(
  kind: SchemaJob['kind'],
  tree: Tree,
  entries: readonly SchemaFile[],
  { find, libxml2 }: ValidationHost,
  joining?: string,
): Promise<Validation> {
  const texts = joining === undefined ? [] : [joining];
  const offset = texts.length;
  const files = [...entries];
  const findings: SchemaFinding[] = [];
  for (const file of files) {
    findings.push(...faultsIn(file, entries[0].validator!));
    const edits = file.dependencies.flatMap(({ location, start, end }): Edit[] => {
      const found = find(location, file);
      if (!found)
        findings.push({
          ...errorAt(
            'missing-schema',
            `${quoted(location)} is missing. Xylem never fetches a file.`,
            { start, end },
            file.name,
          ),
          location,
        });
      if (found && !files.includes(found)) files.push(found);
      return found && file.text[start] !== '<' && file.text[start] !== '&'
        ? [{ start, end, text: String(files.indexOf(found) + offset) }]
        : [];
    });
    texts.push(applyEdits(file.text, [...edits, ...basesIn(file).map((span) => ({ ...span, text: '' }))]));
  }
  const unread = tree.verdict.diagnostics.find(
    ({ code }) => code === 'unknown-entity' || (code === 'unread-external' && hasUnreadReference(tree)),
  );
  if (unread)
    findings.push({
      ...errorAt('missing-schema', 'An entity has not been read, so what the document holds is not known.', unread),
      severity: 'warning',
    });
  if (findings.length > 0) return { valid: undefined, findings };

  const { faults, errors, isCut } = await libxml2({
    kind,
    document: standingAlone(tree),
    files: texts,
  });
  const locators = new Map(files.map((file) => [file, new Locator(file.tree)]));
  const severityOf = ({ level }: Reported) => (level > 1 ? 'error' : 'warning');
  for (const fault of faults) {
    const file = files[Number(fault.file) - offset] ?? files[0];
    findings.push({
      code: 'faulty-schema',
      severity: severityOf(fault),
      file: file.name,
      ...locators.get(file)!.place(fault),
    });
  }
  if (findings.some(({ severity }) => severity === 'error')) return { valid: undefined, findings };
  const locator = new Locator(tree);
  const placed = errors.map((each): SchemaFinding => ({
    code: 'schema-violation',
    severity: severityOf(each),
    ...locator.place(each),
  }));
  const distinct = new Map(placed.map((each) => [`${each.start} ${each.message}`, each]));
  return {
    valid: errors.every(({ level }) => level < 2),
    findings: [...findings, ...[...distinct.values()].toSorted((a, b) => a.start - b.start)],
    isCut,
  };
}
