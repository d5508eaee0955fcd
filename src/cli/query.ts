import { parseArgs } from 'node:util';
import { suppliedBy, withSupply } from '../validation/supply.ts';
import { Resolver } from '../workspace/resolver.ts';
import type { Tree } from '../xml/tree/tree.ts';
import type { Item } from '../xml/xpath/model.ts';
import { filesBelow, rootForDocument } from './disk.ts';
import { isBinary } from '../xml/diagnostics/diagnostic.ts';
import { treeOf } from '../xml/document.ts';
import { parse, type XmlDocument } from '../xml/index.ts';
import { bindingsOf } from '../xml/xpath/bindings.ts';
import { Compiler } from '../xml/xpath/evaluate.ts';
import { explainEmpty } from '../xml/xpath/explain.ts';
import { Navigator } from '../xml/xpath/navigator.ts';
import { resultText } from '../xml/xpath/result-text.ts';
import { parseXPath, XPathError } from '../xml/xpath/syntax.ts';
import { isNodeSet, toText } from '../xml/xpath/values.ts';
import { displayName, readWhole, reportUnreadable } from './files.ts';
import { type InputFile, inputsFor, summaryLine } from './inputs.ts';
import { withFileCount } from './progress.ts';
import { PATH_FLAGS } from './reading-flags.ts';
import { describeAll, errorsOf } from './report.ts';
import { harmless, print, tell, tellLines, UsageError } from './terminal.ts';
import { noteUnfollowedIncludes } from './xinclude.ts';

function binding(flag: string): [string, string] {
  const [, prefix, uri] = /^([^=:\s]+)=(.+)$/s.exec(flag) ?? [];
  if (!prefix) throw new UsageError(`--ns takes prefix=uri, not "${flag}".`);
  return [prefix, uri];
}

/** A namespace that no node can be in, since XML forbids this character. */
const NO_NAMESPACE_MATCHES = '\0';

/** Returns whether there was any. */
async function printLines(lead: string, lines: Iterable<string>): Promise<boolean> {
  let [pending, hasAny] = ['', false];
  for (const line of lines) {
    hasAny = true;
    if ((pending += `${lead}${line}\n`).length < 1 << 16) continue;
    await print(pending);
    pending = '';
  }
  await print(pending);
  return hasAny;
}

function* textsOf(navigator: Navigator, found: readonly (Item | string)[]): Generator<string> {
  for (const each of found) yield typeof each === 'string' ? each : resultText(navigator, each);
}

/** One expression over one document after another. */
class Search {
  /** Undefined for XPath 3.1. */
  private readonly expression;
  private readonly everBound = new Set<string>();
  private readonly unbound = new Map<string, XPathError>();

  constructor(
    private readonly xpath: string,
    private readonly given: readonly [string, string][],
    private readonly isOfSeveral: boolean,
    private readonly flags: { readonly xpath: string; readonly root?: string | undefined },
  ) {
    this.expression = flags.xpath === '1.0' ? parseXPath(xpath) : undefined;
  }

  /** `doc()` reads what the document itself could name. */
  private async evaluateAs31({ name, isEntry }: InputFile, tree: Tree, namespaces: ReadonlyMap<string, string>) {
    const { evaluate31 } = await import('../addons/xpath31.ts');
    const resolver = new Resolver(filesBelow(rootForDocument(name, this.flags.root)));
    const { found, error } = await withSupply(
      (wanted) => (isEntry ? { reason: 'the document is in an archive' } : suppliedBy(resolver, wanted)),
      (supply) => evaluate31(tree, this.xpath, namespaces, supply),
    );
    if (error) throw new XPathError(error.message, error.start, error.end);
    return found;
  }

  /** Among several documents, a prefix that one does not declare matches nothing in it. */
  private async evaluate(input: InputFile, navigator: Navigator, namespaces: Map<string, string>) {
    for (const prefix of namespaces.keys()) this.everBound.add(prefix);
    for (;;) {
      try {
        if (!this.expression) return await this.evaluateAs31(input, navigator.tree, namespaces);
        const value = new Compiler(navigator, { namespaces }).evaluate(this.expression);
        return isNodeSet(value) ? value : [toText(navigator, value)];
      } catch (error) {
        if (!(error instanceof XPathError) || !this.isOfSeveral) throw error;
        const prefix = /^([\p{L}_][\p{L}\p{N}_.-]*):(?!:)/u.exec(this.xpath.slice(error.start))?.[1];
        if (!prefix || namespaces.has(prefix)) throw error;
        this.unbound.set(prefix, error);
        namespaces.set(prefix, NO_NAMESPACE_MATCHES);
      }
    }
  }

  /** Returns whether there was a result. */
  async printResults(input: InputFile, document: XmlDocument): Promise<boolean> {
    const navigator = Navigator.of(treeOf(document));
    const namespaces = new Map([...bindingsOf(navigator.tree), ...this.given]);
    const found = await this.evaluate(input, navigator, namespaces);
    if (await printLines(this.isOfSeveral ? `${displayName(input.name)}:` : '', textsOf(navigator, found))) return true;
    const why = this.isOfSeveral || !this.expression ? undefined : explainEmpty(navigator, this.xpath, { namespaces });
    if (why) tell(harmless(`Nothing matches. ${why.message}${why.suggestion ? ` Try: ${why.suggestion}` : ''}`));
    return false;
  }

  /** A prefix that no document declares is a mistake in the expression. */
  requireKnownPrefixes(): void {
    for (const [prefix, error] of this.unbound) if (!this.everBound.has(prefix)) throw error;
  }
}

export async function query(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...PATH_FLAGS, ns: { type: 'string', multiple: true }, xpath: { type: 'string', default: '1.0' } },
  });
  const [xpath = '', ...files] = positionals;
  if (files.length === 0)
    throw new UsageError('xylem query XPATH needs a file, a folder or an archive, or - for standard input.');
  if (!['1.0', '3.1'].includes(values.xpath)) throw new UsageError(`--xpath takes 1.0 or 3.1, not "${values.xpath}".`);
  const given = (values.ns ?? []).map(binding);
  try {
    const inputs = await inputsFor(files, values);
    const isOfSeveral = inputs.hasCollection || inputs.documents.length > 1;
    const search = new Search(xpath, given, isOfSeveral, values);
    const outcomes: string[] = [];
    let status = 0;
    for (const input of withFileCount(inputs.documents)) {
      const file = input.name;
      try {
        const document = await input.read(async (chunks, options) => parse(await readWhole(file, chunks), options));
        tellLines(describeAll(file, errorsOf(document), document.source));
        noteUnfollowedIncludes(file, treeOf(document), values);
        if (!document.wellFormed) status = Math.max(status, 1);
        if (isBinary(document.diagnostics)) outcomes.push('not read');
        else outcomes.push((await search.printResults(input, document)) ? 'with results' : 'without results');
      } catch (error) {
        status = Math.max(status, reportUnreadable(error));
        outcomes.push('not read');
      }
    }
    search.requireKnownPrefixes();
    if (isOfSeveral) tell(summaryLine(outcomes, inputs));
    return status;
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    tell(`xylem: ${harmless(error.message)}\n  ${harmless(xpath)}\n  ${' '.repeat(error.start)}^`);
    return 2;
  }
}
