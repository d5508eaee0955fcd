/** A query as a program that prints one result a line. None of them reads anything but the one file, unless the page did. */
import type { ProgramLanguage } from '../../../protocol/questions/search.ts';
import { asciiString, shellWord, unicodeString } from './literals.ts';
import { withAbsolutePaths, withoutPrefixes } from './portable-xpath.ts';

export interface QueryToRun {
  readonly xpath: string;
  readonly file: string;
  /** Only those that the query uses. */
  readonly namespaces: ReadonlyMap<string, string>;
  /** What `xylem query` needs to read the file and the query as the page does. */
  readonly flags: readonly string[];
  /** A DTD may give entities and default attributes. One that names a file which the page did not read must not be followed. */
  readonly dtd: 'none' | 'read' | 'unread';
}

const XML_NAMESPACE = ['xml', 'http://www.w3.org/XML/1998/namespace'] as const;

const entriesOf = (namespaces: Iterable<readonly [string, string]>, indent: string) =>
  Array.from(namespaces, ([prefix, uri]) => `${indent}${unicodeString(prefix)}: ${unicodeString(uri)},\n`).join('');

const objectOf = (namespaces: ReadonlyMap<string, string>, indent = '  ') =>
  namespaces.size > 0 ? `{\n${entriesOf(namespaces, indent)}}` : '{}';

/** Some engines leave it to the program to bind this one. */
const withXmlPrefix = ({ namespaces, xpath }: QueryToRun) =>
  new Map([...namespaces, ...(xpath.includes('xml:') ? [XML_NAMESPACE] : [])]);

/** A name that starts with a dash would be taken for an option. */
const fileWord = (file: string) => shellWord(file.replace(/^-/, './-'));

const LXML_PARSERS = {
  none: '',
  read: ', etree.XMLParser(attribute_defaults=True)',
  unread: ', etree.XMLParser(resolve_entities=False)',
};

const python = ({ xpath, file, namespaces, dtd }: QueryToRun) => `# pip install lxml
from lxml import etree

namespaces = ${objectOf(namespaces, '    ')}
document = etree.parse(${unicodeString(file)}${LXML_PARSERS[dtd]})
result = document.xpath(${unicodeString(withAbsolutePaths(xpath))}, namespaces=namespaces)

for item in result if isinstance(result, list) else [result]:
    if etree.iselement(item):
        item = item.xpath("string()") if isinstance(item.tag, str) else item.text
    elif isinstance(item, tuple):  # a namespace node
        item = item[1]
    print(item)
`;

const browser = (query: QueryToRun) => `// For a module or the console of a page that is served beside the file.
const namespaces = ${objectOf(withXmlPrefix(query))};
const response = await fetch(${unicodeString(`./${encodeURIComponent(query.file.toWellFormed())}`)});
const xml = new DOMParser().parseFromString(await response.text(), "application/xml");
if (xml.querySelector("parsererror")) throw new Error(xml.querySelector("parsererror").textContent);
const expression = xml.createExpression(${unicodeString(query.xpath)}, (prefix) => namespaces[prefix] ?? null);
const result = expression.evaluate(xml);

if (result.resultType === XPathResult.NUMBER_TYPE) console.log(result.numberValue);
else if (result.resultType === XPathResult.STRING_TYPE) console.log(result.stringValue);
else if (result.resultType === XPathResult.BOOLEAN_TYPE) console.log(result.booleanValue);
else {
  const nodes = expression.evaluate(xml, XPathResult.ORDERED_NODE_ITERATOR_TYPE);
  for (let node; (node = nodes.iterateNext()); ) console.log((node.documentElement ?? node).textContent);
}
`;

const node = ({
  xpath,
  file,
  namespaces,
}: QueryToRun) => `// Save as query.mjs, in a project that has xylem-xml installed.
import { readFileSync } from "node:fs";
import { parse, query } from "xylem-xml";

const namespaces = ${objectOf(namespaces)};
const document = parse(readFileSync(${unicodeString(file)}));
if (!document.wellFormed) throw new Error(document.diagnostics[0].message);
const result = query(document, ${unicodeString(xpath)}, { namespaces });

if (Array.isArray(result)) for (const node of result) console.log(query(node, "string()"));
else console.log(result);
`;

function java(query: QueryToRun): string {
  const entries = Array.from(
    withXmlPrefix(query),
    ([prefix, uri]) => `\n            Map.entry(${asciiString(prefix)}, ${asciiString(uri)})`,
  );
  return `// Save as Query.java, and run with Java 11 or later: java Query.java
import java.io.File;
import java.util.Iterator;
import java.util.Map;
import javax.xml.namespace.NamespaceContext;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.xpath.XPath;
import javax.xml.xpath.XPathFactory;
import javax.xml.xpath.XPathNodes;
import org.w3c.dom.Document;
import org.w3c.dom.Node;

public class Query {
    public static void main(String[] args) throws Exception {
        Map<String, String> namespaces = Map.ofEntries(${entries.join(',')});

        DocumentBuilderFactory factory = DocumentBuilderFactory.newInstance();
        factory.setNamespaceAware(true);
        factory.setCoalescing(true);
        factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
        factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
        factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
        Document document = factory.newDocumentBuilder().parse(new File(${asciiString(query.file)}));

        XPath xpath = XPathFactory.newInstance().newXPath();
        xpath.setNamespaceContext(new NamespaceContext() {
            public String getNamespaceURI(String prefix) { return namespaces.getOrDefault(prefix, ""); }
            public String getPrefix(String uri) { return null; }
            public Iterator<String> getPrefixes(String uri) { return null; }
        });
        Object result = xpath.evaluateExpression(${asciiString(query.xpath)}, document).value();

        if (result instanceof XPathNodes) {
            for (Node node : (XPathNodes) result) {
                System.out.println((node == document ? document.getDocumentElement() : node).getTextContent());
            }
        } else {
            System.out.println(result);
        }
    }
}
`;
}

function csharp({ xpath, file, namespaces }: QueryToRun): string {
  const bindings = Array.from(
    namespaces,
    ([prefix, uri]) => `        namespaces.AddNamespace(${asciiString(prefix)}, ${asciiString(uri)});\n`,
  );
  return `// Save as Query.cs, and run with .NET 10 or later: dotnet run Query.cs
using System;
using System.IO;
using System.Xml;
using System.Xml.XPath;

class Query
{
    static void Main()
    {
        var namespaces = new XmlNamespaceManager(new NameTable());
${bindings.join('')}
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Parse, XmlResolver = null };
        var reader = XmlReader.Create(File.OpenRead(${asciiString(file)}), settings);
        var document = new XPathDocument(reader, XmlSpace.Preserve).CreateNavigator();
        var result = document.Evaluate(${asciiString(xpath)}, namespaces);

        if (result is XPathNodeIterator nodes)
            foreach (XPathNavigator node in nodes) Console.WriteLine(node.Value);
        else
            Console.WriteLine(result);
    }
}
`;
}

/** A shell line has no line end, so that a paste does not run it. */
function xylem({ xpath, file, namespaces, flags }: QueryToRun): string {
  const bindings = Array.from(namespaces, ([prefix, uri]) => `--ns ${shellWord(`${prefix}=${uri}`)}`);
  const end = xpath.startsWith('-') ? ['--'] : [];
  return ['xylem query', ...flags, ...bindings, ...end, shellWord(xpath), fileWord(file)].join(' ');
}

function xmllint({ xpath, file, namespaces, flags, dtd }: QueryToRun): string {
  const reading = [dtd === 'read' && '--noent --dtdattr', flags.includes('--xinclude') && '--xinclude'].filter(Boolean);
  const expression = shellWord(withoutPrefixes(xpath, namespaces));
  return ['xmllint --nonet --nocdata', ...reading, '--xpath', expression, fileWord(file)].join(' ');
}

export const PROGRAMS: Record<ProgramLanguage, (query: QueryToRun) => string> = {
  python,
  browser,
  node,
  java,
  csharp,
  xylem,
  xmllint,
};
