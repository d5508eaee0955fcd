/** The bindings `xslt2` and `xslt3`. */
import type { Element } from 'slimdom';
import type { RuleFunction } from '../../validation/schematron/rule-set.ts';
import { quoted } from '../../xml/text/wording.ts';
import type { Item } from '../../xml/xpath/model.ts';
import { XPathError } from '../../xml/xpath/syntax.ts';
import type { Setting } from '../documents.ts';
import { Corrector } from '../xpath31/corrections.ts';
import { type Program, run } from '../xpath31/engine.ts';
import { inPlainWords } from '../xpath31/errors.ts';
import { type AnyNode, Handle, nodeText } from '../xpath31/nodes.ts';
import {
  bare,
  bodyOf,
  childNamed,
  descendantsNamed,
  filledIn,
  lexicalName,
  Names,
  newElement,
  operandsOf,
  parseModule,
  partsOf,
  replaceWith,
  stringLiteral,
  wrap,
} from '../xpath31/syntax-tree.ts';
import { freeVariables } from '../xpath31/variables.ts';
import { isDescribed, valueText } from '../xpath31/values.ts';
import type { ComparedValues, Compiled, CompiledTest, Language } from './language.ts';
import { isPlain, LATER_FUNCTIONS } from './plain-paths.ts';
import { XPath1Language } from './xpath1-language.ts';
import { trace, type Traced } from './xpath31-tracing.ts';

const shown = (result: unknown): Item | string =>
  result instanceof Handle ? result.item : isDescribed(result) ? valueText(result) : nodeText(result as AnyNode);

/** Changes a pattern into the expression that finds all its nodes (XSLT 3.0, §5.5.3). */
function anchor(given: Element): void {
  const pattern = bare(given);
  if (/^(union|intersect|except)Op$/.test(pattern.localName)) return operandsOf(pattern).forEach(anchor);
  const first = pattern.localName === 'pathExpr' ? pattern.firstElementChild! : undefined;
  const head = first ? partsOf(first, 'filterExpr').at(0) : pattern;
  if (first?.localName === 'rootExpr' || /^(varRef|functionCallExpr)$/.test(head?.localName ?? '')) return;
  if (first && !head) {
    if (childNamed(first, 'documentTest')) childNamed(first, 'xpathAxis')!.textContent = 'self';
    return first.before(...filledIn('//a').children.slice(0, 2));
  }
  const isRooted = (branch: Element): boolean =>
    branch.localName === 'unionOp' ? operandsOf(branch).map(bare).every(isRooted) : !!childNamed(branch, 'rootExpr');
  if (!isRooted(bare(head!)))
    wrap(pattern, bare(head!).localName === 'contextItemExpr' ? '(/ | //node() | //@*)/($_0)' : '//($_0)');
}

export class XPath31Language implements Language {
  private readonly plain: XPath1Language;
  private readonly declarations = new Map<RuleFunction, Element>();

  constructor(
    private readonly namespaces: ReadonlyMap<string, string>,
    private readonly functions: readonly RuleFunction[],
  ) {
    this.plain = new XPath1Language(namespaces, LATER_FUNCTIONS);
  }

  private declarationOf(each: RuleFunction): Element {
    if (!this.declarations.has(each)) {
      const parameters = each.parameters.map((name) => `$${name}`).join(', ');
      try {
        const [declaration] = descendantsNamed(
          parseModule(`declare function Q{${each.uri}}${each.local}(${parameters}) {0}; 0`),
          'functionDecl',
        );
        childNamed(declaration, 'functionBody')!.replaceChildren(bodyOf(parseModule(each.body.text, 'xpath')));
        this.declarations.set(each, declaration);
      } catch (error) {
        throw new XPathError(`In the function ${quoted(each.local)}: ${inPlainWords(error, each.body.text).message}`);
      }
    }
    return this.declarations.get(each)!;
  }

  /** Gives a module the schema's functions that it calls, and those that they call. */
  private declareFunctions(module: Element, names: Names): void {
    const needed = new Set<Element>([module]);
    for (const part of this.functions.length > 0 ? needed : [])
      for (const name of [...descendantsNamed(part, 'functionName'), ...descendantsNamed(part, 'EQName')])
        for (const each of this.functions)
          if (each.local === name.textContent && each.uri === names.uriOf(name)) needed.add(this.declarationOf(each));
    const declarations = [...needed].slice(1).map((each) => each.cloneNode(true));
    if (declarations.length > 0) module.lastElementChild!.prepend(newElement('prolog', ...declarations));
  }

  /** `prepare` changes the expression as it was written. Without `isTest`, the program gives `Described` values and nodes. */
  private program(text: string, isTest: boolean, prepare?: (body: Element, names: Names) => void) {
    try {
      const module = parseModule(text, 'xpath');
      const names = new Names(module, this.namespaces);
      prepare?.(bodyOf(module), names);
      this.declareFunctions(module, names);
      const variables = freeVariables(module).map((reference) => {
        const name = lexicalName(reference.firstElementChild!);
        replaceWith(reference, () => filledIn('x:revive(js:variable($_0))', stringLiteral(name)));
        return name;
      });
      const corrector = new Corrector(names);
      corrector.correct(module);
      if (isTest) wrap(bodyOf(module), 'fn:boolean($_0)');
      else corrector.describe(bodyOf(module));
      // A first run compiles it and evaluates nothing, so that a mistake shows whether or not the rule ever applies.
      wrap(bodyOf(module), 'if (js:is-running()) then $_0 else ()');
      const program: Program = { text, module, namespaces: this.namespaces, isKept: true };
      run(program, {});
      return { program, variables };
    } catch (error) {
      throw inPlainWords(error, text);
    }
  }

  test(text: string): CompiledTest {
    if (isPlain(text, 'test')) return this.plain.test(text);
    const { program, variables } = this.program(text, true);
    let tracing: Program | undefined;
    let traced: Traced[];
    const comparisons = (setting: Setting) => {
      tracing ??= this.program(text, true, (body, names) => void (traced = trace(body, names))).program;
      const found: ComparedValues[] = [];
      const note = (index: number, values: unknown[][], holds: boolean) => {
        const { wordings, isCall, isNegated } = traced[index];
        const sides = wordings.map((wording, at) => ({
          wording,
          values: values[at].slice(0, 20).map((each) => String(shown(each))),
        }));
        found.push({ sides, isCall, supportsTest: holds !== isNegated });
      };
      run(tracing, { setting, note });
      return found;
    };
    return { variables, comparisons, evaluate: (setting) => run(program, { setting })[0] as boolean };
  }

  pattern(text: string): Compiled<readonly Item[]> {
    if (isPlain(text, 'pattern')) return this.plain.pattern(text);
    const { program, variables } = this.program(text, false, (body, names) => {
      if (descendantsNamed(body, 'functionCallExpr').some((call) => names.calledBy(call) === 'current'))
        throw new XPathError('Xylem cannot use `current()` in a pattern.');
      anchor(body);
    });
    const evaluate = (setting: Setting) =>
      run(program, { setting }).map((each) => {
        if (each instanceof Handle) return each.item;
        throw new XPathError(`${quoted(text)} is no pattern, since it gives no nodes.`);
      });
    return { variables, evaluate };
  }

  items(text: string): Compiled<readonly (Item | string)[]> {
    const { program, variables } = this.program(text, false);
    return { variables, evaluate: (setting) => run(program, { setting }).map(shown) };
  }

  value(text: string): Compiled<unknown> {
    const { program, variables } = this.program(text, false);
    return { variables, evaluate: (setting) => run(program, { setting }) };
  }
}
