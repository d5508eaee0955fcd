import { SHOP } from '../src/testing/shop-schemas.ts';
import { inEmptyFolders, write, xylemCommand as xylem } from './commands.ts';
import { expect, test } from './playground.ts';

inEmptyFolders();

const RULES = `<schema xmlns="http://purl.oclc.org/dsdl/schematron" queryBinding="xslt2">
<phase id="none"/>
<pattern><rule context="size"><assert id="S1" test="xs:decimal(.) le doc('most.xml')/most">Too large</assert></rule></pattern></schema>`;
const DOCUMENT = '<?xml-model href="r.sch"?><shop><item code="a"><name/><size>12.5</size></item></shop>';

test('check takes Schematron beside a schema, by flag or as the document names it', () => {
  write({ ...SHOP, 'r.sch': RULES, 'a.xml': DOCUMENT, 'most.xml': '<most>9</most>' });
  const both = xylem('check a.xml --schema shop.xsd --schema r.sch');
  expect(both.stdout).toMatch(/^a.xml:1:55: error: \[S1\] Too large. size is 12.5; most is 9.\n[^]*rule: r.sch:3\n/);
  expect([both.status, both.stderr]).toEqual([1, '']);
  expect(both.stdout).toContain('invalid against r.sch: 1 error. Valid against shop.xsd');
  expect(JSON.parse(xylem('check a.xml --named-schemas --json').stdout)[0].diagnostics).toMatchObject([
    { id: 'S1', source: 'schematron' },
  ]);
  expect(xylem('check a.xml')).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('r.sch, which was not used'),
  });
  expect(xylem('check a.xml --schema r.sch --svrl').stdout).toContain('<svrl:failed-assert');
  expect(xylem('check a.xml --schema r.sch --phase none').stdout).toContain('No rule of r.sch (phase none) applies');
  write({ 'most.xml': '<most>many</most>' });
  expect(xylem('check a.xml --schema r.sch')).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('Not all rules'),
  });
});

test('sample writes a valid document, and query takes XPath 3.1', () => {
  write({ ...SHOP, 'in/a.xml': '<a><p>0.1</p><p>0.2</p></a>', 'out.xml': '<o/>' });
  expect(xylem('sample shop.rng --full')).toMatchObject({ status: 0, stdout: expect.stringContaining('<note>') });
  expect(xylem('sample shop.xsd --element item').stdout).toMatch(/^<\?xml.*\n<item code="text">/);
  expect(xylem('sample in/a.xml').status).toBe(2);
  expect(xylem('query sum(//p/xs:decimal(.)) in/a.xml --xpath 3.1').stdout).toBe('0.3\n');
  expect(xylem('query doc("../out.xml") in/a.xml --xpath 3.1')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is outside'),
  });
});
