import type { ExpansionLimits } from '../dtd/expansion-budget.ts';
import { absoluteUri, type Resolve } from '../dtd/external-files.ts';
import type { MakeIncluder } from './includer.ts';

export interface Limits extends ExpansionLimits {
  /** How deep elements may nest. */
  readonly depth: number;
  /** How many diagnostics are kept. The rest are counted. */
  readonly diagnostics: number;
}

export const DEFAULT_LIMITS: Limits = {
  depth: 10_000,
  diagnostics: 1000,
  expansionThreshold: 8_000_000,
  expansionFactor: 100,
};

export interface ParseOptions {
  /** Apply Namespaces in XML. Default true. */
  readonly namespaces?: boolean | undefined;
  /** Accept a well-balanced chunk: any number of elements, and text between them. */
  readonly fragment?: boolean | undefined;
  /** Validate against the DTD. `'auto'` does so only if there is a DTD, it was read whole, and it declares elements. */
  readonly validate?: boolean | 'auto' | undefined;
  readonly limits?: Partial<Limits> | undefined;
  /** The document's base URI. */
  readonly uri?: string | undefined;
  /** Supplies external DTDs and entities. Without it, nothing external is read. */
  readonly resolve?: Resolve | undefined;
  /** False leaves the external DTD subset unread, even with `resolve`. */
  readonly externalDtd?: boolean | undefined;
  /** False drops whitespace in elements that the DTD declares to hold only elements. */
  readonly ignorableWhitespace?: boolean | undefined;
  /** True treats CDATA sections as the text that they hold. */
  readonly mergeCdata?: boolean | undefined;
  readonly stopAtFirstError?: boolean | undefined;
  /** Read bytes in this encoding instead of detecting it. */
  readonly encoding?: string | undefined;
  /** @internal */
  readonly includer?: MakeIncluder | undefined;
}

const DEFAULT_URI = 'file:///document.xml';

export function settingsFrom(options: ParseOptions) {
  const limits = { ...DEFAULT_LIMITS };
  for (const [name, value] of Object.entries(options.limits ?? {}) as [keyof Limits, unknown][]) {
    if (!(name in limits))
      throw new TypeError(`There is no limit "${name}". The limits are ${Object.keys(limits).join(', ')}.`);
    if (value === undefined) continue;
    if (typeof value !== 'number' || !(value >= 0))
      throw new TypeError(`The limit "${name}" must be a number, 0 or more.`);
    limits[name] = value;
  }
  return {
    namespaces: options.namespaces ?? true,
    fragment: options.fragment ?? false,
    validate: options.validate ?? false,
    limits,
    uri: (options.uri && absoluteUri(options.uri, DEFAULT_URI)) || DEFAULT_URI,
    resolve: options.resolve,
    externalDtd: options.externalDtd ?? true,
    ignorableWhitespace: options.ignorableWhitespace ?? true,
    mergeCdata: options.mergeCdata ?? false,
    stopAtFirstError: options.stopAtFirstError ?? false,
    /** @internal */
    includer: options.includer,
  };
}

export type Settings = Readonly<ReturnType<typeof settingsFrom>>;
