import { describe, expect, it } from 'vitest';
import {
  advanceToMatch,
  byRecord,
  createAsyncReader,
  createReader,
  distributor,
  dtdChecker,
  eventText,
  Filter,
  graph,
  MachineError,
  make,
  manifold,
  merger,
  parse,
  parseChunks,
  pipeline,
  pullFilter,
  recorder,
  rules,
  run,
  runStream,
  serialize,
  splitter,
  tap,
  tee,
  treeBuilder,
  writer,
} from '../index.ts';

class Shout extends Filter {
  text(event) {
    this.emit({ ...event, text: event.text.toUpperCase() });
  }
}
const dropping = (path) => rules().onElement(path, (element) => element.detach());
const through = (input, ...stages) => run(input, pipeline(...stages, writer()));

describe('a filter', () => {
  it('passes on what it does not override, as it was written', () =>
    expect(through("<?xml version='1.0'?>\r\n<a k = 'v' >x&#38;<!--c--><![CDATA[<y]]></a >", new Shout())).toBe(
      "<?xml version='1.0'?>\r\n<a k = 'v' >X&#38;<!--c--><![CDATA[<Y]]></a >",
    ));

  it('hears of prefix mappings', () => {
    const heard = [];
    run('<a xmlns:p="u"><b/></a>', {
      startPrefixMapping: (e) => heard.push(e.uri),
      endPrefixMapping: (e) => heard.push(e.prefix),
    });
    expect(heard).toEqual(['u', 'p']);
  });

  it('is named in an error, with the place in the source', () => {
    class Fussy extends Filter {
      comment() {
        throw new Error('No comments.');
      }
    }
    const attempt = () => run('<a>\n <r><!--c--></r></a>', pipeline(new Shout(), pipeline(new Fussy())));
    expect(attempt).toThrow(MachineError);
    expect(attempt).toThrow('pipeline › 2 pipeline › 1 Fussy, at line 2, column 5: No comments.');
  });

  it('never sees a document that is not well-formed to its end', () =>
    expect(() => through('<a>\n&</a>')).toThrow(/^parser, at line 2, column 1/));

  it('can run again after a whole document, and not after a failure', () => {
    const machine = writer();
    expect([run('<a/>', machine), run('<b/>', machine)]).toEqual(['<a/>', '<b/>']);
    expect(() => run('<a>', machine)).toThrow(MachineError);
    expect(() => run('<a/>', machine)).toThrow('Make another');
  });

  it('belongs to one machine', () => {
    const shout = new Shout();
    expect(() => pipeline(shout, shout)).toThrow('is a part of a machine already');
  });
});

describe('the ready handlers', () => {
  it('build a tree, which can be replayed with its edits', () => {
    const document = run("<a k='v'>x</a>", pipeline(new Shout(), treeBuilder()));
    document.root.append('y');
    expect(serialize(document)).toBe("<a k='v'>Xy</a>");
    expect(through(document, new Shout())).toBe("<a k='v'>XY</a>");
    expect(through(parse('<r xmlns:p="u"><p:a>x</p:a></r>').root.children[0])).toBe('<p:a xmlns:p="u">x</p:a>');
  });

  it('record events, which can be run again', () => {
    const events = run('<a k="&lt;">x</a>', recorder());
    expect(events.map(eventText)).toEqual(['startDocument', '<a k="&lt;">', '"x"', '</a>', 'endDocument']);
    expect(through(events)).toBe('<a k="&lt;">x</a>');
  });

  it('check the filtered stream against its DTD, and point into the source', () => {
    const text = '<!DOCTYPE a [<!ELEMENT a (b,c)><!ELEMENT b EMPTY><!ELEMENT c EMPTY>]>\n<a>\n<b/>\n<c/></a>';
    expect(run(text, dtdChecker()).valid).toBe(true);
    expect(run(text, pipeline(dropping('b'), dtdChecker()))).toMatchObject({
      valid: false,
      diagnostics: [{ code: 'unused-declaration' }, { code: 'invalid-content', line: 4 }],
    });
  });

  it('give the last one’s result, also from a stream', async () => {
    expect(await runStream(['<a', '/>'], pipeline(recorder(), { endDocument: () => 42 }))).toBe(42);
  });

  it('write in chunks to a sink', () => {
    const [text, chunks] = [`<a>${'<b/>'.repeat(50_000)}</a>`, []];
    run(
      text,
      writer((chunk) => chunks.push(chunk)),
    );
    expect([chunks.join('') === text, chunks.length > 2]).toEqual([true, true]);
  });
});

describe('the writer', () => {
  const putting = (...content) =>
    pullFilter(function* (stream) {
      stream.put(yield* stream.get(), ...content);
    });

  it('guards the joins of texts that come to touch', () => {
    expect(through('<a>]]<b/>></a>', dropping('b'))).toBe('<a>]]&gt;</a>');
    expect(parse(through('<a>\r<b/>\n</a>', dropping('b'))).root.text).toBe('\n\n');
  });

  it('declares the namespaces of new names', () =>
    expect(through('<a xmlns="d"/>', putting(make.element('p:b', {}, 'x', { p: 'u' }), make.element('c')))).toBe(
      '<a xmlns="d"><p:b xmlns:p="u">x</p:b><c xmlns=""/></a>',
    ));

  it('refers to what the encoding lacks', () =>
    expect(
      through(
        '<?xml version="1.0" encoding="ISO-8859-1"?><a>x</a>',
        rules().onElement('a', (a) => a.setText('é€')),
      ),
    ).toContain('<a>é&#x20AC;</a>'));

  it('expands only an entity whose content has changed', () =>
    expect(
      through(
        '<!DOCTYPE a [<!ENTITY e "x"><!ENTITY n "1">]><a>&e;&n;</a>',
        new (class extends Filter {
          text(event) {
            this.emit(event.text === 'x' ? { ...event, text: 'y' } : event);
          }
        })(),
      ),
    ).toContain('<a>y&n;</a>'));

  it('refuses events that do not nest', () =>
    expect(() => through('<a/>', putting(make.start('b')))).toThrow('was never ended'));
});

describe('tee and tap', () => {
  it('give every event to each handler, and change nothing', () => {
    const loud = writer();
    expect(through('<a>x</a>', tee([pipeline(new Shout(), loud)]), tap(new Shout()))).toBe('<a>x</a>');
    expect(loud.result).toBe('<a>X</a>');
  });

  it('take and lose handlers on the way', () => {
    const late = recorder();
    const both = tee([
      { startElement: ({ name }) => name === 'b' && both.add(late), endElement: () => void both.remove(late) },
    ]);
    run('<a>1<b>2</b>3</a>', both);
    expect(late.result.map(eventText)).toEqual(['"2"', '</b>']);
  });

  it('route the DTD apart', () => {
    const dtd = recorder();
    expect(run('<!DOCTYPE a [<!ELEMENT a ANY>]><a/>', tee([writer()], { dtd }))).toBe('<a/>');
    expect(dtd.result.map(({ type }) => type)).toEqual(['startDoctype', 'elementDeclaration', 'endDoctype']);
  });
});

describe('manifold and graph', () => {
  const text = '<!--top--><r xmlns:p="u"><a/><p:b/></r>';

  it('keep the first root, and append the children of the others', () =>
    expect(through(text, manifold(dropping('a'), pipeline()))).toBe('<!--top--><r xmlns:p="u"><p:b/><a/><p:b/></r>'));

  it('are a distributor and a merger', () =>
    expect(through('<r>x</r>', distributor(pipeline(), new Shout()), merger())).toBe('<r>x<r>X</r></r>'));

  it('join named parts', () => {
    const parts = { start: pipeline(), quiet: pipeline(), loud: new Shout(), end: writer() };
    expect(
      run(
        '<r>x</r>',
        graph(parts, [
          ['start', 'quiet'],
          ['start', 'loud'],
          ['quiet', 'end'],
          ['loud', 'end'],
        ]),
      ),
    ).toBe('<r>xX</r>');
  });

  it('refuse a cycle and an unknown part', () => {
    expect(() =>
      graph({ a: {}, b: {} }, [
        ['a', 'b'],
        ['b', 'a'],
      ]),
    ).toThrow('a → b → a');
    expect(() => graph({ a: {} }, [['a', 'z']])).toThrow('"z"');
  });
});

describe('records', () => {
  const text = '<x xmlns="d" xmlns:p="u">h<row p:k="1">a</row><row>b</row></x>';
  const namespaces = { d: 'd' };

  it('go through the stages as documents, and come back in place', () =>
    expect(through(text, byRecord('d:row', [new Shout()], { namespaces }))).toBe(
      '<x xmlns="d" xmlns:p="u">h<row p:k="1">A</row><row>B</row></x>',
    ));

  it('can be written one by one, with their inherited namespaces', () => {
    const files = [];
    run(
      text,
      splitter('/*/*', (index) => (files[index] = writer())),
    );
    expect(files.map(({ result }) => result)).toEqual([
      '<row p:k="1" xmlns="d" xmlns:p="u">a</row>',
      '<row xmlns="d" xmlns:p="u">b</row>',
    ]);
  });

  it('can take another document at a chosen element', () =>
    expect(
      through(
        '<a><b/><c/></a>',
        merger({ insert: '<?xml version="1.0"?>\n<!DOCTYPE n [<!ENTITY e "x">]><n>&e;</n>', at: 'b' }),
      ),
    ).toBe('<a><b><n>x</n></b><c/></a>'));
});

describe('rules', () => {
  const shop =
    '<shop><book id="1" lang="en"><title>A<i>b</i></title></book><book id="2"><title>C</title></book></shop>';

  it('collect by path, bare name and predicate', () => {
    const [titles, ids, english] = [[], [], []];
    run(
      shop,
      rules().onText('title', titles).onAttribute('/shop/book/@id', ids).onText('book[@lang="en"]/title', english),
    );
    expect([titles, ids, english]).toEqual([['Ab', 'C'], ['1', '2'], ['Ab']]);
  });

  it('build a result on the stack', () => {
    const machine = rules()
      .onStart('/shop', (_, { stack }) => stack.push([]))
      .onStart('book', (_, { stack }) => stack.push({}))
      .onText('title', (title, { stack }) => (stack.at(-1).title = title))
      .onEnd('book', (_, { stack }) => stack.at(-2).push(stack.pop()));
    expect(run(shop, machine)).toEqual([{ title: 'Ab' }, { title: 'C' }]);
  });

  it('change an element as a small tree, and leave the rest as written', () =>
    expect(
      through(
        "<r xmlns:p='u'><p:a k='1' >&#65;</p:a></r>",
        rules({ n: 'u' }).onElement('n:a', (a) => a.setAttribute('k', '2')),
      ),
    ).toBe("<r xmlns:p='u'><p:a k='2' >&#65;</p:a></r>"));

  it('drive the pull stream', async () => {
    const reader = createReader(shop);
    expect(advanceToMatch(reader, 'book[@id="2"]/title').name).toBe('title');
    expect([reader.readText(), advanceToMatch(reader, 'title')]).toEqual(['C', undefined]);
    expect((await advanceToMatch(createAsyncReader([shop]), '@lang')).name).toBe('book');
    expect(() => advanceToMatch(createReader(shop), 'book[title]')).toThrow('needs more than names and attributes');
  });
});

describe('a pull filter', () => {
  it('gets, peeks and puts under its own prefixes', () => {
    const filter = pullFilter(
      function* (stream) {
        let count = 0;
        for (let start; (start = yield* stream.advanceTo('my:item')); count++) {
          stream.put(start);
          if (stream.is(yield* stream.peek(), 'endElement', 'my:item'))
            stream.put(stream.element('empty', { n: String(count) }, 'none'));
        }
        return count;
      },
      { my: 'u' },
    );
    expect(through('<r xmlns:x="u"><x:item>1</x:item><item/><x:item/></r>', filter)).toBe(
      '<r xmlns:x="u"><x:item>1</x:item><item/><x:item><empty n="1">none</empty></x:item></r>',
    );
    expect(filter.result).toBe(2);
  });
});

describe('the chunk filter', () => {
  it('parses the text of the chosen elements, with the namespaces in scope', () =>
    expect(
      through(
        '<r xmlns:p="u"><p:a>&lt;p:b/>t</p:a><a>&lt;b/></a><c><![CDATA[<?xml version="1.0"?><d/>]]></c></r>',
        parseChunks('{u}a', 'c'),
      ),
    ).toBe('<r xmlns:p="u"><p:a><p:b/>t</p:a><a>&lt;b/></a><c><d/></c></r>'));

  it('keeps text that is not well-balanced, with an error', () => {
    const errors = [];
    expect(
      through('<a>\n&lt;b></a>', parseChunks('a'), { diagnostic: ({ diagnostic }) => errors.push(diagnostic) }),
    ).toBe('<a>\n&lt;b></a>');
    expect(errors).toMatchObject([
      { severity: 'error', line: 1, message: expect.stringContaining('not well-balanced') },
    ]);
  });
});

describe('a relative path in brackets', () => {
  it.each([
    ['(b|c)/@k', ['1', '2']],
    ['(b|c)[2]/@k', ['2']],
    ['((a/b)|/r/c)/@k', ['1']],
  ])('matches at any depth: %s', (path, expected) => {
    const found = [];
    run('<r><a><b k="1"/><c k="2"/></a></r>', rules().onAttribute(path, found));
    expect(found).toEqual(expected);
  });
});
