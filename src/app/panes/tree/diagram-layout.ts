import { hierarchy, tree } from 'd3-hierarchy';
import type { DiagramNode } from '../../../protocol/questions/outline.ts';

export const BOX_HEIGHT = 26;
const ROW = 34;
const GAP = 40;
const CHARACTER = 7.25;

export interface Box {
  readonly data: DiagramNode;
  readonly depth: number;
  readonly x: number;
  /** Of its middle. */
  readonly y: number;
  readonly width: number;
  readonly parent: Box | undefined;
}

/** In a monospaced face, where the wide scripts take about twice the room. */
export const textWidth = (text: string): number =>
  (text.length + (text.match(/[\u2e80-\ud7ff\uff00-\uff60]/g)?.length ?? 0) * 0.7) * CHARACTER;

const widthOf = ({ label, detail }: DiagramNode) => textWidth(detail ? `${label} ${detail}` : label) + 20;

/** A tidy tree from left to right, each level a column as wide as its widest box. */
export function layOut(roots: DiagramNode[]): { boxes: Box[]; width: number; height: number } {
  const top = tree<DiagramNode>()
    .nodeSize([ROW, 1])
    .separation((a, b) => (a.parent === b.parent ? 1 : 1.3))(hierarchy({ children: roots } as DiagramNode));
  const placed = new Map<unknown, Box>();
  const all = top.descendants().slice(1);
  const highest = Math.min(...all.map(({ x }) => x));
  const columns = [0];
  for (let depth = 1; depth <= top.height; depth++) {
    columns.push(
      columns.at(-1)! + Math.max(...all.filter((node) => node.depth === depth).map(({ data }) => widthOf(data))) + GAP,
    );
  }
  top.eachBefore((node) => {
    const { data, depth, x, parent } = node;
    if (parent)
      placed.set(node, {
        data,
        depth,
        x: columns[depth - 1],
        y: x - highest + BOX_HEIGHT / 2,
        width: widthOf(data),
        parent: placed.get(parent),
      });
  });
  const boxes = [...placed.values()];
  return {
    boxes,
    width: Math.max(0, ...boxes.map(({ x, width }) => x + width + 8)),
    height: Math.max(0, ...boxes.map(({ y }) => y + BOX_HEIGHT / 2)),
  };
}
