import { parse, type XmlDocument } from './document.ts';
import type { Filter } from './machines/filter.ts';
import type { DocumentInfo } from './machines/origin.ts';
import { PieceWriter } from './machines/writer.ts';
import type { ParseOptions } from './parse/options.ts';

/** A tree is rows over a text, so the events are written, and that is parsed. Their spelling survives with them. */
class TreeBuilder extends PieceWriter<XmlDocument | undefined> {
  override name = 'treeBuilder';
  private text = '';
  private built: XmlDocument | undefined;

  constructor(private readonly options: ParseOptions) {
    super((piece) => (this.text += piece));
  }

  override get result(): XmlDocument | undefined {
    return this.built;
  }

  protected override finish({ namespaces }: DocumentInfo): void {
    this.built = parse(this.text, { namespaces, ...this.options });
    this.text = '';
  }
}

/** Its result is a document, as `parse` gives with these options. */
export const treeBuilder = (options: ParseOptions = {}): Filter<XmlDocument | undefined> => new TreeBuilder(options);
