import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { describe, expect, it } from 'vitest';
import { checkedText } from '../../testing/signing.ts';
import { hasTestData, testData } from '../../testing/test-data.ts';
import { parse, treeOf } from '../../xml/document.ts';
import { complete } from '../../xml/tree/tree.ts';
import { Compiler } from '../../xml/xpath/evaluate.ts';
import { Navigator } from '../../xml/xpath/navigator.ts';
import { parseXPath } from '../../xml/xpath/syntax.ts';
import { canonicalSubset } from './canonical-subset.ts';
import { XmlElement } from './elements.ts';
import { keysInFile } from './validator.ts';

const casesOf = (suite) => (hasTestData ? JSON.parse(readFileSync(testData(suite, 'cases.json'), 'utf8')) : []);

describe.skipIf(!hasTestData)('the signature suites', () => {
  it.each(casesOf('dsig'))("$file, signature $signature, has xmlsec1's verdict", async (each) => {
    const read = (name) => readFileSync(testData('dsig', name));
    // One signature holds only the digest of its certificate.
    const certificates = each.file.includes('x509digest') ? each.xmlsec1.filter((word) => word.endsWith('.crt')) : [];
    const report = await checkedText(read(each.file), {
      keys: certificates.flatMap((name) => keysInFile(name, read(name))),
      secret: each.hmacKey && new TextEncoder().encode(each.hmacKey),
    });
    const { status, references, signedInfo } = report.signatures[each.signature];
    const lacked = /#(dsa-sha\d+|[\w-]*(md5|sha224))/.exec([...each.signatureMethod, ...each.digests].join(' '))?.[1];
    expect(status).toBe(each.verdict !== 'valid' ? 'invalid' : lacked ? 'unchecked' : 'valid');
    if (status === 'unchecked') expect([signedInfo, ...references].map(({ text }) => text).join()).toContain(lacked);
  });
});

describe.skipIf(!hasTestData)('the Canonical XML vectors', () => {
  const read = (path) => (path ? readFileSync(testData('c14n', path), 'utf8') : '');

  function selection(tree, path) {
    const holder = XmlElement.below(treeOf(parse(read(path))), 0, 'XPath')[0];
    const namespaces = holder.tree.nodes.context(holder.node).scope.bindings();
    const query = new Compiler(Navigator.of(tree), { namespaces }).compile(parseXPath(holder.text));
    const items = new Set(query({ item: 0, position: 1, size: 1 }));
    return (item) => items.has(item);
  }

  it.each(casesOf('c14n'))('$input gives its result', ({ mode, input, xpath, inclusivePrefixes, expected }) => {
    const uri = pathToFileURL(testData('c14n', input));
    const tree = treeOf(parse(readFileSync(uri), { uri: uri.href, resolve: (other) => readFileSync(new URL(other)) }));
    const how = {
      method: mode.startsWith('exc') ? 'exclusive' : mode.startsWith('1-1') ? '1.1' : '1.0',
      comments: mode === 'with-comments',
      inclusivePrefixes: read(inclusivePrefixes)
        .match(/[^\s,'"]+/g)
        ?.map((prefix) => prefix.replace('#default', '')),
    };
    const has = xpath ? selection(tree, xpath) : () => true;
    expect(complete(canonicalSubset({ tree, root: 0, has }, how))).toBe(read(expected));
  });
});
