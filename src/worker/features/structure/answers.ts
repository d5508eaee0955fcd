import type { Pointer } from '../../../protocol/pointer.ts';
import type { StructureRow } from '../../../protocol/questions/table.ts';
import type { Range, Rows } from '../../../protocol/rows.ts';
import { type Shape, structureOf } from '../../../xml/tree/structure.ts';
import { attributeItem } from '../../../xml/xpath/model.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { attributeUnder, elementOf, pointerTo } from '../selection/pointing.ts';

function pointerAt({ tree }: Snapshot, { isAttribute, first, name }: Shape): Pointer {
  return pointerTo(
    tree,
    isAttribute
      ? attributeItem(
          first,
          tree.attributes(first).findIndex((each) => `@${each.name.text}` === name),
        )
      : first,
  );
}

/** The shapes to list, and for each the one in the tree. Those differ for a streamed file, whose tree is only its start. */
async function listOf(snapshot: Snapshot) {
  const { tree, survey } = snapshot;
  const { listed, shapeOf } = await snapshot.memo('structure', 0, () => structureOf(tree));
  if (!survey) return { listed, shapeOf, inTree: (shape: Shape): Shape | undefined => shape };
  const twins = await snapshot.once('twins', 0, async () => new Map(listed.map((shape) => [shape.pathFrom(), shape])));
  return { listed: survey.shapes, shapeOf, inTree: (shape: Shape) => twins.get(shape.pathFrom()) };
}

export async function structureRows(snapshot: Snapshot, { from, to }: Range): Promise<Rows<StructureRow>> {
  const { listed, inTree } = await listOf(snapshot);
  const length = snapshot.survey?.length ?? snapshot.tree.source.text.length;
  const rows = listed.slice(from, to).map((shape) => {
    const { name, depth, count, fewest, most, samples, size } = shape;
    const twin = inTree(shape);
    return {
      name,
      path: shape.pathFrom(),
      depth,
      count,
      fewest,
      most,
      samples,
      share: Math.min(1, size / length),
      pointer: twin ? pointerAt(snapshot, twin) : { start: 0, end: 0 },
    };
  });
  return { count: listed.length, from, rows };
}

export async function structureStep(snapshot: Snapshot, pointer: Pointer | undefined, by: number) {
  const { listed, shapeOf, inTree } = await listOf(snapshot);
  const element = pointer && elementOf(snapshot, pointer);
  let shape = element === undefined ? undefined : shapeOf(element);
  if (shape) {
    const { tree } = snapshot;
    const attribute = tree.attributes(element!)[attributeUnder(tree, element!, pointer!)];
    shape = (attribute && shape.children.get(~attribute.name.id)) ?? shape;
  }
  let index = Math.max(
    0,
    Math.min(listed.length - 1, (shape ? listed.findIndex((each) => inTree(each) === shape) : -1) + by),
  );
  while (listed[index] && !inTree(listed[index])) index += Math.sign(by) || 1;
  return listed[index] && (shape || by !== 0)
    ? { index, pointer: pointerAt(snapshot, inTree(listed[index])!) }
    : undefined;
}
