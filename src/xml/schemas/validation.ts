/** A document against a schema: the files are gathered and checked here, and another engine does the validating. */
import { type Diagnostic, quoted } from '../diagnostics/diagnostic.ts';
import { applyEdits, type Edit, type Span } from '../text/edits.ts';
import { escapeAttribute } from '../text/escapes.ts';
import { NodeKind } from '../tree/node-table.ts';
import { complete, type Tree } from '../tree/tree.ts';
import { render } from '../write/render.ts';
import { chunksOf } from '../write/rendering.ts';
import { Locator, type Reported } from './locating.ts';
import { type SchemaFile, XSD_NAMESPACE } from './schema-files.ts';

export interface SchemaFinding extends Span, Pick<Diagnostic, 'severity' | 'message'> {
  readonly code: 'schema-violation' | 'faulty-schema' | 'missing-schema' | 'newer-schema';
  /** The schema that it is in, if it is not in the document. */
  readonly file?: string | undefined;
  /** For a missing file: what it is called. */
  readonly location?: string | undefined;
}

export interface Validation {
  /** Undefined if the schema could not be used. */
  readonly valid: boolean | undefined;
  readonly findings: SchemaFinding[];
  /** The engine stopped at its limit of errors. */
  readonly isCut?: boolean;
}

export interface SchemaJob {
  readonly kind: 'xsd' | 'rng';
  readonly document: string;
  /** The first is the schema. They name each other by their index, so that the engine has no path to resolve. */
  readonly files: readonly string[];
}

export interface SchemaResult {
  /** Of the schema. With any error here, the document was not looked at. */
  readonly faults: Reported[];
  readonly errors: Reported[];
  readonly isCut: boolean;
}

/** The file that one names, or undefined if it is not there. It gives the same object for the same file. */
export type FindSchema = (location: string, from: SchemaFile) => SchemaFile | undefined;

const error = (code: SchemaFinding['code'], message: string, { start, end }: Span, file?: string): SchemaFinding => ({
  code,
  severity: 'error',
  message,
  start,
  end,
  file,
});

function faultsIn({ name, kind, tree, newer }: SchemaFile, wanted: SchemaFile['kind']): SchemaFinding[] {
  const top = { start: 0, end: 0 };
  if (kind === 'rnc')
    return [
      error(
        'faulty-schema',
        'This is the compact syntax of RELAX NG. Xylem reads its XML syntax, which `trang` can make of it.',
        top,
        name,
      ),
    ];
  const broken = tree.verdict.diagnostics.filter(({ severity }) => severity === 'error');
  if (broken.length > 0) return broken.map((each) => error('faulty-schema', each.message, each, name));
  if (!kind || kind !== wanted)
    return [
      error(
        'faulty-schema',
        `${quoted(name)} is not ${wanted === 'rng' ? 'a RELAX NG grammar' : wanted ? 'an XSD schema' : 'an XSD schema, a RELAX NG grammar or a DTD'}.`,
        top,
        name,
      ),
    ];
  return newer
    ? [error('newer-schema', `${quoted(newer.what)} needs XSD 1.1, and Xylem validates with XSD 1.0.`, newer, name)]
    : [];
}

function hasUnreadReference({ nodes }: Tree): boolean {
  for (let node = 0; node < nodes.count; node++) if (nodes.kind(node) === NodeKind.Reference) return true;
  return false;
}

/** Several schemas, each for a namespace of its own, as one. */
function joined(entries: readonly SchemaFile[]): string {
  const links = entries.map(({ targetNamespace }, index) =>
    targetNamespace
      ? `<import namespace="${escapeAttribute(targetNamespace)}" schemaLocation="${index + 1}"/>`
      : `<include schemaLocation="${index + 1}"/>`,
  );
  return `<schema xmlns="${XSD_NAMESPACE}">${links.join('')}</schema>`;
}

/** The document with its entities and defaults written out, so that the engine needs no other file for it. */
function standingAlone(tree: Tree): string {
  if (!tree.reading.dtd) return tree.source.text;
  const options = { entities: 'expand', defaultAttributes: true, encoding: 'utf-8' } as const;
  return [...chunksOf(complete(render(tree, options)))].join('');
}

export async function validate(
  tree: Tree,
  entries: readonly SchemaFile[],
  find: FindSchema,
  engine: (job: SchemaJob) => Promise<SchemaResult>,
): Promise<Validation> {
  const { kind } = entries[0];
  const offset = entries.length > 1 ? 1 : 0;
  const files = [...entries];
  const texts = offset ? [joined(entries)] : [];
  const findings: SchemaFinding[] = [];
  for (const file of files) {
    findings.push(...faultsIn(file, kind));
    const edits = file.mentions.flatMap(({ location, start, end }): Edit[] => {
      const found = find(location, file);
      if (!found)
        findings.push({
          ...error(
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
    texts.push(applyEdits(file.text, [...edits, ...file.bases.map((span) => ({ ...span, text: '' }))]));
  }
  const unread = tree.verdict.diagnostics.find(
    ({ code }) => code === 'unknown-entity' || (code === 'unread-external' && hasUnreadReference(tree)),
  );
  if (unread)
    findings.push({
      ...error('missing-schema', 'An entity has not been read, so what the document holds is not known.', unread),
      severity: 'warning',
    });
  if (findings.length > 0) return { valid: undefined, findings };

  const { faults, errors, isCut } = await engine({
    kind: kind as SchemaJob['kind'],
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
