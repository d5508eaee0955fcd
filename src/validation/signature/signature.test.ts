import { deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { canonical, checkedText, DSIG, EXCLUSIVE, INCLUSIVE, KEYS, newKeys, signed } from '../../testing/signing.ts';
import { parse, treeOf } from '../../xml/document.ts';
import { serialize, unwrap } from '../../xml/index.ts';
import { wrappedPiecesOf } from '../../xml/repair/unwrap.ts';
import { applyEdits } from '../../xml/text/edits.ts';
import { complete } from '../../xml/tree/tree.ts';
import { breaksSignature, keysInFile, signatureFindings } from './validator.ts';

const BILL = '<bill id="b" to="Zoë"><line n="1" unit="m">Rope é</line><note>one\ntwo</note><paid/></bill>';
const PRETTY = serialize(parse(BILL), { mode: 'pretty' });
const SAML = 'urn:oasis:names:tc:SAML:2.0:assertion';
const assertion = (id, name) =>
  `<Assertion xmlns="${SAML}" ID="${id}"><Issuer>idp</Issuer><Subject><NameID>${name}</NameID></Subject><Conditions NotOnOrAfter="2026-03-02T08:00:00Z"/></Assertion>`;
const given = ({ publicKey }) => ({ keys: keysInFile('idp.pem', publicKey.export({ type: 'spki', format: 'pem' })) });
const pretty = (text, options = {}) => serialize(parse(text), { mode: 'pretty', ...options });
const SOAP = 'xmlns:s="http://schemas.xmlsoap.org/soap/envelope/"';
const inSoap = (text) => `<s:Envelope ${SOAP}><s:Body>${text}</s:Body></s:Envelope>`;
const findingsOf = async (text, request) => signatureFindings(treeOf(parse(text)), await checkedText(text, request));

describe('what is known of the signer', () => {
  it.each(['rsa', 'pss', 'pss with parameters'])('with %s is told apart', async (method) => {
    const summaryOf = async (request) => (await checkedText(signed(BILL, { method }), request)).summary;
    expect(await summaryOf()).toBe('Signature: intact, by the key in the document itself');
    expect(await summaryOf(given(KEYS))).toBe('Signature: signed by the key that you gave (idp.pem)');
    expect(await summaryOf(given(newKeys()))).toBe(
      'Signature: invalid (not signed by the key that you gave (idp.pem))',
    );
  });

  it('needs the secret of an HMAC', async () => {
    const statusWith = async (secret) =>
      (await checkedText(signed(BILL, { method: 'hmac' }), { secret: secret && Buffer.from(secret) })).status;
    expect(await Promise.all([undefined, 'secret', 'other'].map(statusWith))).toEqual([
      'unchecked',
      'valid',
      'invalid',
    ]);
  });

  it('takes no HMAC for the certificate that was given', async () => {
    expect((await checkedText(signed(BILL, { method: 'hmac' }), given(KEYS))).status).toBe('unchecked');
  });

  it('names a transform that is not known', async () => {
    const [{ message }] = await findingsOf(
      signed(BILL, { transforms: ['http://www.w3.org/TR/1999/REC-xslt-19991116'] }),
    );
    expect(message).toMatch(/not checked.*REC-xslt-19991116/);
  });

  it('reads a detached file, and says when that is missing', async () => {
    const text = signed('<holder></holder>', { uri: 'data.txt', hashed: 'a\nb', transforms: [] });
    const having = (content) =>
      checkedText(text, { find: () => ({ path: 'data.txt', content: Buffer.from(content) }) });
    expect((await having('a\nb')).status).toBe('valid');
    expect((await having('a\r\nb')).signatures[0].references[0].cause.kind).toBe('line-ends');
    expect(await findingsOf(text)).toMatchObject([{ severity: 'warning', missingFile: 'data.txt' }]);
  });
});

describe('what is signed', () => {
  const genuine = signed(assertion('a', 'guest'), { uri: '#a' });

  it('is marked, without the signature itself', async () => {
    const text = `<r><other/>${genuine}</r>`;
    const { signed: spans, saml } = await checkedText(text);
    expect(spans.map(({ start, end }) => text.slice(start, end)).join('')).toBe(assertion('a', 'guest'));
    expect(saml[0].title).toBe('Assertion on line 1: intact, by the key in the document itself');
    expect(Object.fromEntries(saml[0].lines)).toMatchObject({
      Issuer: 'idp',
      Subject: 'guest',
      Time: expect.stringMatching(/^Expired 61 minutes ago/),
      Encrypted: 'No',
    });
  });

  it('is in doubt where an id occurs twice', async () => {
    const report = await checkedText(`<r>${genuine}${assertion('a', 'admin')}</r>`);
    expect(report).toMatchObject({ status: 'invalid', signed: [] });
    expect(report.signatures[0].references[0].text).toContain('occurs twice');
  });

  it.each([
    ['beside it', `<r>${assertion('x', 'admin')}${genuine}</r>`],
    ['around it', assertion('x', 'admin').replace('</Assertion>', `${genuine}</Assertion>`)],
    ['in its signature', genuine.replace('</Signature>', `<Object>${assertion('x', 'admin')}</Object></Signature>`)],
  ])('leaves out an assertion %s', async (_, text) => {
    expect(await checkedText(text)).toMatchObject({
      status: 'invalid',
      summary: expect.stringContaining('An assertion is unsigned'),
      unsigned: [{}],
    });
  });

  it('leaves out a SOAP body that has taken the place of the signed one', async () => {
    const body = signed(`<s:Body ${SOAP} Id="b"><sum>1</sum></s:Body>`, { uri: '#b' });
    const summaryOf = async (inner) => (await checkedText(`<s:Envelope ${SOAP}>${inner}</s:Envelope>`)).summary;
    expect(await summaryOf(`<s:Header>${body}</s:Header><s:Body><sum>9</sum></s:Body>`)).toMatch(
      /^The SOAP body is unsigned/,
    );
    expect(await summaryOf(body)).toMatch(/^Signature: intact/);
    expect(await summaryOf(`<s:Header>${genuine}</s:Header><s:Body/>`)).toMatch(/^Signature: intact/);
  });

  it('gives the whole subject, where a comment parts it', async () => {
    const report = await checkedText(genuine.replace('guest', 'gu<!---->est'));
    expect([report.status, Object.fromEntries(report.saml[0].lines).Subject]).toEqual(['valid', 'guest']);
  });
});

describe('a digest that fails', () => {
  const ENVELOPE = '<e xmlns:soap="http://schemas.xmlsoap.org/soap/envelope/">';
  const inclusive = { c14n: INCLUSIVE, uri: '#b' };
  const withSoap = BILL.replace(' id=', `${ENVELOPE.slice(2, -1)} id=`);
  const usingSoap = withSoap.replace('<paid', '<soap:paid');
  it.each([
    ['reindented', 'formatted', pretty(signed(BILL))],
    ['reindented', 'minified', serialize(parse(signed(PRETTY)), { mode: 'minify' })],
    ['reindented', 'given tabs', signed(PRETTY).replaceAll('\n  ', '\n\t')],
    ['line-ends', 'robbed of &#13;', signed(BILL.replace('\n', '&#13;\n')).replace('&#13;', '\r')],
    ['line-ends', 'given &#13;', signed(BILL).replace('\n', '&#xD;\n')],
    ['namespace', 'put in an envelope', `${ENVELOPE}${signed(BILL, inclusive)}</e>`],
    ['namespace', 'taken from an envelope', signed(BILL, { ...inclusive, hashed: canonical(withSoap, INCLUSIVE) })],
    [
      'namespace',
      'put in SOAP with its parent',
      inSoap(
        `<p xmlns:q="urn:q" q:a="1">${signed(BILL, { ...inclusive, hashed: canonical(BILL.replace(' id=', ' xmlns:q="urn:q" id='), INCLUSIVE) })}</p>`,
      ),
    ],
    ['namespace', 'signed whole and put in SOAP', inSoap(signed(BILL))],
    ['reindented', 'pushed to the right', inSoap(`\n${signed(PRETTY, { uri: '#b' })}`.replaceAll('\n', '\n    '))],
    ['encoding', 'misread', Buffer.from(signed(BILL)).toString('latin1')],
  ])('has the cause %s when %s, and a fix that makes it valid', async (kind, _, text) => {
    expect((await checkedText(text)).signatures[0].references[0]).toMatchObject({ status: 'invalid', cause: { kind } });
    const [{ fixes }] = await findingsOf(text);
    expect((await checkedText(applyEdits(text, fixes[0].edits))).status).toBe('valid');
  });

  it.each([
    [
      'inclusive canonicalisation, where',
      signed(withSoap, { c14n: EXCLUSIVE, hashed: canonical(withSoap, INCLUSIVE) }),
    ],
    [
      'exclusive canonicalisation, where',
      signed(usingSoap, { c14n: INCLUSIVE, hashed: canonical(usingSoap, EXCLUSIVE) }),
    ],
    ['hashed ISO-8859-1', signed(BILL, { hashed: Buffer.from(canonical(BILL), 'latin1') })],
    ['Its content has changed', signed(BILL).replace('Rope', 'Gold')],
    ['The key fits, but', signed(BILL).replace('<Reference ', '<Reference Id="x" ')],
  ])('says "%s", and offers no fix', async (words, text) => {
    expect(await findingsOf(text)).toMatchObject([{ message: expect.stringContaining(words), fixes: [] }]);
  });
});

it('a signed document of many elements is restored too', async () => {
  const text = signed(`<r>${'<a/>'.repeat(130_000)}</r>`).replaceAll('<a/>', '\n<a/>');
  expect((await checkedText(text)).signatures[0].references[0].cause.kind).toBe('reindented');
});

describe('a change to a signed document', () => {
  const ERASED = [
    (text) => text.replace('<paid/>', '<paid></paid>'),
    (text) => text.replace('n="1" unit="m"', "unit='m'\n n = '1'"),
    (text) => text.replace('Rope', '<![CDATA[Ro]]>&#112;e'),
    (text) => text.replace('<note>', '<!-- c --><note >'),
    (text) => text.replaceAll('\n', '\r\n'),
    (text) => text.replace('<bill', '<bill xmlns:unused="urn:u"'),
    (text) => `<?xml version="1.0"?>\n${text}\n`,
  ];
  const whole = signed(BILL);
  const signature = /<Signature.*<\/Signature>/.exec(whole)[0];
  const piece = fc.constantFrom(
    '',
    ' ',
    '\n',
    '\r',
    '\t',
    'x',
    'é',
    '&#13;',
    '&#10;',
    '<!--c-->',
    '<?p?>',
    '<i/>',
    ' a="1"',
    ' xmlns="urn:x"',
    ' xmlns:p="urn:p"',
    '<![CDATA[]]>',
  );

  it('is caught if and only if libxml2 gives it another canonical form', async () => {
    const seen = new Set();
    await fc.assert(
      fc.asyncProperty(
        fc.nat(BILL.lastIndexOf('</')),
        fc.nat(1),
        piece,
        fc.subarray(ERASED),
        async (at, cut, text, erased) => {
          const edited = BILL.slice(0, at) + text + BILL.slice(at + cut);
          const changed = erased.reduce((each, change) => change(each), edited);
          fc.pre(parse(changed).wellFormed && changed.includes('</bill>'));
          const expected = canonical(changed) === canonical(BILL) ? 'valid' : 'invalid';
          seen.add(expected);
          const { status } = await checkedText(changed.replace('</bill>', `${signature}</bill>`));
          expect(status).toBe(expected);
        },
      ),
      { numRuns: 80 },
    );
    expect(seen.size).toBe(2);
  });

  it('is known to break the signature before it is made', async () => {
    const breaks = (before, after) => breaksSignature(treeOf(parse(before)), treeOf(parse(after)), { run: complete });
    expect(await breaks(whole, pretty(whole))).toBe(true);
    expect(await breaks(whole, ERASED[0](whole))).toBe(false);
    expect(await breaks(pretty(whole), whole)).toBe(false);
    expect(await breaks(`<r>${whole.replace(DSIG, 'urn:other')}</r>`, '<r/>')).toBe(false);
  });
});

describe('unwrap', () => {
  const request = assertion('a', 'guest');
  const encoded = (bytes) => encodeURIComponent(bytes.toString('base64'));
  it.each([
    ['the deflated form', deflateRawSync(request).toString('base64')],
    ['a redirect', `https://idp.example/sso?SAMLRequest=${encoded(deflateRawSync(request))}&RelayState=%2Fhome`],
    ['a form body', `RelayState=x&SAMLResponse=${encoded(Buffer.from(request))}`],
    ['gzip', gzipSync(request).toString('base64')],
    ['zlib', deflateSync(request).toString('base64').replace(/.{64}/g, '$&\r\n')],
  ])('takes %s', (_, text) => expect(unwrap(text)).toEqual([request]));

  it('takes any redirect, wherever its escapes fall', () => {
    fc.assert(
      fc.property(fc.stringMatching(/^[\w ]{0,300}$/), (name) => {
        const text = assertion('a', name);
        expect(unwrap(`https://idp.example/sso?SAMLRequest=${encoded(deflateRawSync(text))}&SigAlg=x`)).toEqual([text]);
      }),
    );
  });

  it('refuses what inflates past the limit', () => {
    const text = gzipSync(`<a>${' '.repeat(22e6)}</a>`).toString('base64');
    expect(() => wrappedPiecesOf(text)).toThrow('more than 20 MB');
    expect(unwrap(text)).toEqual([]);
  });
});
