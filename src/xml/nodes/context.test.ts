import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { soundDocuments } from '../../testing/documents.ts';
import {
  create,
  EditError,
  parse,
  pipeline,
  query,
  rules,
  run,
  runRecipe,
  serialize,
  WriteError,
  writer,
} from '../index.ts';

const withRule = (text, path, edit) => run(text, pipeline(rules().onElement(path, edit), writer()));

/** The output, or the reason why there is none. */
function outcome(node, options) {
  try {
    return serialize(node, options);
  } catch (error) {
    if (!(error instanceof WriteError)) throw error;
    return error.message;
  }
}

describe('an element keeps its context', () => {
  it('when something inside it is edited', () => {
    const document = parse('<r xmlns:u="urn:u" xml:lang="en"><o><s/></o></r>');
    document.first('s').detach();
    expect(serialize(document.first('o'), { mode: 'c14n' })).toBe('<o xmlns:u="urn:u" xml:lang="en"></o>');
    expect(serialize(document.first('o'))).toBe('<o xmlns:u="urn:u"></o>');
  });

  it('with the `xml:space` above it, as a copy too', () => {
    const o = parse('<r xml:space="preserve"><o><s/><t/></o></r>').first('o').setAttribute('k', '1');
    for (const each of [o, o.copy()]) expect(serialize(each, { mode: 'pretty' })).toBe('<o k="1"><s/><t/></o>');
  });

  it('with the prefixes that its values use, wherever it goes', () => {
    const o = parse('<r xmlns:u="urn:u" xmlns:v="urn:v" xmlns:w="urn:w"><o type="u:T">v:Fault</o></r>').first('o');
    expect(serialize(o.copy())).toBe('<o xmlns:u="urn:u" xmlns:v="urn:v" type="u:T">v:Fault</o>');
    expect(serialize(parse('<n/>').root.append(o))).toBe(
      '<n><o type="u:T" xmlns:u="urn:u" xmlns:v="urn:v">v:Fault</o></n>',
    );
  });

  it('in a rule, where its entities and defaults stay as they are written', () => {
    const text = `<!DOCTYPE r [<!ENTITY co "A&#38;amp;B"><!ATTLIST o d CDATA "1">]><r xml:lang="en"><o k='&co;'>&co;</o></r>`;
    const edit = (o) => o.setAttribute('seen', `${o.inheritedAttribute('xml:lang')} ${o.attribute('d')} ${o.text}`);
    expect(withRule(text, 'o', edit)).toBe(text.replace("'&co;'", "$& seen='en 1 A&amp;B'"));
  });

  it('in a rule, where a new character fits the encoding', () =>
    expect(withRule('<?xml version="1.0" encoding="latin1"?><r><o/></r>', 'o', (o) => o.setText('é€'))).toContain(
      '<o>é&#x20AC;</o>',
    ));

  const modes = ['preserve', 'pretty', 'minify', 'c14n', 'exc-c14n', 'json'];

  it('after an unrelated edit, in every mode', () =>
    fc.assert(
      fc.property(soundDocuments, fc.nat(), (text, where) => {
        const document = parse(text);
        const elements = document.root.all();
        fc.pre(elements.length > 0);
        const element = elements[where % elements.length];
        const outputs = () => modes.map((mode) => outcome(element, { mode }));
        const before = outputs();
        document.root.append(create.element('new')).setAttribute('added', '1');
        expect(outputs()).toEqual(before);
      }),
    ));

  it('after an edit of its own, as if the edited document had been parsed', () =>
    fc.assert(
      fc.property(soundDocuments, fc.nat(), (text, where) => {
        const document = parse(text);
        const elements = document.root.all();
        fc.pre(elements.length > 0);
        const element = elements[where % elements.length].setAttribute('edited', '1');
        const reparsed = parse(serialize(document)).first(undefined, { edited: '1' });
        // After an entity, a `>` may be escaped just in case.
        const output = (node, mode) => outcome(node, { mode }).replaceAll('&gt;', '>');
        for (const mode of modes) expect(output(element, mode)).toBe(output(reparsed, mode));
      }),
    ));
});

describe('a reference that was not read', () => {
  const under = (body) => `<!DOCTYPE p SYSTEM "x.dtd">${body}`;
  const text = under('<p a="&e;" b="&amp;e;">10&nbsp;km</p>');

  it('stays in a copy', () => {
    const copy = parse(text).root.copy();
    expect(serialize(copy)).toBe('<p a="&e;" b="&amp;e;">10&nbsp;km</p>');
    expect(query(copy, 'count(/p/text())')).toBe(1);
    expect(run(copy, writer())).toContain('10&nbsp;km');
  });

  it('cannot move to a document that has no place for it', () =>
    expect(() => parse('<o/>').root.append(parse(text).root.copy())).toThrow(EditError));

  it.each(['c14n', 'exc-c14n', 'json'])('in a value is refused by %s, and its escaped twin is not', (mode) => {
    expect(() => serialize(parse(under('<p a="&e;"/>')), { mode })).toThrow('`&e;`, which was not read');
    expect(() => serialize(parse('<!DOCTYPE p SYSTEM "x" [<!ATTLIST p a CDATA "&e;">]><p/>'), { mode })).toThrow(
      '`&e;`',
    );
    expect(serialize(parse(under('<p a="&amp;e;"/>')), { mode })).toMatch(/"&(amp;)?e;"/);
  });

  it('stays through an edit in a rule', () =>
    expect(withRule(text, 'p', (p) => p.rename('q').setAttribute('a', `${p.attribute('a')}!`))).toBe(
      under('<q a="&e;!" b="&amp;e;">10&nbsp;km</q>'),
    ));

  it('stays beside one that is expanded', () =>
    expect(serialize(parse('<!DOCTYPE p SYSTEM "x" [<!ENTITY k "v">]><p a="&k;&e;&amp;e;"/>').root)).toBe(
      '<p a="v&e;&amp;e;"/>',
    ));
});

describe('a query after an edit', () => {
  it('finds the right nodes where ignorable whitespace is dropped', () => {
    const document = parse('<!DOCTYPE r [<!ELEMENT r (a*)>]><r> <a>1</a> <a>2</a></r>', { ignorableWhitespace: false });
    document.root.prepend(' ');
    expect(query(document, '//a')).toEqual(document.all('a'));
    document.root.rename('s');
    expect(query(document, '//a/text()').map((node) => node.text)).toEqual(['1', '2']);
  });
});

describe('one edit', () => {
  const value = `a>]]> "'\n\r&u;`;
  const EDITS: [string, object, (node) => unknown][] = [
    ['/r//*', { step: 'rename', to: 'p:n' }, (node) => node.rename('p:n')],
    ['//@id', { step: 'rename', to: 'n2' }, (node) => node.rename('n2')],
    ['//*', { step: 'set-attribute', name: 'k', value }, (node) => node.setAttribute('k', value)],
    ['//*', { step: 'remove-attribute', name: 'id' }, (node) => node.removeAttribute('id')],
    ['/r//*', { step: 'set-text', value }, (node) => node.setText(value)],
    ['/r//*', { step: 'set-text', value: '' }, (node) => node.setText('')],
    ['//text()', { step: 'set-text', value }, (node) => node.setText(value)],
    ['//@id', { step: 'set-text', value }, (node) => node.setText(value)],
    ['//comment()', { step: 'set-text', value: 'a\nb' }, (node) => node.setText('a\nb')],
    ['/r//node()', { step: 'drop' }, (node) => node.detach()],
  ];
  const namespaces = { p: 'urn:p' };

  it.each(EDITS)('at %s, as %j, is spelled alike by nodes, by a recipe and by a rule', (path, step, edit) =>
    fc.assert(
      fc.property(soundDocuments, fc.nat(), (text, where) => {
        const document = parse(text);
        const count = query(document, `count(${path})`);
        // A stream cannot know that a CR at its very end has no LF after it.
        fc.pre(count > 0 && !/^[^\r\n]*\r$/.test(text));
        const match = `(${path})[${(where % count) + 1}]`;
        const [node] = query(document, match);
        edit(node);
        const byNodes = serialize(document);
        expect(runRecipe({ version: 1, namespaces, steps: [{ ...step, match }] }, text).output).toBe(byNodes);
        // A rule gets an element from an entity written out, and so keeps an end tag that the others need not write.
        if (node.type === 'element' && text[node.span.start] === '<') expect(withRule(text, match, edit)).toBe(byNodes);
      }),
    ),
  );
});
