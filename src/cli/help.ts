import { USUAL_ADDRESS } from './address.ts';
import type { CommandName } from './commands.ts';
import { OUTPUT_FLAGS } from './output-flags.ts';

type Rows = readonly (readonly [term: string, meaning: string])[];

interface Help {
  readonly usage: string;
  readonly summary: string;
  readonly options: Rows;
  readonly status: string;
  readonly example: string;
}

const INPUT_ENCODING = ['--input-encoding NAME', 'Read the bytes in this encoding'] as const;
const ROOT = ['--root FOLDER', 'Read what a document, a schema or a stylesheet names only below this folder'] as const;

const READING: Rows = [
  ['--load-external', "Read DTDs and entities in the file's folder and below"],
  ['--xinclude', 'Follow XInclude, to files in the same folder and below'],
  ROOT,
  ['--fragment', 'Allow several root elements, and text between them'],
  ['--no-namespaces', 'Treat colons as ordinary name characters'],
  INPUT_ENCODING,
];

const PATHS: Rows = [['--ignore PATTERN', 'Leave out these files or folders. May be repeated'], ...READING];

const HELP: Record<CommandName, Help> = {
  check: {
    usage: 'PATH...',
    summary: 'Report errors and give the verdict',
    options: [
      ['--valid', 'Validate against the DTD too'],
      ['--schema FILE', 'Validate against XSD 1.0, RELAX NG, Schematron or another DTD. May be repeated'],
      ['--named-schemas', 'Validate against those that xml-model and xsi:schemaLocation name'],
      ['--phase NAME', 'Run this phase of a Schematron schema'],
      ['--json', 'Report as JSON'],
      ['--sarif', 'Report as SARIF 2.1.0, for code scanning'],
      ['--svrl', 'Print the report of one Schematron schema on one document'],
      ...PATHS,
    ],
    status: '0 no errors, 1 a document has errors or passed a limit',
    example: 'orders --schema order.xsd',
  },
  format: {
    usage: 'PATH...',
    summary: 'Write a document in another form, or check or format files in place',
    options: [
      ['--check', 'Name the files that would change'],
      ['--write', 'Replace them. A file that is broken or signed is left alone'],
      ...Object.entries(OUTPUT_FLAGS).map(
        ([name, { argument = '', help }]) => [`--${name} ${argument}`, help] as const,
      ),
      ...PATHS,
    ],
    status: '0 fine, 1 a document has errors or, with --check, would change',
    example: '--check --keep-blank-lines src',
  },
  fix: {
    usage: 'FILE',
    summary: 'Write the repaired document, and list the fixes',
    options: [['--safe', 'Apply no guess'], ['--literal NAME,...', 'Elements whose content is raw text'], ...READING],
    status: '0 nothing is left to mend, 1 errors remain',
    example: 'feed.xml > mended.xml',
  },
  unwrap: {
    usage: 'FILE',
    summary: 'Print the XML found in a log, a mail, JSON, escaped text or base64',
    options: [INPUT_ENCODING],
    status: '0 there is XML, 1 there is none',
    example: 'server.log',
  },
  convert: {
    usage: 'FILE',
    summary: 'Turn JSON or CSV into XML',
    options: [
      ['--from json|csv', 'Default: what its name or its text says'],
      ['--root-name NAME', 'Default: rows for CSV, and for JSON its only key or root'],
      ['--record-name NAME', 'Default: row for CSV, and item for the items of an array without a key'],
      ['--delimiter CHARACTER|tab', 'Default: the one of , ; | and tab that fits best'],
      ['--header-row N', 'The row with the headings. Default: the first below any title'],
      ['--no-header', 'Every row is data'],
      INPUT_ENCODING,
    ],
    status: '0 fine, 1 it cannot be converted',
    example: 'prices.csv --record-name price > prices.xml',
  },
  query: {
    usage: 'XPATH PATH...',
    summary: 'Print what XPath finds, one result a line',
    options: [
      ['--xpath 1.0|3.1', 'Default 1.0. With 3.1, XQuery works too'],
      ['--ns PREFIX=URI', "Bind a prefix. The document's own are bound, and d is its default namespace"],
      ...PATHS,
    ],
    status: '0 fine, also with no result, 1 a document has errors',
    example: "'/d:project/d:version/text()' pom.xml",
  },
  diff: {
    usage: 'FILE FILE',
    summary: 'List what differs between two documents, apart from layout',
    options: [
      ['--comments', 'Comments count too'],
      ['--ignore-order', 'The order of children does not count, except among text'],
      ['--key NAMES', 'Pair siblings by these attributes or children, such as @id'],
      ...READING,
    ],
    status: '0 they differ in layout at most, 1 they differ in more, or one has errors',
    example: 'old.xml new.xml --key @id',
  },
  sample: {
    usage: 'SCHEMA',
    summary: 'Write a document that is valid against an XSD, a RELAX NG grammar or a DTD',
    options: [
      ['--element NAME', 'Its root. Default: the first that no other element holds'],
      ['--full', 'With each optional part too'],
      ROOT,
    ],
    status: '0 fine, 1 the sample is not valid as it is',
    example: 'order.xsd --full',
  },
  verify: {
    usage: 'PATH...',
    summary: "Check a document's signatures, and say why one fails",
    options: [
      ['--cert FILE', 'Only this certificate or SAML metadata counts. May be repeated'],
      ['--hmac-key FILE', 'The shared secret, byte for byte'],
      ['--json', 'Report as JSON, with the bytes that were hashed'],
      ...PATHS.filter(([term]) => term !== '--xinclude' && term !== '--no-namespaces'),
    ],
    status: '0 there is a signature and all are valid, 1 otherwise',
    example: 'response.xml --cert idp.pem',
  },
  run: {
    usage: 'RECIPE FILE',
    summary: 'Run a recipe saved from the page, streaming where its steps allow',
    options: [
      ['--allow-scripts', 'Run its script steps, in a sandbox'],
      ['--out-dir FOLDER', 'Where its tees write. Default: the current folder'],
      ...READING,
    ],
    status: '0 fine, 1 the document has errors or a step failed',
    example: 'to-csv.recipe.json export.xml.gz > export.csv',
  },
  link: {
    usage: 'PATH...',
    summary: 'Print a link to the page that holds these files',
    options: [
      ['--base URL', `Where the page is. Default ${USUAL_ADDRESS}, which xylem serves`],
      ['--query TEXT', 'Open with this XPath or search'],
      ['--embed', 'Link to the view for an iframe'],
      ...PATHS.filter(([term]) => term !== '--load-external' && term !== ROOT[0]),
    ],
    status: '0 fine, 1 it is too much for a link',
    example: 'order.xml order.xsd --base https://example.org/xylem/',
  },
};

const TERM_WIDTH = 28;

const table = (rows: Rows) =>
  rows
    .map(([term, meaning]) => {
      const head = `  ${term.trim()}`;
      return `${head.length < TERM_WIDTH ? head.padEnd(TERM_WIDTH) : `${head}\n${' '.repeat(TERM_WIDTH)}`} ${meaning}`;
    })
    .join('\n');

const ABOUT_PATHS = `PATH may be a file, a folder, a pattern such as 'src/**/*.xml', a zip of any kind, or an entry
such as book.epub!/OEBPS/a.xhtml.`;
const ABOUT_FILES = 'A file may be gzipped, or - for standard input.';

function overview(): string {
  const commands = Object.entries(HELP).map(
    ([name, { usage, summary }]) => [`xylem ${name} ${usage}`, summary] as const,
  );
  return `Xylem, an XML playground

${table([['xylem [--port N] [--no-open]', 'Serve the playground on 127.0.0.1'], ...commands])}

xylem COMMAND --help lists a command's options.

${ABOUT_PATHS} ${ABOUT_FILES}
Only format --write ever changes an input.
Exit status: 0 fine, 1 the document has errors or passed a limit, 2 a wrong call or an unreadable file.
`;
}

export function helpFor(command: CommandName | undefined): string {
  if (!command) return overview();
  const { usage, summary, options, status, example } = HELP[command];
  const about = usage.includes('PATH...')
    ? `${ABOUT_PATHS} ${ABOUT_FILES}\n`
    : usage.includes('FILE')
      ? `${ABOUT_FILES}\n`
      : '';
  return `xylem ${command} ${usage}

${summary}.

${table(options)}

${about}Exit status: ${status}, 2 a wrong call or an unreadable file.
Example: xylem ${command} ${example}
`;
}
