import { type Shape, structureOf } from '../../xml/tree/structure.ts';
import { attributeItem } from '../../xml/xpath/model.ts';
import { elementOf, pointerTo } from '../pointing.ts';
import type { Pointer, Range, Rows } from '../protocol.ts';
import type { Snapshot } from '../snapshot.ts';

export interface StructureRow {
  readonly name: string;
  readonly path: string;
  readonly depth: number;
  readonly count: number;
  readonly fewest: number;
  readonly most: number;
  /** Of the document's characters, from 0 to 1. */
  readonly share: number;
  readonly samples: readonly string[];
  /** Its first instance. */
  readonly pointer: Pointer;
}

function rowOf({ tree }: Snapshot, shape: Shape): StructureRow {
  const { name, depth, count, fewest, most, samples, first } = shape;
  const item = shape.isAttribute
    ? attributeItem(
        first,
        tree.attributes(first).findIndex((each) => `@${each.name.text}` === name),
      )
    : first;
  return {
    name,
    path: shape.pathFrom(),
    depth,
    count,
    fewest,
    most,
    samples,
    share: Math.min(1, shape.size / tree.source.text.length),
    pointer: pointerTo(tree, item),
  };
}

export async function structureRows(snapshot: Snapshot, { from, to }: Range): Promise<Rows<StructureRow>> {
  const { listed } = await snapshot.memo('structure', 0, () => structureOf(snapshot.tree));
  return { count: listed.length, from, rows: listed.slice(from, to).map((shape) => rowOf(snapshot, shape)) };
}

/** The row `by` rows on from the selection's. */
export async function structureStep(snapshot: Snapshot, pointer: Pointer | undefined, by: number) {
  const { listed, shapeOf } = await snapshot.memo('structure', 0, () => structureOf(snapshot.tree));
  const element = pointer && elementOf(snapshot, pointer);
  let shape = element === undefined ? undefined : shapeOf(element);
  if (shape) {
    const { tree } = snapshot;
    const holds = (index: number) => pointerTo(tree, attributeItem(element!, index)).start === pointer!.start;
    const attribute = tree.attributes(element!).find(({ field }, index) => field >= 0 && holds(index));
    shape = (attribute && shape.children.get(~attribute.name.id)) ?? shape;
  }
  const index = Math.max(0, Math.min(listed.length - 1, (shape ? listed.indexOf(shape) : -1) + by));
  return listed.length > 0 && (shape || by !== 0)
    ? { index, pointer: rowOf(snapshot, listed[index]).pointer }
    : undefined;
}
