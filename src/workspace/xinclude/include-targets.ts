import type { Code } from '../../xml/diagnostics/catalogue.ts';
import { absoluteUri } from '../../xml/dtd/external-files.ts';
import type { IncludingParse } from '../../xml/parse/includer.ts';
import type { Place } from '../../xml/text/source.ts';
import { listed, quoted } from '../../xml/text/wording.ts';
import { DOCUMENT } from '../../xml/tree/node-table.ts';
import { buildTree, complete, type Tree } from '../../xml/tree/tree.ts';
import { fileNameIn } from '../paths.ts';
import type { IncludeRequest } from './include-element.ts';
import { type IncludedFiles, Unavailable } from './included-files.ts';
import { PointerTargets } from './xpointer.ts';

/** Following an include calls the parser from within the parser, so the stack sets a limit. */
const MOST_NESTED_INCLUDES = 100;

export type IncludeTarget =
  | { readonly text: Place }
  | {
      readonly tree: Tree;
      readonly node: number;
      /** An element of the same document, whose own includes have yet to be followed. */
      readonly isOwn: boolean;
    };

/** Finds what the includes of one file stand for, and refuses loops. */
export class IncludeTargets {
  /** The elements of this document whose copies are being read, outermost first. */
  readonly ownChain: number[] = [];
  private own: PointerTargets | undefined;

  constructor(
    private readonly parse: IncludingParse,
    private readonly files: IncludedFiles,
  ) {}

  private refuse(place: Place, code: Code, message: string): undefined {
    this.parse.reporter.at(place, code, message);
    return undefined;
  }

  /** Undefined where an error has been reported. `place` is the include's start tag. */
  find(request: IncludeRequest, base: string, place: Place): IncludeTarget | Unavailable | undefined {
    const { files } = this;
    const { document } = this.parse.reporter;
    const uri = request.href ? absoluteUri(request.href, base) : document.uri;
    if (!uri) return this.refuse(place, 'malformed-include', `${quoted(request.href)} is not a URI.`);
    if (files.chain.length + this.ownChain.length > MOST_NESTED_INCLUDES) {
      const message = `Includes nest more than ${MOST_NESTED_INCLUDES} deep here, which is the limit. Parsing stopped.`;
      return this.refuse(place, 'limit-depth', message);
    }
    if (uri === document.uri && (request.isText || request.pointer !== undefined)) return this.findOwn(request, place);
    if (request.isText) {
      const text = files.text(uri, request.encoding);
      return !text || text instanceof Unavailable ? text : { text };
    }
    if (files.chain.includes(uri)) {
      const [first, ...others] = files.chain.slice(files.chain.indexOf(uri)).map((each) => quoted(fileNameIn(each)));
      const way = others.length > 0 ? `, by way of ${listed(others, 'and')}` : '';
      return this.refuse(place, 'limit-include-loop', `${first} includes itself${way}, so it would never end.`);
    }
    const targets = files.xml(uri);
    if (!targets || targets instanceof Unavailable) return targets;
    const node = request.pointer === undefined ? DOCUMENT : targets.find(request.pointer);
    return typeof node === 'string' ? new Unavailable(node) : { tree: targets.tree, node, isOwn: false };
  }

  /** §4.2: a pointer into the same document sees it as written, with no include followed. */
  private findOwn({ pointer }: IncludeRequest, place: Place): IncludeTarget | Unavailable | undefined {
    const { isWhole, isFragment, reporter } = this.parse;
    const source = reporter.document;
    if (!isWhole)
      return this.refuse(
        place,
        'failed-include',
        'A document that is read as a stream cannot include a part of itself.',
      );
    if (pointer === undefined)
      return { text: { source, start: source.text.startsWith('\ufeff') ? 1 : 0, end: source.text.length } };
    const options = { ...this.files.options, uri: source.uri, fragment: isFragment, includer: undefined };
    const { tree } = (this.own ??= new PointerTargets(complete(buildTree(source, options))));
    // The parse that asks will come to the same errors.
    if (!tree.verdict.wellFormed) return undefined;
    const node = this.own.find(pointer);
    if (typeof node === 'string') return new Unavailable(node);
    if (!this.ownChain.includes(node)) return { tree, node, isOwn: true };
    return this.refuse(
      place,
      'limit-include-loop',
      `${quoted(pointer)} leads back to this include, so it would never end.`,
    );
  }
}
