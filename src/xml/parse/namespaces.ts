import { fix, guessed } from '../diagnostics/diagnostic.ts';
import type { Reporter } from '../diagnostics/reporter.ts';
import { NOT_QUALIFIED } from '../dtd/name-grammar.ts';
import type { Name } from '../syntax/names.ts';
import { detached } from '../text/characters.ts';
import { editDistance } from '../text/edit-distance.ts';
import { insert, replace } from '../text/edits.ts';
import type { Place } from '../text/source.ts';
import { quoted } from '../text/wording.ts';
import { Scope, XML_NAMESPACE, XMLNS_NAMESPACE } from './scope.ts';
import type { ParseContext } from './sink.ts';
import { USUAL_NAMESPACES } from './usual-namespaces.ts';

/** Keeps the prefixes in scope, and enforces Namespaces in XML. */
export class Namespaces {
  scope = Scope.ROOT;
  /** Where a declaration for the whole of the current top-level element would go. */
  declarationOffset = 0;
  /** For each scope that is open: its element's depth, and the bindings that it hides. */
  private readonly open: { depth: number; hidden: [Name, string][] }[] = [];
  private innermostDepth = -1;
  private pending: Map<string, string> | undefined;
  private readonly lastUris = new Map<Name, string>();
  private readonly blamed = new Set<Name>();

  constructor(
    private readonly reading: ParseContext,
    private readonly reporter: Reporter,
  ) {
    reading.names.intern('xml').boundTo = XML_NAMESPACE;
  }

  /** Takes one `xmlns` attribute of the element at `depth`. */
  declare(prefix: string, value: string, depth: number, place: Place): void {
    const fault = this.faultOf(prefix, value);
    if (fault) this.reporter.at(place, 'illegal-namespace-declaration', fault);
    if (prefix === 'xml' && fault) return;
    if (this.innermostDepth !== depth) {
      this.open.push({ depth: (this.innermostDepth = depth), hidden: [] });
      this.scope = new Scope(this.scope, (this.pending = new Map()));
    }
    const name = this.reading.names.intern(prefix);
    const uri = this.lastUris.get(name) === value ? this.lastUris.get(name)! : detached(value);
    this.open.at(-1)!.hidden.push([name, name.boundTo]);
    this.pending!.set(prefix, (name.boundTo = uri));
    if (uri) this.lastUris.set(name, uri);
    else if (fault) this.blamed.add(name);
  }

  private faultOf(prefix: string, uri: string): string | undefined {
    if (prefix === 'xmlns') return 'The prefix `xmlns` is reserved, and cannot be declared.';
    if (uri === XMLNS_NAMESPACE) return `The namespace \`${uri}\` is reserved, and cannot be declared.`;
    if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
      return `The prefix \`xml\` and the namespace \`${XML_NAMESPACE}\` belong only to each other.`;
    if (prefix && !uri && this.reading.version === '1.0')
      return `The prefix ${quoted(prefix)} needs a namespace. Only XML 1.1 can undeclare a prefix.`;
    return undefined;
  }

  /** Ends the scope of the element at `depth`, if it has one. */
  leave(depth: number): void {
    if (this.innermostDepth !== depth) return;
    for (const [name, uri] of this.open.pop()!.hidden.toReversed()) name.boundTo = uri;
    this.innermostDepth = this.open.at(-1)?.depth ?? -1;
    this.scope = this.scope.parent!;
  }

  /** Whether an element's or an attribute's name can be resolved here. If not, `reportName` says why. */
  resolves(name: Name): boolean {
    return name.prefix ? name.prefix.boundTo !== '' && name.declares === undefined : name.qualified;
  }

  /** A prefix in scope that this one could be a slip for. */
  private prefixLike(prefix: string): string | undefined {
    if (prefix.length < 4 || USUAL_NAMESPACES.has(prefix) || this.lastUris.size > 200) return undefined;
    const known = ['xmlns', ...[...this.lastUris.keys()].filter((name) => name.boundTo).map((name) => name.text)];
    return known.find((each) => !/\d$/.test(each) && editDistance(each, prefix.toLowerCase()) <= 1);
  }

  reportName(name: Name, place: Place, isAttribute: boolean): void {
    const { prefix } = name;
    if (!prefix) return this.reporter.at(place, 'invalid-qualified-name', `${quoted(name.text)} ${NOT_QUALIFIED}`);
    if (prefix.text === 'xmlns')
      return this.reporter.at(place, 'invalid-qualified-name', 'An element cannot have the prefix `xmlns`.');
    if (this.blamed.has(prefix)) return;
    this.blamed.add(prefix);
    const meant = isAttribute && place.source === this.reporter.document ? this.prefixLike(prefix.text) : undefined;
    if (meant) {
      // A misspelt declaration is the one mistake, and the uses of its prefix are not.
      if (meant === 'xmlns') this.blamed.add(this.reading.names.intern(name.local));
      const mend = fix(`Write ${meant}:`, replace(place.start, place.start + prefix.text.length, meant));
      return this.reporter.at(
        place,
        'undeclared-prefix',
        `The prefix ${quoted(prefix.text)} is not declared. It looks like ${quoted(meant)}.`,
        { fixes: [mend] },
      );
    }
    const known = this.lastUris.get(prefix) ?? USUAL_NAMESPACES.get(prefix.text);
    const uri = known ?? `urn:example:${encodeURIComponent(prefix.text.toWellFormed())}`;
    const declaration = `xmlns:${prefix.text}="${uri.replace(/[<&"]/g, (character) => `&#${character.charCodeAt(0)};`)}"`;
    const fixes =
      place.source === this.reporter.document
        ? guessed(
            [fix(`Declare ${declaration}`, insert(this.declarationOffset, ` ${declaration}`))],
            known === undefined,
          )
        : [];
    this.reporter.at(place, 'undeclared-prefix', `The prefix ${quoted(prefix.text)} is not declared.`, { fixes });
  }
}
