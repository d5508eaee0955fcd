/** §3.1: what an include element asks for. */
import type { Scope } from '../../xml/parse/scope.ts';
import type { TagAttribute } from '../../xml/parse/values.ts';
import type { Name } from '../../xml/syntax/names.ts';
import { quoted } from '../../xml/text/wording.ts';

export const XINCLUDE_NAMESPACE = 'http://www.w3.org/2001/XInclude';

export const isInXIncludeNamespace = (name: Name, scope: Scope): boolean =>
  scope.uriOf(name.prefix?.text ?? '') === XINCLUDE_NAMESPACE;

export interface IncludeRequest {
  /** Empty for the document that the include is in. */
  readonly href: string;
  readonly isText: boolean;
  readonly pointer: string | undefined;
  readonly encoding: string | undefined;
}

/** The request, or else a sentence on the rule that the attributes break. */
export function requestOf(attributes: readonly TagAttribute[]): IncludeRequest | string {
  const valueOf = (wanted: string) => attributes.find(({ name }) => name.text === wanted)?.value;
  const [href = '', parse = 'xml', pointer] = ['href', 'parse', 'xpointer'].map(valueOf);
  if (parse !== 'xml' && parse !== 'text') return `\`parse\` must be \`xml\` or \`text\`, not ${quoted(parse)}.`;
  if (href.includes('#'))
    return `${quoted(href)} has a \`#\`, which an include's \`href\` may not. To include a part of a file, use \`xpointer\`.`;
  if (parse === 'text' && pointer !== undefined) return 'An include with `parse="text"` cannot have an `xpointer`.';
  if (parse === 'xml' && !href && pointer === undefined) return 'An include needs an `href`, an `xpointer` or both.';
  const header = ['accept', 'accept-language'].find((name) => /[^ -~]/.test(valueOf(name) ?? ''));
  if (header) return `\`${header}\` may hold only printable ASCII characters.`;
  return { href, isText: parse === 'text', pointer, encoding: valueOf('encoding') };
}
