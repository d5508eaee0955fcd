/** What a file is for, by its name. */
import type { FileKind } from '../protocol/questions/errors.ts';

export const XML_NAME =
  /\.(xml|xsd|xslt?|rng|sch|svgz?|xhtml|opf|ncx|rels|kml|gpx|rss|atom|rdf|wsdl|xliff|xlf|dita|ditamap)(\.gz)?$/i;
/** Mostly XML, often with no declaration, but the same extension is used for other things too. */
export const LIKELY_XML_NAME = /\.(\w+proj|props|targets|config|nuspec|resx|a?xaml|wxs|plist|pom|iml|bpmn|tmx|fxml)$/i;
/** These may start with `<?xml`, but are no documents. */
export const DTD_NAME = /\.(dtd|ent|mod)$/i;
export const ARCHIVE_NAME = /\.(zip|docx|xlsx|pptx|od[tsp]|epub|kmz|jar)$/i;
/** macOS keeps a file's attributes in a binary file that has its extension. */
export const MAC_ATTRIBUTES_NAME = /(^|[/\\])(__MACOSX[/\\]|\._[^/\\]*$)/;
/** LibreOffice writes this entry with no bytes into sound documents. */
export const PLACEHOLDER_NAME = 'Configurations2/accelerator/current.xml';

/** In a folder or an archive. */
export const MOST_FILES = 20_000;

export const isStylesheetName = (path: string): boolean => /\.xslt?$/i.test(path);
export const isSchemaName = (path: string): boolean => DTD_NAME.test(path) || /\.(xsd|rng|rnc|sch)$/i.test(path);
export const isKeyName = (path: string): boolean => /\.(pem|crt|cer|cert|der|pub)$/i.test(path);
export const PRIVATE_KEY = /-----BEGIN [A-Z ]*PRIVATE KEY/;
/** A companion serves documents: it is a DTD, a schema, a stylesheet or a certificate. */
export const isCompanion = (path: string): boolean => isSchemaName(path) || isStylesheetName(path) || isKeyName(path);

const PICTURE_TYPES = new Map(
  Object.entries({ png: 'png', jpg: 'jpeg', jpeg: 'jpeg', gif: 'gif', webp: 'webp', avif: 'avif', bmp: 'bmp' }),
);

/** The media type of a picture that browsers draw. */
export function pictureTypeOf(path: string): string | undefined {
  const type = PICTURE_TYPES.get(/\.(\w+)$/.exec(path)?.[1].toLowerCase() ?? '');
  return type && `image/${type}`;
}

/** A text from its first markup that is no comment and no instruction. Only the start of a long text is looked at. */
export const afterMiscellany = (text: string): string =>
  text.slice(0, 20_000).replace(/^(?:\s|<\?[^]*?(?:\?>|$)|<!--[^]*?(?:-->|$))*/, '');

/**
 * A file that was opened by itself is taken for a document, however broken. One that came in a folder or an archive
 * must look like one.
 */
export function kindOf(path: string, text: string): FileKind {
  if (DTD_NAME.test(path)) {
    const start = afterMiscellany(text);
    const isDeclarations = /^(<!(?!DOCTYPE|\[CDATA)|%|$)/.test(start) || (/\.dtd$/i.test(path) && start[0] !== '<');
    return isDeclarations ? 'dtd' : 'xml';
  }
  if (/\.(rnc|css)$/i.test(path) || isKeyName(path) || (text === '' && path.endsWith(PLACEHOLDER_NAME))) return 'text';
  if (XML_NAME.test(path) || !path.includes('/')) return 'xml';
  return (/\.(html?|md|php)$/i.test(path) ? /^\s*<\?xml\s/ : /^\s*</).test(text.slice(0, 1000)) ? 'xml' : 'text';
}
