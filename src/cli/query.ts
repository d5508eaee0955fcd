import { parseArgs } from 'node:util';
import { isBinary } from '../xml/diagnostics/diagnostic.ts';
import { treeOf } from '../xml/document.ts';
import { parse } from '../xml/index.ts';
import { bindingsOf } from '../xml/xpath/bindings.ts';
import { Compiler } from '../xml/xpath/evaluate.ts';
import { explainEmpty } from '../xml/xpath/explain.ts';
import { Navigator } from '../xml/xpath/navigator.ts';
import { resultText } from '../xml/xpath/result-text.ts';
import { parseXPath, XPathError } from '../xml/xpath/syntax.ts';
import { isNodeSet, toText } from '../xml/xpath/values.ts';
import { oneFile, parseOptionsFor, READING_FLAGS, readWhole } from './files.ts';
import { describeAll, errorsOf } from './report.ts';
import { harmless, print, tell, UsageError } from './terminal.ts';

function binding(flag: string): [string, string] {
  const [, prefix, uri] = /^([^=:\s]+)=(.+)$/s.exec(flag) ?? [];
  if (!prefix) throw new UsageError(`--ns takes prefix=uri, not "${flag}".`);
  return [prefix, uri];
}

export async function query(args: string[]): Promise<number> {
  const { values, positionals } = parseArgs({
    args,
    allowPositionals: true,
    options: { ...READING_FLAGS, ns: { type: 'string', multiple: true } },
  });
  const [xpath = '', ...files] = positionals;
  const file = oneFile('query XPATH', files);
  const given = (values.ns ?? []).map(binding);
  try {
    const expression = parseXPath(xpath);
    const document = parse(await readWhole(file), parseOptionsFor(file, values));
    process.stderr.write(describeAll(file, errorsOf(document), document.source));
    if (isBinary(document.diagnostics)) return 1;
    const navigator = Navigator.of(treeOf(document));
    const environment = { namespaces: new Map([...bindingsOf(navigator.tree), ...given]) };
    const result = new Compiler(navigator, environment).evaluate(expression);
    let pending = isNodeSet(result) ? '' : `${toText(navigator, result)}\n`;
    for (const item of isNodeSet(result) ? result : []) {
      if ((pending += `${resultText(navigator, item)}\n`).length < 1 << 16) continue;
      await print(pending);
      pending = '';
    }
    await print(pending);
    const why = isNodeSet(result) && result.length === 0 ? explainEmpty(navigator, xpath, environment) : undefined;
    if (why) tell(harmless(`Nothing matches. ${why.message}${why.suggestion ? ` Try: ${why.suggestion}` : ''}`));
    return document.wellFormed ? 0 : 1;
  } catch (error) {
    if (!(error instanceof XPathError)) throw error;
    tell(`xylem: ${harmless(error.message)}\n  ${harmless(xpath)}\n  ${' '.repeat(error.start)}^`);
    return 2;
  }
}
