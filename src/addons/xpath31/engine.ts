/** Runs syntax trees in fontoxpath, with our functions, over our trees. */
import fontoxpath from 'fontoxpath';
import { Document, type Element } from 'slimdom';
import { inPlainWords } from './errors.ts';
import { LIBRARY_MODULE } from './library.ts';
import { type Evaluation, HELPERS, STANDARD_NATIVES } from './native-functions.ts';
import { Facade } from './nodes.ts';
import { LANGUAGE, LIBRARY, NATIVE } from './syntax-tree.ts';
import { renameVariables } from './variables.ts';

for (const [signature, native] of Object.entries({ ...HELPERS, ...STANDARD_NATIVES })) {
  const [, localName, list, result] = /^([\w-]+)\((.*)\) (\S+)$/.exec(signature)!;
  const parameters = list ? list.split(/[,;] /) : [];
  const call = ({ currentContext }: { currentContext: unknown }, ...args: unknown[]) => {
    try {
      return native(currentContext as Parameters<typeof native>[0], ...(args as never[]));
    } catch (error) {
      (currentContext as Evaluation).failure = error;
      throw error;
    }
  };
  for (let arity = parameters.length + 1 - list.split(';').length; arity <= parameters.length; arity++)
    fontoxpath.registerCustomXPathFunction(
      { namespaceURI: NATIVE, localName },
      parameters.slice(0, arity),
      result,
      call,
    );
}
fontoxpath.registerXQueryModule(LIBRARY_MODULE);
fontoxpath.finalizeModuleRegistration();

const nodesFactory = Object.assign(new Document(), { createDocument: () => new Document() });

export interface Program {
  /** As it was written. */
  readonly text: string;
  /** Corrected. */
  readonly module: Element;
  readonly namespaces: ReadonlyMap<string, string>;
  /** Fontoxpath keeps what it has compiled for ever, which pays only for what is run again. */
  readonly isKept: boolean;
}

const renamed = new WeakSet<Element>();

export function run({ text, module, namespaces, isKept }: Program, evaluation: Evaluation): unknown[] {
  const { evaluateXPath } = fontoxpath;
  if (!renamed.has(module)) renameVariables(module);
  renamed.add(module);
  const { setting } = evaluation;
  const facade = setting && Facade.of(setting.documents.forest);
  try {
    return evaluateXPath(module, facade?.handleOf(setting!.current), facade, null, evaluateXPath.ALL_RESULTS_TYPE, {
      language: LANGUAGE,
      namespaceResolver: (prefix: string) => namespaces.get(prefix) ?? null,
      moduleImports: { 'xylem-library': LIBRARY },
      currentContext: evaluation,
      disableCache: !isKept,
      nodesFactory,
      logger: { trace() {} },
    });
  } catch (error) {
    throw inPlainWords(evaluation.failure ?? error, text);
  }
}
