/** What libxslt prints, taken apart: its own errors with their places, and what the stylesheet says. */
import type { Transformed } from '../../xml/recipes/host.ts';
import { DOCUMENT_URL, nameIn, withoutHosts } from './addresses.ts';
import { MARKS } from './support.ts';

type Message = Transformed['messages'][number];

const HEADING = /^(?:compilation |runtime )?error(?:: file (.+?)(?: line (\d+))?(?: element (\S+))?)?$/;
const UNPARSED = /^(.+?):(\d+): (parser|namespace|I\/O) error : (.*)/;
const NOISE =
  /^(I\/O (warning|error)|no result for|error: fetchExternalEntity|You can adjust|Unimplemented block|Templates:|Variables:|#\d+ |\s*$)/;
const NEWER = 'The stylesheet asks for a later version, and only XSLT 1.0 with EXSLT runs here.';
const MARKED = new RegExp(`([${MARKS.message}${MARKS.sortKey}])([^]*?)${MARKS.end}\n?`, 'g');

export const ENDLESS = 'Look for a template that calls itself without end.';

export const unreadText = (name: string): string => `\`${name}\` is not among your files, and nothing is fetched.`;

export const unwrittenText = (name: string): string =>
  `It would write the file \`${name}\`, as \`exsl:document\` does, but a stylesheet has one result here. To split a document into files, put XSLT and Tee inside By record.`;

/** An error is a heading with its place, and a reason on the line after it. An XPath's own error comes before it. */
function errorsIn(lines: readonly string[], stylesheet: string): Message[] {
  const messages: Message[] = [];
  const places = new Set<string>();
  let lead = '';
  for (let index = 0; index < lines.length; index++) {
    const [heading, file = stylesheet, line, element] = HEADING.exec(lines[index]) ?? [];
    const [, unparsed, unparsedLine, kind, reason] = UNPARSED.exec(lines[index]) ?? [];
    if (heading) {
      const said = (lines[++index] ?? '')
        .replace(/^xslt?\w*(:[\w-]+)? ?: ?/, '')
        .replace(/^XPath evaluation returned no result\./, lead ? '' : '$&')
        .replace(/^A potential infinite template recursion.*/, `Templates nest too deep. ${ENDLESS}`);
      const text = said.startsWith('only 1.1')
        ? NEWER
        : `${element ? `In \`<${element}>\`: ` : ''}${lead}${said}`.trim();
      if (!places.has(`${line} ${file}`))
        messages.push({ text, file: nameIn(file), line: line ? Number(line) : undefined });
      places.add(`${line} ${file}`);
      lead = '';
    } else if (unparsed) {
      // A file that could not be read is reported by whoever was asked for it, and the document is for our parser to judge.
      if (kind !== 'I/O' && !(unparsed === withoutHosts(DOCUMENT_URL) && reason.endsWith(' not defined')))
        messages.push({ text: reason, file: nameIn(unparsed), line: Number(unparsedLine) });
      index += 2;
    } else if (lines[index].startsWith('XPath error')) lead = `${lines[index].replace(/^XPath error ?: /, '')}. `;
    else if (!NOISE.test(lines[index])) messages.push({ text: lines[index] });
  }
  return messages;
}

export function readPrinted(printed: string, stylesheet: string) {
  const said: Message[] = [];
  const sortKeys: string[] = [];
  const own = printed.replace(MARKED, (_, mark: string, text: string) => {
    if (mark === MARKS.sortKey) sortKeys.push(text);
    else said.push({ text: text.replace(/\n$/, '') });
    return '';
  });
  const lines = withoutHosts(own).split('\n');
  return {
    messages: [...errorsIn(lines, stylesheet), ...said],
    /** The keys of `xsl:sort` that have no rank yet. */
    sortKeys,
    isFaulty: lines.some((line) => line.startsWith('compilation error')),
    /** An instruction of a later version is left out with no more than a remark, which would pass for a result. */
    isIncomplete: lines.some((line) => line.endsWith(' was not compiled')),
  };
}
