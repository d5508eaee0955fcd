/** What libxslt prints, as messages with a place. */
import type { Transformed } from '../xml/recipes/host.ts';

/** Only an http address reaches the loader. This name can never be a real host. */
export const BASE = 'http://files.invalid/';

export function nameIn(url: string): string {
  const name = url.startsWith(BASE) ? url.slice(BASE.length) : url;
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

const HEADING = /^(?:compilation |runtime )?error(?:: file (.+?)(?: line (\d+))?(?: element (\S+))?)?$/;
const UNPARSED = /^(.+?):(\d+): (parser|namespace|I\/O) error : (.*)/;
const NOISE = /^(I\/O (warning|error)|no result for|error: fetchExternalEntity|Templates:|Variables:|#\d+ |\s*$)/;
const NEWER = 'The stylesheet asks for a later version, and only XSLT 1.0 with EXSLT runs here.';

/** An error is a heading with its place, and a reason on the line after it. An XPath's own error comes before it. */
export function messagesIn(printed: readonly string[], stylesheet: string): Transformed['messages'] {
  const lines = printed.map((line) => line.replaceAll(BASE, ''));
  const messages: { text: string; file?: string; line?: number }[] = [];
  let lead = '';
  for (let index = 0; index < lines.length; index++) {
    const [heading, file = stylesheet, line, element] = HEADING.exec(lines[index]) ?? [];
    const [, unparsed, unparsedLine, kind, reason] = UNPARSED.exec(lines[index]) ?? [];
    if (heading) {
      const said = (lines[++index] ?? '')
        .replace(/^xslt?\w*(:[\w-]+)? ?: ?/, '')
        .replace(/^XPath evaluation returned no result\./, lead ? '' : '$&');
      const text = said.startsWith('only 1.1')
        ? NEWER
        : `${element ? `In \`<${element}>\`: ` : ''}${lead}${said}`.trim();
      const place = { file: nameIn(file), line: line ? Number(line) : undefined };
      if (!messages.some((each) => each.file === place.file && each.line === place.line))
        messages.push({ text, ...place });
      lead = '';
    } else if (unparsed) {
      if (kind === 'I/O') messages.push({ file: stylesheet, text: unreadText(unparsed) });
      else messages.push({ text: reason, file: nameIn(unparsed), line: Number(unparsedLine) });
      index += 2;
    } else if (lines[index].startsWith('XPath error')) lead = `${lines[index].replace(/^XPath error ?: /, '')}. `;
    else if (!NOISE.test(lines[index])) messages.push({ text: lines[index] });
  }
  return messages;
}

export const unreadText = (name: string): string => `\`${name}\` is not among your files, and nothing is fetched.`;
