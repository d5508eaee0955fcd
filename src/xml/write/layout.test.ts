import { describe, expect, it } from 'vitest';
import { parse, serialize, WriteError } from '../index.ts';
import { joinChunks } from './rendering.ts';

const write = (text, options) => serialize(parse(text), options);

describe('running text', () => {
  const words = (name, inline) =>
    `<${name}><${inline}>Do</${inline}>\n<${inline}>not</${inline}><${inline}/></${name}>`;

  it.each([
    ['a name with mixed content elsewhere', '<r><t>a <i>b</i></t>%</r>', words('t', 'i')],
    ['a name with plain text elsewhere', '<r>%<t>Plain</t></r>', words('t', 'i')],
    ['the same name under another prefix', '<r xmlns="u" xmlns:p="u"><p:t>a b</p:t>%</r>', words('t', 'i')],
    ['children that stand in a sentence elsewhere', '<r>%<s>Say <q>it</q></s></r>', words('h', 'q')],
    ['a lone para', '%', words('para', 'em')],
    ['a paragraph of HTML in no namespace', '<doc>%</doc>', words('p', 'b')],
    ['a lone XLIFF source', '%', '<source><pc>Un</pc><pc>do</pc></source>'],
    ['XLIFF', '<xliff xmlns="urn:oasis:names:tc:xliff:document:2.0">%</xliff>', words('target', 'ph')],
    ['DocBook 4', '<book>%</book>', words('title', 'acronym')],
    ['DocBook 5', '<topic xmlns="http://docbook.org/ns/docbook">%</topic>', words('term', 'option')],
    ['TEI', '<TEI xmlns="http://www.tei-c.org/ns/1.0">%</TEI>', words('l', 'w')],
    ['ODF', '<r xmlns:t="urn:oasis:names:tc:opendocument:xmlns:text:1.0">%</r>', words('t:p', 't:span')],
  ])('is left alone in %s', (_, around, text) => {
    for (const mode of ['pretty', 'minify']) expect(write(around.replace('%', text), { mode })).toContain(text);
  });

  it('is left alone in a copy, and in an element that was edited', () => {
    const [, second] = parse(`<r><t>a <i>b</i></t>${words('t', 'i')}</r>`).all('t');
    expect(serialize(second.copy(), { mode: 'minify' })).toBe(words('t', 'i'));
    expect(serialize(second.setAttribute('k', ''), { mode: 'minify' })).toContain('</i>\n<i>');
  });

  it.each([
    ['the name in another namespace', '<r><t xmlns="u">a b</t><t><i/></t></r>', '<t>\n    <i/>'],
    ['a value that is a structure elsewhere', '<r><v>1</v><v><s><m/></s></v></r>', '<v>\n    <s>\n      <m/>'],
    ["a build file's target", '<project><target><javac/></target></project>', '<target>\n    <javac/>'],
    ['element content by the DTD', '<!DOCTYPE para [<!ELEMENT para (i)>]><para><i/></para>', '<para>\n  <i/>'],
  ])('is not assumed for %s', (_, text, laidOut) => expect(write(text, { mode: 'pretty' })).toContain(laidOut));

  it('does not put the layout of data into JSON', () =>
    expect(JSON.parse(write('<r><v>a b</v><v>\n<i>1</i>\n</v></r>', { mode: 'json' }))).toEqual({
      r: { v: ['a b', { i: '1' }] },
    }));
});

describe('keepBlankLines', () => {
  it('keeps one empty line between groups, and none at the ends of an element', () => {
    const options = { mode: 'pretty', keepBlankLines: true };
    const output = write('<!--c-->\r\n\r\n<r>\r\n\r\n<a/>\r\n<b/>\r\n \r\n\r\n<!--d--><c/>\r\n\r\n</r>', options);
    expect(output).toBe('<!--c-->\r\n\r\n<r>\r\n  <a/>\r\n  <b/>\r\n\r\n  <!--d-->\r\n  <c/>\r\n</r>');
    expect(write(output, options)).toBe(output);
  });
});

describe('an output that no string can hold', () => {
  it('is refused with the reason', () => {
    const chunks = Array(600).fill(' '.repeat(1e6));
    expect(() => joinChunks(chunks)).toThrow(WriteError);
  });
});
