/** Which of the tabs the document is validated against. */
import type { AddedFile } from '../../../protocol/setup.ts';
import { dtd } from '../../../validation/dtd/validator.ts';
import { mayBeSchema, readSchema, validatorByRoot } from '../../../validation/registry.ts';
import type { SchemaFile } from '../../../validation/validator.ts';
import { declaresGlobal, hintsOf, targetNamespaceOf } from '../../../validation/xsd/components.ts';
import { xsd } from '../../../validation/xsd/validator.ts';
import { rootOf } from '../../../xml/tree/places.ts';
import type { Tree } from '../../../xml/tree/tree.ts';
import { addedFileFor } from '../../document/parse-options.ts';

let known = new Map<string, SchemaFile>();

/** The tabs as schemas. Each is read when it is first needed, and again only when it has changed. */
export class SchemaTabs {
  constructor(private readonly files: readonly AddedFile[]) {
    known = new Map(
      [...known].filter(([name, { text }]) => files.some((file) => file.name === name && file.text === text)),
    );
  }

  readonly find = (location: string): SchemaFile | undefined => {
    const file =
      this.files.find(({ name }) => name === location) ?? addedFileFor(location.replaceAll('\\', '/'), this.files);
    if (file && !known.has(file.name)) known.set(file.name, readSchema(file.name, file.text));
    return file && known.get(file.name);
  };

  get all(): SchemaFile[] {
    return this.files
      .filter((file) => mayBeSchema(file.name, file.text) && file.text.trim())
      .flatMap(({ name }) => (this.find(name)!.validator ? this.find(name)! : []));
  }

  /** The schemas that no other brings in, one for each namespace. Those that the document names come first. */
  entriesFor(tree: Tree): SchemaFile[] {
    const { uri, localName } = tree.expandedName(rootOf(tree)!);
    if (validatorByRoot(tree)) return [];
    const all = this.all.filter(({ validator }) => validator !== dtd).toReversed();
    const mentioned = new Set(
      all.flatMap((file) =>
        file.dependencies.map(({ location }) => this.find(location)).filter((other) => other !== file),
      ),
    );
    const hinted = hintsOf(tree).flatMap(({ location }) => all.find((file) => file === this.find(location)) ?? []);
    const tops = all.filter((file) => !mentioned.has(file));
    const fits = (file: SchemaFile) =>
      file.validator !== xsd || (targetNamespaceOf(file.tree) === uri && declaresGlobal(file.tree, localName));
    const ranked = [
      ...hinted,
      ...tops.filter(fits),
      ...tops,
      ...(tops.length > 0 ? [] : [...all.filter(fits), ...all].slice(0, 1)),
    ];
    if (ranked[0]?.validator !== xsd) return ranked.slice(0, 1);
    const entries: SchemaFile[] = [];
    const covered = new Set<string>();
    for (const file of ranked.filter(({ validator }) => validator === xsd)) {
      if (covered.has(targetNamespaceOf(file.tree))) continue;
      entries.push(file);
      const reached = new Set([file]);
      for (const each of reached)
        for (const { location } of each.dependencies) reached.add(this.find(location) ?? file);
      for (const each of reached)
        if (each === file || targetNamespaceOf(each.tree)) covered.add(targetNamespaceOf(each.tree));
    }
    return entries;
  }
}
