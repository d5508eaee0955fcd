import { Kind } from '../syntax/tokens.ts';
import { NOT_INDENTED, type TagOutline } from './outline.ts';

export interface Stray {
  /** The end tag that is too many. */
  readonly culprit: number;
  /** An empty tag of the same name just before it, which may have been meant as its start tag. */
  readonly twin: number | undefined;
}

/**
 * Among nested elements of one name, an extra end tag closes its parent, and only the last of them seems stray.
 * Follows that chain back from `row`, among the siblings from `from` on. `settled` tags have a role already.
 */
export function findStray(
  outline: TagOutline,
  from: number,
  row: number,
  isTopLevel: boolean,
  settled: ReadonlyMap<number, unknown>,
): Stray {
  const { tokens, ends } = outline;
  const isNamesake = (at: number, kind: Kind) => tokens.kind(at) === kind && outline.sameName(at, row);
  for (let culprit = row, first = from; ;) {
    const indent = outline.indent(culprit);
    let suspect: number | undefined;
    let twin: number | undefined;
    for (let at = first; at < culprit; at = outline.next(at)) {
      const isLevel = indent === NOT_INDENTED || outline.indent(at) === indent;
      if (isNamesake(at, Kind.EmptyTag)) twin = isLevel && outline.text(at).endsWith('/>') ? at : undefined;
      if (!isNamesake(at, Kind.StartTag) || !isNamesake(ends[at] - 1, Kind.EndTag)) continue;
      twin = undefined;
      const endTag = ends[at] - 1;
      const endsDeeper = outline.indent(at) !== NOT_INDENTED && outline.indent(endTag) > outline.indent(at);
      const endsTwice =
        indent !== NOT_INDENTED && outline.line(endTag) > outline.line(at) && isNamesake(endTag - 1, Kind.EndTag);
      const isEarlyRoot = isTopLevel && culprit === row && outline.contentEnd(row) > outline.start(ends[at]);
      if (isEarlyRoot) suspect ??= at;
      else if (isLevel && (endsDeeper || endsTwice)) suspect = at;
    }
    if (suspect === undefined || settled.has(ends[suspect] - 1)) return { culprit, twin };
    [first, culprit, ends[suspect]] = [suspect + 1, ends[suspect] - 1, culprit + 1];
  }
}
