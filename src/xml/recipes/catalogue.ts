/** What a recipe is, and the fields of each step. The checker and the page's forms both read it. */
import type { CsvDialect } from '../write/csv.ts';
import type { WriteOptions } from '../write/options.ts';

interface Matching {
  readonly match: string;
}

interface Fields {
  drop: Matching & { readonly tidy?: boolean };
  'keep-only': Matching;
  unwrap: Matching;
  rename: Matching & { readonly to: string };
  'set-text': Matching & { readonly value: string };
  'replace-text': Matching & { readonly pattern: string; readonly with: string; readonly flags?: string };
  'set-attribute': Matching & { readonly name: string; readonly value: string };
  'remove-attribute': Matching & { readonly name?: string };
  'strip-namespaces': unknown;
  redact: Partial<Matching> & { readonly except?: string };
  'parse-chunk': Matching;
  validate: unknown;
  tap: Partial<Matching>;
  tee: { readonly name: string; readonly steps?: readonly Step[] };
  'by-record': Matching & { readonly steps?: readonly Step[] };
  manifold: { readonly branches: readonly (readonly Step[])[] };
  script: { readonly code: string };
  xslt: { readonly stylesheet: string; readonly parameters?: Readonly<Record<string, string>> };
}

export type StepName = keyof Fields;

export type Step<Name extends StepName = StepName> = {
  [Each in Name]: { readonly step: Each; readonly off?: boolean } & Fields[Each];
}[Name];

/** `path` is an XPath from the record. */
export type Column = readonly [heading: string, path: string];

/** The one description of a table of records. The page's Table and a recipe's CSV are both made from it. */
export interface CsvOutput extends CsvDialect {
  readonly mode: 'csv';
  readonly record: string;
  /** Paths by heading, or a list, which also keeps in place a heading that is a number or stands twice. */
  readonly columns: Readonly<Record<string, string>> | readonly Column[];
  /** What a cell holds where its path can find several nodes. By default their values are joined. */
  readonly repeats?: 'first' | 'last' | 'count' | undefined;
}

export const columnsOf = ({ columns }: Pick<CsvOutput, 'columns'>): readonly Column[] =>
  Array.isArray(columns) ? columns : Object.entries(columns as Record<string, string>);

/** The object form wherever it says the same, since it is the easier to read. */
export function columnsField(columns: readonly Column[]): CsvOutput['columns'] {
  const byHeading = Object.fromEntries(columns);
  const headings = Object.keys(byHeading);
  return columns.every(([heading], index) => heading === headings[index]) ? byHeading : columns;
}

export interface Recipe {
  readonly version: 1;
  readonly namespaces?: Readonly<Record<string, string>> | undefined;
  readonly steps: readonly Step[];
  readonly output?: WriteOptions | CsvOutput | undefined;
  /** Stylesheets and what they read, by name. */
  readonly files?: Readonly<Record<string, string>> | undefined;
}

export interface Field {
  readonly name: string;
  readonly label: string;
  readonly kind: 'path' | 'text' | 'flag' | 'code' | 'file' | 'parameters' | 'steps' | 'branches';
  readonly isOptional?: boolean;
  readonly example?: string;
}

const path = (label: string, example: string, isOptional = false): Field => ({
  name: 'match',
  label,
  kind: 'path',
  example,
  isOptional,
});
const text = (name: string, label: string, example = '', isOptional = false): Field => ({
  name,
  label,
  kind: 'text',
  example,
  isOptional,
});
const INNER_STEPS: Field = { name: 'steps', label: 'Steps', kind: 'steps', isOptional: true };

export const STEPS: Record<
  StepName,
  { readonly title: string; readonly about: string; readonly fields: readonly Field[] }
> = {
  drop: {
    title: 'Drop',
    about: 'Removes what matches',
    fields: [
      path('What to drop', '//comment()'),
      { name: 'tidy', label: 'Also remove the lines that this leaves empty', kind: 'flag', isOptional: true },
    ],
  },
  'keep-only': {
    title: 'Keep only',
    about: 'Keeps what matches, inside its ancestors',
    fields: [path('What to keep', '//item[price > 10]')],
  },
  unwrap: {
    title: 'Unwrap',
    about: 'Removes tags and keeps their content',
    fields: [path('Elements', '//span')],
  },
  rename: {
    title: 'Rename',
    about: 'Renames elements or attributes',
    fields: [path('What to rename', '//qty'), text('to', 'New name', 'count')],
  },
  'set-text': {
    title: 'Set text',
    about: 'Replaces the content of what matches',
    fields: [path('Where', '/project/version'), text('value', 'Text', '1.5.0')],
  },
  'replace-text': {
    title: 'Replace text',
    about: 'Replaces by regular expression',
    fields: [
      path('Where', '//price'),
      text('pattern', 'Regular expression', '(\\d+),(\\d+)'),
      text('with', 'Replacement', '$1.$2'),
      text('flags', 'Flags', 'i, m or s', true),
    ],
  },
  'set-attribute': {
    title: 'Set attribute',
    about: 'Adds an attribute or changes its value',
    fields: [path('Elements', '//item'), text('name', 'Attribute', 'status'), text('value', 'Value', 'new')],
  },
  'remove-attribute': {
    title: 'Remove attribute',
    about: 'Removes an attribute',
    fields: [path('Elements', '//*'), text('name', 'Attribute', 'style', true)],
  },
  'strip-namespaces': { title: 'Strip namespaces', about: 'Removes every prefix and declaration', fields: [] },
  redact: {
    title: 'Redact',
    about: 'Masks values and keeps the shape, for sharing',
    fields: [path('What to mask', 'Everything', true), { ...path('Except', 'Nothing', true), name: 'except' }],
  },
  'parse-chunk': {
    title: 'Parse chunk',
    about: 'Turns escaped XML in a text into real elements',
    fields: [path('Elements', '//payload')],
  },
  validate: { title: 'Validate', about: 'Checks the stream at this point against its DTD', fields: [] },
  tap: {
    title: 'Tap',
    about: 'Logs what passes, and changes nothing',
    fields: [path('What to log', 'Only the totals', true)],
  },
  tee: {
    title: 'Tee',
    about: 'Makes an extra output, with steps of its own',
    fields: [text('name', 'File name', 'copy.xml'), INNER_STEPS],
  },
  'by-record': {
    title: 'By record',
    about: 'Runs steps on each record as a document',
    fields: [path('Records', '/export/row'), INNER_STEPS],
  },
  manifold: {
    title: 'Manifold',
    about: 'Runs several branches and merges their results',
    fields: [{ name: 'branches', label: 'Branches', kind: 'branches' }],
  },
  script: {
    title: 'Script',
    about: 'Runs your own JavaScript in a sandbox',
    fields: [{ name: 'code', label: 'Script', kind: 'code' }],
  },
  xslt: {
    title: 'XSLT',
    about: 'Applies an XSLT 1.0 stylesheet',
    fields: [
      { name: 'stylesheet', label: 'Stylesheet', kind: 'file' },
      { name: 'parameters', label: 'Parameters', kind: 'parameters', isOptional: true },
    ],
  },
};

/** The lists of steps inside a step, each with the start of its steps' ids: "2.1" is in step 2, and "3.2.1" in branch 2 of step 3. */
export function listsIn(step: Step, id: string): { prefix: string; steps: readonly Step[] }[] {
  if (step.step === 'manifold') return step.branches.map((steps, index) => ({ prefix: `${id}.${index + 1}.`, steps }));
  return step.step === 'tee' || step.step === 'by-record' ? [{ prefix: `${id}.`, steps: step.steps ?? [] }] : [];
}

/** Every step that is switched on, at any depth. */
export function activeSteps(steps: readonly Step[], prefix = ''): { id: string; step: Step }[] {
  return steps.flatMap((step, index) => {
    const id = prefix + (index + 1);
    return step.off ? [] : [{ id, step }, ...listsIn(step, id).flatMap((list) => activeSteps(list.steps, list.prefix))];
  });
}

const LOCAL_STEPS = [
  'drop',
  'keep-only',
  'unwrap',
  'rename',
  'set-text',
  'replace-text',
  'set-attribute',
  'remove-attribute',
  'by-record',
] as const;

export type LocalStep = Step<(typeof LOCAL_STEPS)[number]>;

/** Whether a step looks at nothing but what its path leads to. Setting a declaration moves all the names below it. */
export const isLocal = (step: Step): step is LocalStep =>
  LOCAL_STEPS.some((name) => name === step.step) && !(step.step === 'set-attribute' && /^xmlns(:|$)/.test(step.name));

export const stepLabel = (id: string, { step }: Step): string => `Step ${id} (${step})`;

/** The redactions that what comes out of these steps has been through. One in a tee masks only that tee's copy. */
export function redactionsIn(steps: readonly Step[]): { id: string; step: Step<'redact'> }[] {
  const active = activeSteps(steps);
  const isInTee = (id: string) => active.some((outer) => outer.step.step === 'tee' && id.startsWith(`${outer.id}.`));
  return active.flatMap(({ id, step }) => (step.step === 'redact' && !isInTee(id) ? [{ id, step }] : []));
}

/** Whether there is such a step at any depth, even one that is switched off. */
export const mentionsStep = (steps: readonly Step[], name: StepName): boolean =>
  steps.some((step) => step.step === name || listsIn(step, '').some((list) => mentionsStep(list.steps, name)));
