/** The pictures, fonts and stylesheets of a drawing. They come from the workspace or from `data:` URLs, and nowhere else. */
import type { OmissionKind } from '../../../protocol/questions/preview.ts';
import { pictureTypeOf } from '../../../workspace/file-kinds.ts';
import type { TextOrBytes, Resolver } from '../../../workspace/resolver.ts';
import { cleanCss } from './css.ts';
import { dataUrlOf, readDataUrl } from './data-urls.ts';
import { Budget } from './limits.ts';
import { OmissionLog } from './omissions.ts';

export interface Sheet {
  readonly css: string;
  readonly media: string;
}

/** Gives the cleaned text of an SVG picture, or undefined if it is not well-formed SVG. */
type CleanPicture = (content: TextOrBytes, path: string) => string | undefined;

const SVG_TYPE = 'image/svg+xml';
const FONT_NAME = /\.(woff2?|ttf|otf|eot)([?#]|$)/i;
/** Of stylesheets and SVG pictures within one another. */
const DEEPEST_FILE = 8;

const typeOf = (path: string) =>
  /\.svg$/i.test(path) ? SVG_TYPE : FONT_NAME.test(path) ? 'font/sfnt' : pictureTypeOf(path);

export class Resources {
  readonly omissions = new OmissionLog();
  readonly budget = new Budget();
  /** The files that were read as text, which a link can carry. */
  readonly textsRead = new Set<string>();
  private readonly embedded = new Map<TextOrBytes, string | undefined>();
  /** The contents that are being read, outermost first. */
  private readonly open: TextOrBytes[] = [];

  constructor(
    private readonly resolver: Resolver,
    private readonly cleanPicture: CleanPicture,
  ) {}

  private read(kind: OmissionKind, reference: string, from: string) {
    const leaveOut = (reason: string) => this.omissions.add(kind, reference, reason);
    const found = /^data:/i.test(reference) ? readDataUrl(reference) : this.resolver.find(reference, from);
    if (!found) return leaveOut('it is damaged');
    if ('reason' in found) return leaveOut(found.reason);
    const { content } = found;
    this.budget.takeCharacters(content.length);
    if (this.open.includes(content)) return leaveOut('it includes itself');
    if (this.open.length >= DEEPEST_FILE) return leaveOut('it is nested too deeply');
    if ('type' in found) return { ...found, path: from };
    const type = typeOf(found.path);
    if (kind === 'stylesheet' ? !type : type === SVG_TYPE) this.textsRead.add(found.path);
    return { ...found, type };
  }

  private within<Result>(content: TextOrBytes, work: () => Result): Result {
    this.open.push(content);
    const result = work();
    this.open.pop();
    return result;
  }

  /** A `data:` URL for a picture or a font. `from` is the path of the file that names it. */
  embed(written: string, from: string): string | undefined {
    const reference = written.trim();
    const kind = FONT_NAME.test(reference) ? 'font' : 'picture';
    const file = reference ? this.read(kind, reference, from) : undefined;
    if (!file) return undefined;
    const { type, content, path } = file;
    if (!this.embedded.has(content)) {
      // Browsers tell other pictures and fonts by their bytes, and never take those for SVG.
      const safeType = /^(image|font)\/\w+$/.test(type ?? '') ? type! : 'application/octet-stream';
      const isSvg = type === SVG_TYPE;
      const clean = isSvg ? this.within(content, () => this.cleanPicture(content, path)) : content;
      this.embedded.set(content, clean === undefined ? undefined : dataUrlOf(isSvg ? type : safeType, clean));
    }
    const address = this.embedded.get(content);
    if (!address) return this.omissions.add(kind, reference, 'it is not well-formed SVG');
    this.budget.takeCharacters(Math.max(0, address.length - content.length));
    return address + (type === SVG_TYPE ? (/#[\w.:-]+$/.exec(reference)?.[0] ?? '') : '');
  }

  private clean(css: string, from: string) {
    return cleanCss(css, (reference) => (reference.startsWith('#') ? reference : this.embed(reference, from)));
  }

  /** The value of `style`, or of an attribute of SVG, with its addresses replaced. */
  value(css: string, from: string): string {
    return this.clean(css, from).css;
  }

  /** A stylesheet, after those that it imports. Each stays apart, so that one cannot leave a string open into the next. */
  sheets(text: string, media: string, from: string): Sheet[] {
    const { css, imports } = this.clean(text, from);
    return [...imports.flatMap((each) => this.linkedSheets(each.reference, each.media || media, from)), { css, media }];
  }

  linkedSheets(reference: string, media: string, from: string): Sheet[] {
    const file = reference.trim() ? this.read('stylesheet', reference.trim(), from) : undefined;
    if (!file) return [];
    this.budget.takeElement();
    const { content, path } = file;
    const text = typeof content === 'string' ? content.replace(/^\ufeff/, '') : new TextDecoder().decode(content);
    return this.within(content, () => this.sheets(text, media, path));
  }
}
