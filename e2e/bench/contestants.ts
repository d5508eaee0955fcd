/** The work that is timed. This file runs in the browser, each contestant in a page of its own. */
import { DtdValidator, XmlDocument } from 'libxml2-wasm';
import { SaxesParser } from 'saxes';
import { parse as txml } from 'txml';
import { createPushParser, parse, serialize } from '../../src/xml/index.ts';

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

let text = '';

Object.assign(globalThis, {
  async load(name: string) {
    globalThis.kept = undefined;
    text = await (await fetch(`/files/${name}`)).text();
  },
  time(contestant: string) {
    const start = performance.now();
    CONTESTANTS[contestant](text);
    return performance.now() - start;
  },
  keep: () => void (globalThis.kept = parse(text)),
});
