import { download, withExtension } from '../../persistence/download.ts';
import { attempt } from '../../session/notices.ts';
import type { Session } from '../../session/session.ts';

const SVG = 'http://www.w3.org/2000/svg';
const MARGIN = 28;
const STYLES = [
  'fill',
  'fill-opacity',
  'stroke',
  'stroke-opacity',
  'stroke-width',
  'stroke-linecap',
  'font-family',
  'font-size',
  'font-style',
  'font-weight',
];
/** Browsers refuse a canvas with a much longer side. */
const LONGEST_SIDE = 8000;

/** The whole picture as a file of its own: the page's styles are written into it, and the selection is left out. */
function pictureOf(drawing: SVGGElement): { markup: string; width: number; height: number } {
  const box = drawing.getBBox();
  const [width, height] = [Math.ceil(box.width) + 2 * MARGIN, Math.ceil(box.height) + 2 * MARGIN];
  const copy = drawing.cloneNode(true) as SVGGElement;
  const originals = drawing.querySelectorAll('*');
  copy.querySelectorAll('*').forEach((element, index) => {
    const style = getComputedStyle(originals[index]);
    if (element.matches('.halo, title')) element.remove();
    for (const name of element.getAttributeNames())
      if (/^(class|id|role|aria-|style)/.test(name)) element.removeAttribute(name);
    for (const name of element.tagName === 'g' ? [] : STYLES)
      if (!name.startsWith('font') || element.tagName.startsWith('t'))
        element.setAttribute(name, style.getPropertyValue(name));
  });
  copy.setAttribute('transform', `translate(${MARGIN - box.x} ${MARGIN - box.y})`);
  const paper = getComputedStyle(document.documentElement).getPropertyValue('--surface');
  const body = new XMLSerializer()
    .serializeToString(copy)
    .replace(/[\0-\x08\v\f\x0e-\x1f\ufffe\uffff\p{Cs}]/gu, '\ufffd');
  return {
    width,
    height,
    markup: `<svg xmlns="${SVG}" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}"><rect width="100%" height="100%" fill="${paper}"/>${body}</svg>\n`,
  };
}

export function exportDiagram(session: Session, drawing: SVGGElement, form: 'svg' | 'png'): void {
  attempt(session, 'The picture could not be made.', async () => {
    const { markup, width, height } = pictureOf(drawing);
    const name = withExtension(session.getState().file.path, `.diagram.${form}`);
    if (form === 'svg') return download(name, new Blob([markup]));
    const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(markup)}` });
    await image.decode();
    const scale = Math.min(3, LONGEST_SIDE / Math.max(width, height));
    const canvas = new OffscreenCanvas(Math.ceil(width * scale), Math.ceil(height * scale));
    canvas.getContext('2d')!.drawImage(image, 0, 0, canvas.width, canvas.height);
    download(name, await canvas.convertToBlob());
  });
}
