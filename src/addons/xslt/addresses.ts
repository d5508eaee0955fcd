/** The addresses that libxslt is given for files. Only http reaches its loader, and these can never be real hosts. */
const FILES = 'http://files.invalid/';
/** An address that climbs out of the document's folder loses the `-`, and so does not pass for one inside it. */
const DOCUMENT_HOST = 'http://document.invalid/';
const DOCUMENT_FOLDER = `${DOCUMENT_HOST}-/`;

export const DOCUMENT_URL = `${DOCUMENT_FOLDER}the%20document`;
/** Where our own additions to a stylesheet are. */
export const SUPPORT = 'http://support.invalid/';

export const urlOf = (name: string): string => FILES + name.split('/').map(encodeURIComponent).join('/');

export const withoutHosts = (text: string): string =>
  text.replaceAll(FILES, '').replaceAll(DOCUMENT_FOLDER, '').replaceAll(DOCUMENT_HOST, '');

export function nameIn(url: string): string {
  try {
    return decodeURIComponent(withoutHosts(url));
  } catch {
    return withoutHosts(url);
  }
}

/** The relative reference to a file that the document names, as in `document(@href)`. */
export const besideDocument = (url: string): string | undefined =>
  url.startsWith(DOCUMENT_FOLDER) ? url.slice(DOCUMENT_FOLDER.length) : undefined;
