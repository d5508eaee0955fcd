import { describe, expect, it } from 'vitest';
import { against } from '../testing/schemas.ts';
import { parse, query } from '../xml/index.ts';

const NAMESPACES =
  'xmlns="http://purl.oclc.org/dsdl/schematron" xmlns:xsl="http://www.w3.org/1999/XSL/Transform" xmlns:xs="http://www.w3.org/2001/XMLSchema" xmlns:f="urn:f"';
const schema = (body, binding = 'xslt2') => `<schema ${NAMESPACES} queryBinding="${binding}">${body}</schema>`;
const rule = (context, body) => `<pattern><rule context="${context}">${body}</rule></pattern>`;
const ORDER = '<order total="3.5" code="x"><line n="1" ref="2">1.10</line><line n="2" ref="9">2.20</line></order>';

const run = (body, binding?, others = {}, options = {}) =>
  against(ORDER, { 'r.sch': schema(body, binding), ...others }, options);
const messages = async (...given) => (await run(...given)).findings.map(({ message }) => message);

describe.each(['xslt', 'xslt2', 'xslt3'])('with the binding %s', (binding) => {
  it('a finding marks its node, has its id and links to its rule', async () => {
    const { valid, findings } = await run(
      rule('line/@ref', '<assert id="R1" test="//line/@n = .">No line <value-of select="."/> for <name/></assert>'),
      binding,
    );
    expect(valid).toBe(false);
    expect(findings).toMatchObject([
      {
        id: 'R1',
        marked: 'ref="9"',
        message: '[R1] No line 9 for ref. @n is 1 and 2; @ref is 9.',
        related: [{ file: 'r.sch' }],
      },
    ]);
  });

  it('only the first rule of a pattern takes a node', async () =>
    expect(
      await messages(
        '<pattern><rule context="line[1]"><report test="true()">first</report></rule><rule context="order/*"><report test="true()">other</report></rule></pattern>',
        binding,
      ),
    ).toEqual(['first.', 'other.']));

  it('keys, current() and variables follow the node', async () => {
    const key = '<xsl:key name="k" match="line" use="@n"/><let name="lines" value="//line"/>';
    const says =
      '<value-of select="key(\'k\', @ref)"/>/<value-of select="$lines[@n != current()/@n]"/>/<value-of select="//line[@n = $own]"/>';
    expect(
      await messages(key + rule('line', `<let name="own" value="@n"/><report test="true()">${says}</report>`), binding),
    ).toEqual(['2.20/2.20/1.10.', '/1.10/2.20.']);
  });

  it('document() reads a file of the workspace, and a missing one is a fault', async () => {
    const body = rule(
      'order',
      `<assert test="document('lists/codes.xml')/codes/code[. = current()/@code][/codes]">unknown</assert>`,
    );
    expect((await run(body, binding, { 'lists/codes.xml': '<codes><code>x</code></codes>' })).valid).toBe(true);
    expect((await run(body, binding, { 'lists/codes.xml': '<codes><code>y</code></codes>' })).valid).toBe(false);
    expect(await run(body, binding)).toMatchObject({
      valid: undefined,
      findings: [{ message: expect.stringContaining('`lists/codes.xml` was not read') }],
    });
  });

  it('document() takes an attribute, beside the document', async () =>
    expect(
      await messages(rule('order', '<report test="true()"><value-of select="document(@code)/*"/></report>'), binding, {
        x: '<a>read</a>',
      }),
    ).toEqual(['read.']));

  it.each([
    ['@total = count(line) * 2', '@total is 3.5; the right side is 4.'],
    ['not(@none) and count(line) > 2', 'The count of line is 2.'],
    ["@none and @total = 1 or @code = 'y'", '@code is `x`.'],
    ['not(@total > line[1])', '@total is 3.5; line is 1.10.'],
    ['@total = @none', '@total is 3.5; @none is missing.'],
    ["contains(' a b ', concat(' ', normalize-space(@code), ' '))", '@code is `x`.'],
    ['@total - 1 > count(line) * 2', '@total - 1 is 2.5; the right side is 4.'],
    ['line[1]/@n = line[2]/@n', 'The left side is 1; the right side is 2.'],
    ["normalize-space(@none) != ''", '@none is empty or missing.'],
    ['none', undefined],
  ])('the test %s tells %s', async (test, compared) =>
    expect(
      (await run(rule('order', `<assert test="${test}">no</assert>`), binding)).findings.map((each) => each.compared),
    ).toEqual([compared]),
  );

  it.each([
    ['a wrong expression in a rule that never applies', rule('none', '<assert test="1 +">x</assert>')],
    ['an unknown function', rule('none', '<assert test="nothing()">x</assert>')],
    ['an undeclared prefix', rule('p:order', '<assert test="true()">x</assert>')],
    ['a misspelt element', rule('order', '<asert test="false()">x</asert>')],
    ['an element in no namespace', rule('order', '<assert xmlns="" test="false()">x</assert>')],
    ['an assert without a test', rule('order', '<assert>x</assert>')],
    [
      'a variable that is defined by itself',
      `<let name="a" value="$a"/>${rule('order', '<assert test="$a">x</assert>')}`,
    ],
    ['an unknown key', rule('order', `<assert test="not(key('k', 1))">x</assert>`)],
    ['an include of itself', '<include href="r.sch"/>'],
    ['a missing include', '<include href="none.sch"/>'],
  ])('%s is a fault of the schema, and no pass', async (_, body) => {
    const { valid, findings, report } = await run(body, binding, {}, { wantsReport: true });
    expect([valid, report]).toEqual([undefined, undefined]);
    expect(findings[0]).toMatchObject({ file: 'r.sch', severity: 'error' });
  });
});

describe('rules', () => {
  it.each([
    ['role="warning"', 'warning', true],
    ['flag="fatal" role="info"', 'error', false],
    ['role="INFO"', 'info', true],
    ['role="totals"', 'error', false],
  ])('with %s give a finding of the severity %s', async (labels, severity, valid) =>
    expect(await run(rule('order', `<assert ${labels} test="false()">x</assert>`))).toMatchObject({
      valid,
      findings: [{ severity }],
    }),
  );

  it('reckon exactly, through variables too', async () => {
    const body =
      '<let name="sum" value="sum(line/xs:decimal(.))"/><assert test="$sum = 3.3 and $sum * 3 = 9.9">x</assert>';
    expect(await run(rule('order', body))).toMatchObject({ valid: true, findings: [] });
  });

  it('keep the types of variables', async () => {
    const lets = `<let name="d" value="xs:date('2024-01-01')"/><let name="m" value="map { 'a': (1, 2.5) }"/><let name="u" as="xs:integer" value="/*/line[1]/@n"/>`;
    const test =
      "$d instance of xs:date and $m?a[1] instance of xs:integer and $u instance of xs:integer and 'a &amp; b' != ''";
    expect(await run(lets + rule('/', `<assert test="${test}">x</assert>`), 'xslt3')).toMatchObject({
      valid: true,
      findings: [],
    });
  });

  it('tell the values inside every', async () =>
    expect(
      await messages(rule('order', '<assert test="every $l in line satisfies xs:decimal($l) lt 2">x</assert>')),
    ).toEqual(['x. $l is 2.2.']));

  it('call functions of the schema', async () => {
    const functions = `
      <xsl:function name="f:power" as="xs:decimal"><xsl:param name="base" as="xs:decimal"/><xsl:param name="n"/>
        <xsl:variable name="less" select="$n - 1"/>
        <xsl:choose><xsl:when test="$n = 0">1</xsl:when><xsl:otherwise><xsl:sequence select="$base * f:power($base, $less)"/></xsl:otherwise></xsl:choose>
      </xsl:function>
      <xsl:function name="f:small" as="xs:boolean"><xsl:param name="v"/><xsl:value-of select="f:power($v, 2) le $limit"/></xsl:function>`;
    const body = `${functions}<let name="limit" value="1.21"/>${rule('line', '<assert test="f:small(.)">large</assert>')}`;
    expect((await run(body)).findings).toMatchObject([{ marked: '<line n="2" ref="9">' }]);
  });

  it('convert to a type whose prefix only ns binds', async () => {
    const text = schema(`<ns prefix="t" uri="http://www.w3.org/2001/XMLSchema"/>
      <xsl:function name="f:large" as="t:boolean"><xsl:param name="v" as="t:decimal"/><xsl:value-of select="$v gt 2"/></xsl:function>
      ${rule('line', '<report test="f:large(.)"><value-of select="@n"/></report>')}`);
    expect((await against(ORDER, { 'r.sch': text })).findings).toMatchObject([
      { message: expect.stringMatching(/^2\./) },
    ]);
  });

  it.each([
    ['order/* intersect line[2]', ['2.']],
    ['order/* except line[2]', ['1.']],
    ['(/order | /none)/line[1]', ['1.']],
    ['(line | none)[@n = 2]', ['2.']],
  ])('take the nodes of the context %s', async (context, expected) =>
    expect(await messages(rule(context, '<report test="true()"><value-of select="@n"/></report>'), 'xslt3')).toEqual(
      expected,
    ),
  );

  it('that fail on a value name it, and the others still run', async () => {
    const { valid, isPartial, findings } = await run(
      rule('order', '<assert id="A" test="xs:decimal(@code) > 0">x</assert><assert test="false()">y</assert>'),
    );
    expect([valid, isPartial]).toEqual([false, true]);
    expect(findings.map(({ message }) => message)).toEqual([
      'The rule A cannot be evaluated for this document. FORG0001: `x` is not an xs:decimal.',
      'y.',
    ]);
  });

  it('say when none of them applies', async () =>
    expect((await run(rule('none', '<assert test="false()">x</assert>'))).isIdle).toBe(true));

  it('run by phase, and refuse one that is not there', async () => {
    const body = `<phase id="p"><active pattern="b"/></phase>${['a', 'b'].map((id) => `<pattern id="${id}"><rule context="/"><report test="true()">${id}</report></rule></pattern>`).join('')}`;
    expect(await messages(body, 'xslt', {}, { phase: 'p' })).toEqual(['b.']);
    expect(await messages(body, 'xslt', {}, { phase: 'q' })).toEqual(['The schema has no phase `q`. It has `p`.']);
  });

  it('give a report whose locations lead to the nodes', async () => {
    const text = '<a xmlns="urn:a"><b/><b k="&lt;"/></a>';
    const body = rule('@k', '<assert id="K" flag="fatal" test="false()">is <value-of select="."/></assert>');
    const report = parse((await against(text, { 'r.sch': schema(body) }, { wantsReport: true })).report);
    expect(query(report, 'concat(//svrl:failed-assert/@id, " ", //svrl:failed-assert/svrl:text)')).toBe('K is <');
    expect(query(parse(text), `string(${query(report, '//@location')[0].text})`)).toBe('<');
  });
});
