#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { RecipeError } from '../xml/recipes/check.ts';
import { UnencodableError } from '../xml/text/encode.ts';
import { WriteError } from '../xml/write/options.ts';
import { TooLargeError } from './files.ts';
import { harmless, print, tell, UsageError, watchOutputs } from './terminal.ts';

const HELP = `Xylem, an XML playground

  xylem [--port N] [--no-open]     Serve the playground on 127.0.0.1
  xylem check PATH...              Report errors and give the verdict
      --valid                      Validate against the DTD too
      --schema FILE                Validate against XSD 1.0, RELAX NG, Schematron or another DTD. May be repeated
      --named-schemas              Validate against those that xml-model and xsi:schemaLocation name
      --phase NAME                 Run this phase of a Schematron schema
      --svrl                       Print the report of one Schematron schema on one document
      --json                       Report as JSON
  xylem format FILE                Write the document in another form
      --mode MODE                  pretty (default), preserve, minify, c14n, exc-c14n or json
      --indent N|tab               Default 2
      --keep-blank-lines           Keep one empty line between groups
      --comments, --no-comments    Keep or drop comments
      --encoding NAME              Write in this encoding
  xylem fix FILE                   Write the repaired document, and list the fixes
      --literal NAME,...           Elements whose content is raw text
      --safe                       Apply no guess
  xylem unwrap FILE                Print the XML found in a log, a mail, JSON, escaped text or base64
  xylem query XPATH PATH...        Print what XPath finds, one result a line
      --xpath 1.0|3.1              Default 1.0. With 3.1, XQuery works too
      --ns PREFIX=URI              Bind a prefix. The document's own are bound, and d is its default
  xylem sample SCHEMA              Write a document that is valid against an XSD, a RELAX NG grammar or a DTD
      --element NAME               Its root. Default: the first that no other element holds
      --full                       With each optional part too
  xylem verify FILE                Check the document's signatures, and say why one fails
      --cert FILE                  Only this certificate or SAML metadata counts. May be repeated
      --hmac-key FILE              The shared secret, byte for byte
      --json                       Report as JSON, with the bytes that were hashed
  xylem run RECIPE FILE            Run a recipe saved from the page, streaming where its steps allow
      --allow-scripts              Run its script steps, in a sandbox
      --out-dir FOLDER             Where its tees write. Default: the current folder

For every command that reads a file:
      --load-external              Read DTDs and entities in the file's folder and below
      --xinclude                   Follow XInclude, to files in the same folder and below
      --root FOLDER                Read what a document, a schema or a stylesheet names only below this folder
      --fragment                   Allow several root elements, and text between them
      --no-namespaces              Treat colons as ordinary name characters
      --input-encoding NAME        Read the bytes in this encoding

PATH may be a file, a folder, a zip of any kind, or an entry such as book.epub!/OEBPS/a.xhtml.
FILE may be - for standard input, and may be gzipped. No input file is ever changed.
Exit status: 0 fine, 1 the document has errors or passed a limit, 2 a wrong call, a faulty recipe or an unreadable file.
`;

/** Each loads only when it is called, which keeps the start short. */
const COMMANDS = new Map([
  ['check', async () => (await import('./check.ts')).check],
  ['format', async () => (await import('./format.ts')).format],
  ['fix', async () => (await import('./fix.ts')).fix],
  ['unwrap', async () => (await import('./unwrap.ts')).unwrap],
  ['query', async () => (await import('./query.ts')).query],
  ['sample', async () => (await import('./sample.ts')).sample],
  ['verify', async () => (await import('./verify.ts')).verify],
  ['run', async () => (await import('./run.ts')).run],
]);

async function main(args: string[]): Promise<number> {
  const [name = '--', ...rest] = args;
  if (name === 'help' || args.includes('--help') || args.includes('-h')) return print(HELP).then(() => 0);
  if (name === '--version') {
    const { version } = JSON.parse(readFileSync(new URL('../../../package.json', import.meta.url), 'utf8')) as {
      version: string;
    };
    return print(`${version}\n`).then(() => 0);
  }
  if (name.startsWith('--')) return (await import('./serve.ts')).serve(args);
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(
      `There is no command "${name}". The commands are ${[...COMMANDS.keys()].join(', ')}. See xylem --help.`,
    );
  return (await command())(rest);
}

function statusOf(error: unknown): number | undefined {
  if (
    error instanceof UsageError ||
    error instanceof RecipeError ||
    (error as NodeJS.ErrnoException).code?.startsWith('ERR_PARSE_ARGS')
  )
    return 2;
  return error instanceof WriteError || error instanceof TooLargeError || error instanceof UnencodableError
    ? 1
    : undefined;
}

watchOutputs();

try {
  process.exitCode = await main(process.argv.slice(2));
} catch (error) {
  process.exitCode = statusOf(error);
  if (!process.exitCode) throw error;
  tell(`xylem: ${harmless((error as Error).message)}`);
}
