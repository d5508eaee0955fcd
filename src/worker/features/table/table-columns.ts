/** From the shapes of a document to the record and the columns of a table, as XPath. */
import type { Column } from '../../../xml/recipes/catalogue.ts';
import { isName } from '../../../xml/text/characters.ts';
import { xpathLiteral } from '../../../xml/text/escapes.ts';
import { NodeKind } from '../../../xml/tree/node-table.ts';
import { type Shape, shapesIn, type Structure } from '../../../xml/tree/structure.ts';
import type { Task, Tree } from '../../../xml/tree/tree.ts';
import { Paths } from '../../../xml/xpath/paths.ts';

/** Repeated paths, the likeliest record first: the one that takes most of the document. */
export function candidatesIn({ listed }: Structure): Shape[] {
  const elements = listed.filter((shape) => !shape.isAttribute);
  const weight = (shape: Shape) => shape.size * (shape.most > 1 ? 1 : 1e-9) * Math.min(1, shape.count / 8) ** 0.5;
  return elements.toSorted((a, b) => weight(b) - weight(a)).slice(0, 100);
}

const isAlwaysEmpty = (shape: Shape) => !shape.isAttribute && !shape.hasText && shape.children.size === 0;

/** The paths under a record that say something: by a value or, for an element that is always empty, by being there. */
export const fieldsOf = (record: Shape): Shape[] =>
  [record, ...shapesIn(record)].filter(
    (shape) => shape.isAttribute || shape.hasText || (shape !== record && isAlwaysEmpty(shape)),
  );

export const nameOf = (field: Shape, record: Shape): string => (field === record ? '.' : field.pathFrom(record));

function lineage(shape: Shape, top?: Shape): Shape[] {
  const shapes: Shape[] = [];
  for (let at = shape; at.parent && at !== top; at = at.parent) shapes.push(at);
  return shapes.toReversed();
}

const localOf = ({ name }: Shape) => name.slice(name.indexOf(':') + 1);

/** A shape is a name as it is written, and XPath goes by namespaces. Where the two could disagree, a step tests `name()`. */
export class ShapePaths {
  /** Elements of one written name that are in several namespaces. */
  private readonly scattered = new Set<Shape>();
  /** Prefixes that stand for several namespaces, or share theirs with another prefix. */
  private readonly doubtful = new Set<string>();
  private readonly steps = new Map<Shape, string>();

  constructor(private readonly tree: Tree) {}

  *survey({ shapeOf }: Structure): Task<this> {
    const { nodes } = this.tree;
    const [uris, prefixes] = [new Map<string, string>(), new Map<string, string>()];
    for (const scope of new Set(nodes.contexts.map((context) => context.scope))) {
      for (const [prefix, uri] of scope.declared) {
        if (!prefix) continue;
        const twin = prefixes.get(uri) ?? prefix;
        if ((uris.get(prefix) ?? uri) !== uri || twin !== prefix) this.doubtful.add(prefix).add(twin);
        uris.set(prefix, uri);
        prefixes.set(uri, prefix);
      }
    }
    for (let node = 1; node < nodes.count && nodes.contexts.length > 2; node++) {
      if (node % 16384 === 0) yield;
      if (nodes.kind(node) !== NodeKind.Element) continue;
      const shape = shapeOf(node);
      if (this.tree.expandedName(node).uri !== this.uriOf(shape)) this.scattered.add(shape);
    }
    return this;
  }

  private uriOf(shape: Shape): string {
    return this.tree.expandedName(shape.first).uri;
  }

  private stepFor(shape: Shape): string {
    const { name } = shape;
    if (shape.isAttribute) {
      const { verdict, reading } = this.tree;
      const hasPlainPrefix =
        verdict.wellFormed && reading.namespaces && !this.doubtful.has(name.slice(1).split(':')[0]);
      const isPlain = isName(name.slice(1)) && (!name.includes(':') || hasPlainPrefix);
      return isPlain ? name : `@*[name()=${xpathLiteral(name.slice(1))}]`;
    }
    const isRival = (other: Shape) =>
      !other.isAttribute &&
      localOf(other) === localOf(shape) &&
      (this.scattered.has(other) || (other !== shape && this.uriOf(other) === this.uriOf(shape)));
    return [...shape.parent!.children.values()].some(isRival)
      ? `*[name()=${xpathLiteral(name)}]`
      : Paths.of(this.tree).step(shape.first);
  }

  private step(shape: Shape): string {
    if (!this.steps.has(shape)) this.steps.set(shape, this.stepFor(shape));
    return this.steps.get(shape)!;
  }

  record(record: Shape): string {
    return lineage(record)
      .map((shape) => `/${this.step(shape)}`)
      .join('');
  }

  /** Where cells are `counted`, a path that finds one node at most says so, and keeps its value. */
  columns(record: Shape, fields: readonly Shape[], areCounted: boolean): Column[] {
    const names = fields.map((field) => nameOf(field, record));
    const taken = new Set(names);
    return fields.map((field, index) => {
      const name = names[index];
      const shapes = lineage(field, record);
      const isFlag = isAlwaysEmpty(field) && shapes.some(({ fewest }) => fewest === 0);
      const isSingle = shapes.every(({ most }) => most === 1);
      const first = areCounted && isSingle && !isFlag ? '[1]' : '';
      const path =
        shapes.map((shape) => this.step(shape) + (/^@[^*]/.test(this.step(shape)) ? '' : first)).join('/') || '.';
      // A heading such as @id would itself be a formula. The mark is dropped wherever the name stays unique without it.
      const heading =
        name === '.' ? record.name : name.startsWith('@') && !taken.has(name.slice(1)) ? name.slice(1) : name;
      return [heading, isFlag && (isSingle || !areCounted) ? `boolean(${path})` : path];
    });
  }
}
