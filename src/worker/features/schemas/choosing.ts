/** Which of the tabs the document is validated against. */
import type { AddedFile } from '../../../protocol/setup.ts';
import { hintsOf, RNG_NAMESPACE, rootOf, SchemaFile, XSD_NAMESPACE } from '../../../xml/schemas/schema-files.ts';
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
    if (file && !known.has(file.name)) known.set(file.name, new SchemaFile(file.name, file.text));
    return file && known.get(file.name);
  };

  get all(): SchemaFile[] {
    const mayBe = ({ name, text }: AddedFile) =>
      /\.(xsd|rng|rnc|dtd)$/i.test(name) || /<(\w+:)?(schema|grammar|element)\s/.test(text.slice(0, 20_000));
    return this.files
      .filter((file) => mayBe(file) && file.text.trim())
      .flatMap(({ name }) => (this.find(name)!.kind ? this.find(name)! : []));
  }

  /** The schemas that no other brings in, one for each namespace. Those that the document names come first. */
  entriesFor(tree: Tree): SchemaFile[] {
    const { uri, localName } = tree.expandedName(rootOf(tree)!);
    if (uri === XSD_NAMESPACE || uri === RNG_NAMESPACE) return [];
    const all = this.all.filter(({ kind }) => kind !== 'dtd').toReversed();
    const mentioned = new Set(
      all.flatMap((file) => file.mentions.map(({ location }) => this.find(location)).filter((other) => other !== file)),
    );
    const hinted = hintsOf(tree).flatMap(({ location }) => all.find((file) => file === this.find(location)) ?? []);
    const tops = all.filter((file) => !mentioned.has(file));
    const fits = (file: SchemaFile) =>
      file.kind !== 'xsd' || (file.targetNamespace === uri && file.globals.has(localName));
    const ranked = [
      ...hinted,
      ...tops.filter(fits),
      ...tops,
      ...(tops.length > 0 ? [] : [...all.filter(fits), ...all].slice(0, 1)),
    ];
    if (ranked[0]?.kind !== 'xsd') return ranked.slice(0, 1);
    const entries: SchemaFile[] = [];
    const covered = new Set<string>();
    for (const file of ranked.filter(({ kind }) => kind === 'xsd')) {
      if (covered.has(file.targetNamespace)) continue;
      entries.push(file);
      const reached = new Set([file]);
      for (const each of reached) for (const { location } of each.mentions) reached.add(this.find(location) ?? file);
      for (const each of reached) if (each === file || each.targetNamespace) covered.add(each.targetNamespace);
    }
    return entries;
  }
}
