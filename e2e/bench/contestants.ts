/** The work that is timed. This file runs in the browser, each contestant in a page of its own. */
import { DtdValidator, XmlDocument } from 'libxml2-wasm';
import { SaxesParser } from 'saxes';
import { parse as txml } from 'txml';
import { changesBetween } from '../../src/xml/compare/changes.ts';
import { treeOf } from '../../src/xml/document.ts';
import { createPushParser, parse, query, serialize } from '../../src/xml/index.ts';
import { complete } from '../../src/xml/tree/tree.ts';
import { QUERIES } from './queries.ts';
import { records } from './records.ts';

function withLibxml2(text: string, work?: (document: XmlDocument) => void) {
  const document = XmlDocument.fromString(text);
  work?.(document);
  document.dispose();
}

function sound(verdict, field = 'wellFormed') {
  if (verdict[field] !== true) throw new Error(`Not ${field}: ${verdict.diagnostics[0]?.message}`);
  return verdict;
}

function pushed(text: string, handler) {
  const parser = createPushParser(handler);
  parser.write(text);
  return sound(parser.end());
}

const CONTESTANTS = {
  xylem: (text) => sound(parse(text)),
  'xylem push': (text) => pushed(text, {}),
  'xylem events': (text) => pushed(text, { startElement() {}, endElement() {}, text() {} }),
  'xylem validate': (text) => sound(parse(text, { validate: true }), 'valid'),
  'xylem pretty': (text) => serialize(parse(text), { mode: 'pretty' }),
  txml: (text) => txml(text, { selfClosingTags: [] }),
  saxes: (text) => new SaxesParser({ xmlns: true }).write(text).close(),
  DOMParser: (text) => new DOMParser().parseFromString(text, 'application/xml'),
  libxml2: (text) => withLibxml2(text),
  'libxml2 validate': (text) => withLibxml2(text, (document) => new DtdValidator(document.dtd).validate(document)),
  'libxml2 pretty': (text) => withLibxml2(text, (document) => document.toString({ format: true })),
};

/** The commonest element, and the commonest attribute, stand for the names in the queries. */
function prepared() {
  const dom = new DOMParser().parseFromString(text, 'application/xml');
  const elements = [...dom.querySelectorAll('*')];
  const commonest = (items, keyOf) =>
    [...Map.groupBy(items, keyOf).values()].toSorted((a, b) => b.length - a.length)[0];
  const element = commonest(elements, (each) => each.localName)[0];
  const attribute = commonest(
    elements.flatMap((each) => [...each.attributes].filter(({ namespaceURI }) => !namespaceURI)),
    (each) => each.name,
  )?.at(-1);
  const name = (element.namespaceURI ? 'n:' : '') + element.localName;
  const filled = (template) =>
    template
      .replace('NAME', name)
      .replace('KEY', attribute?.name ?? 'id')
      .replace('VALUE', attribute?.value.replaceAll('"', '') ?? '');
  return { dom, document: parse(text), uri: element.namespaceURI, queries: QUERIES.map(filled) };
}

function evaluated(dom, xpath, uri) {
  const result = dom.evaluate(
    xpath,
    dom,
    () => uri,
    xpath.startsWith('count') ? XPathResult.NUMBER_TYPE : XPathResult.ORDERED_NODE_SNAPSHOT_TYPE,
  );
  return xpath.startsWith('count')
    ? result.numberValue
    : Array.from({ length: result.snapshotLength }, (_, index) => result.snapshotItem(index));
}

let text = '';
let querying;

Object.assign(globalThis, {
  async load(name: string) {
    globalThis.kept = querying = undefined;
    text = await (await fetch(`/files/${name}`)).text();
  },
  time(contestant: string) {
    // The clock ticks in tenths of a millisecond, so a small file is parsed many times.
    const repeats = Math.ceil(1e6 / text.length);
    const start = performance.now();
    for (let repeat = 0; repeat < repeats; repeat++) CONTESTANTS[contestant](text);
    return (performance.now() - start) / repeats;
  },
  timeQuery(side: string, index: number) {
    const { dom, document, uri, queries } = (querying ??= prepared());
    const start = performance.now();
    const found =
      side === 'DOM'
        ? evaluated(dom, queries[index], uri)
        : query(document, queries[index], { namespaces: uri ? { n: uri } : {} });
    return { found: found.length ?? found, time: performance.now() - start };
  },
  timeComparison() {
    const other = text
      .replace('number 500 ', 'number 5oo ')
      .replace(/<row id="30000".*?<\/row>/s, '')
      .replace('id="50000"', 'id="x"');
    const start = performance.now();
    const trees = [text, other].map((each) => treeOf(parse(each)));
    const parsed = performance.now();
    if (complete(changesBetween(...trees)).length !== 3) throw new Error('Three changes were made.');
    return (performance.now() - parsed) / (parsed - start);
  },
  /** The files are read all at once, which is the fastest way. */
  async timeFolder(files: File[]) {
    const start = performance.now();
    const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
    const read = performance.now();
    for (const content of contents) sound(parse(new Uint8Array(content)));
    return { reading: read - start, parsing: performance.now() - read };
  },
  generate: (megabytes: number) => void (text = records(megabytes)),
  keep: () => void (globalThis.kept = parse(text)),
});
