/** Version 1 of what links, drafts and workspace files hold. Fields may be added to it, and never changed. */
import * as v from 'valibot';
import { DIGEST_NAMES } from '../protocol/questions/output.ts';
import { hasJoint } from '../xml/recipes/step-ids.ts';
import { MODES } from '../xml/write/options.ts';
import { unusedPath } from './paths.ts';
import { type OpenedRecipe, openedRecipe } from './recipe-file.ts';
import { BLANK, LAYOUTS, type Workspace } from './workspace.ts';

/** Whatever is missing or makes no sense is left at its default, so that the document itself always opens. */
const lenient = <Schema extends v.GenericSchema>(schema: Schema) => v.fallback(v.optional(schema), undefined);

const flag = lenient(v.boolean());
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const names = lenient(v.array(v.string()));
const quote = lenient(v.picklist(['"', "'"]));
const oneOf = <const Options extends v.PicklistOptions>(options: Options) => lenient(v.picklist(options));

const Stored = v.object({
  source: v.string(),
  name: lenient(v.string()),
  encoding: lenient(v.string()),
  files: lenient(
    v.array(
      v.object({ name: v.string(), text: v.string(), encoding: lenient(v.pipe(v.string(), v.check(isKnownEncoding))) }),
    ),
  ),
  lastDocument: lenient(v.string()),
  schemaOrder: names,
  options: lenient(
    v.object({
      namespaces: flag,
      fragment: flag,
      validate: flag,
      externalDtd: flag,
      xinclude: flag,
      ignorableWhitespace: flag,
      mergeCdata: flag,
      stopAtFirstError: flag,
      literalElements: names,
      literalForm: oneOf(['cdata', 'escaped']),
      standIns: lenient(v.record(v.string(), v.string())),
    }),
  ),
  output: lenient(
    v.object({
      mode: oneOf(MODES),
      indent: lenient(v.union([v.pipe(count, v.maxValue(16)), v.literal('\t')])),
      lineEnd: oneOf(['lf', 'crlf']),
      finalNewline: flag,
      keepBlankLines: flag,
      wrapAttributes: lenient(count),
      sortAttributes: flag,
      quote,
      declarationQuote: quote,
      dtdQuote: quote,
      emptyElements: oneOf(['compact', 'spaced', 'paired']),
      comments: flag,
      cdata: oneOf(['keep', 'escape']),
      entities: oneOf(['keep', 'expand']),
      defaultAttributes: flag,
      declaration: flag,
      indentDtd: flag,
      attlists: oneOf(['merged', 'aligned']),
      encoding: lenient(v.string()),
      characterReferences: oneOf(['hex', 'decimal']),
      inclusivePrefixes: names,
      arrays: names,
      typedValues: flag,
      prefixes: flag,
    }),
  ),
  recipe: v.optional(v.unknown()),
  view: lenient(
    v.object({
      layout: oneOf(LAYOUTS),
      panes: names,
      stream: oneOf(['markup', 'events']),
      hiddenTokens: names,
      hiddenNodes: names,
      outputsElement: flag,
      previews: flag,
      digest: oneOf(DIGEST_NAMES),
      canonicalMethod: oneOf(['c14n', 'exc-c14n']),
      joint: lenient(v.string()),
      schema: lenient(v.string()),
      schemaMustFit: flag,
      phase: lenient(v.string()),
      compare: lenient(v.object({ file: v.string(), comments: flag, ignoresOrder: flag, key: lenient(v.string()) })),
      tree: oneOf(['outline', 'diagram', 'structure', 'table']),
      onlyMatches: flag,
      table: lenient(
        v.object({
          record: lenient(v.string()),
          columns: names,
          sort: lenient(v.object({ column: v.string(), isDescending: v.boolean() })),
          repeats: oneOf(['first', 'last', 'count']),
          guardsFormulas: flag,
          delimiter: oneOf([',', ';']),
          byteOrderMark: flag,
        }),
      ),
    }),
  ),
  query: lenient(
    v.object({
      text: lenient(v.string()),
      reading: oneOf(['text', 'xpath', 'xquery', 'bookmark']),
      bindings: lenient(v.array(v.tuple([v.string(), v.string()]))),
    }),
  ),
  selection: lenient(v.object({ start: count, end: count })),
});

export type Stored = v.InferOutput<typeof Stored>;

/** The fields that are set and differ from their defaults, or nothing if none does. */
function changed<Fields extends object>(
  fields: Fields | undefined,
  defaults: object = {},
): Partial<Fields> | undefined {
  const entries = Object.entries(fields ?? {}).filter(
    ([key, value]) => value !== undefined && JSON.stringify(value) !== JSON.stringify(defaults[key as keyof object]),
  );
  return entries.length > 0 ? (Object.fromEntries(entries) as Partial<Fields>) : undefined;
}

export function toStored({
  name,
  text = '',
  origin,
  files,
  lastDocument,
  schemaOrder,
  settings,
  output,
  recipe,
  view,
  query,
  selection,
}: Workspace): Stored {
  const texts = files.flatMap((file) =>
    file.text === undefined ? [] : { name: file.name, text: file.text, encoding: file.origin?.encoding },
  );
  const rest = changed({
    name: name === BLANK.name ? undefined : name,
    encoding: origin?.encoding,
    files: texts.length > 0 ? texts : undefined,
    lastDocument: lastDocument === name ? undefined : lastDocument,
    schemaOrder: schemaOrder && schemaOrder.length > 1 ? schemaOrder : undefined,
    options: changed(settings, BLANK.settings),
    output: changed(output),
    recipe: recipe.steps.length > 0 || recipe.output ? recipe : undefined,
    view: changed(view, BLANK.view),
    query: changed(query, BLANK.query),
    selection: selection && { start: selection.start, end: selection.end },
  });
  return { source: text, ...rest } as Stored;
}

function isKnownEncoding(name: string): boolean {
  try {
    return /^utf-32[lb]e$/.test(name) || !!new TextDecoder(name);
  } catch {
    return false;
  }
}

export interface Opened extends Workspace {
  /** Why the recipe was left out, if it was. */
  readonly recipeFault?: string;
}

function recipeIn(data: unknown): OpenedRecipe & Pick<Opened, 'recipeFault'> {
  const none = { recipe: BLANK.recipe, hasForeignScripts: false, files: [] };
  try {
    return data === undefined ? none : openedRecipe(data);
  } catch (error) {
    return { ...none, recipeFault: (error as Error).message };
  }
}

/** Undefined if the data holds no document. */
export function fromStored(data: unknown, bytes?: Blob): Opened | undefined {
  const parsed = v.safeParse(Stored, data);
  if (!parsed.success) return undefined;
  const { source, name, encoding, files = [], options, output, view, query, selection } = parsed.output;
  const { lastDocument, schemaOrder } = parsed.output;
  const opened = recipeIn(parsed.output.recipe);
  const texts = files.map((file) => ({
    name: file.name,
    text: file.text,
    ...(file.encoding && { origin: { encoding: file.encoding } }),
  }));
  const others = new Map([...opened.files, ...texts].map((file) => [file.name, file]));
  const joint = view?.joint && hasJoint(opened.recipe, view.joint) ? view.joint : undefined;
  return {
    ...opened,
    // A file beside the document could have its name. The steps and the view know that file by it, so the document gives way.
    name: unusedPath(name || BLANK.name, others),
    text: source,
    origin: encoding && isKnownEncoding(encoding) ? { encoding, bytes } : undefined,
    files: [...others.values()],
    archives: [],
    ...changed({ lastDocument, schemaOrder }),
    settings: { ...BLANK.settings, ...changed(options) },
    output: changed(output) ?? opened.output ?? {},
    view: { ...BLANK.view, ...changed({ ...view, joint }) } as Workspace['view'],
    query: { ...BLANK.query, ...changed(query) },
    selection: selection && selection.start <= selection.end && selection.end <= source.length ? selection : undefined,
  };
}
