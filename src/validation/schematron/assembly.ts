/** The files of one Schematron schema, read as one. */
import { uriOf } from '../../workspace/paths.ts';
import { quoted } from '../../xml/text/wording.ts';
import { SchemaElement } from '../schema-element.ts';
import { brokenParts, notRead } from '../schema-faults.ts';
import { SchemaFile } from '../schema-file.ts';
import type { SchemaProblem, ValidationRequest } from '../validator.ts';
import { type RulePlace, SCHEMATRON_NAMESPACE, XSLT_NAMESPACE } from './rule-set.ts';

/** Includes and abstract rules can repeat one another without end. */
const MOST_ELEMENTS = 500_000;

export const isSchematron = ({ uri, local }: SchemaElement, ...names: string[]): boolean =>
  uri === SCHEMATRON_NAMESPACE && names.includes(local);

export const isXslt = ({ uri, local }: SchemaElement, ...names: string[]): boolean =>
  uri === XSLT_NAMESPACE && names.includes(local);

export class Assembly {
  readonly files: SchemaFile[] = [];
  readonly problems: [SchemaFile, SchemaProblem][] = [];
  private elementsLeft = MOST_ELEMENTS;

  constructor(
    entry: SchemaFile,
    private readonly find: ValidationRequest['find'],
  ) {
    this.admit(entry);
  }

  get uris(): string[] {
    return this.files.map(({ name }) => uriOf(name));
  }

  private admit(file: SchemaFile): void {
    if (this.files.includes(file)) return;
    this.files.push(file);
    for (const problem of brokenParts(file)) this.problems.push([file, problem]);
  }

  fault(element: SchemaElement, message: string, attribute?: string): void {
    this.problems.push([element.file, { code: 'faulty-schema', message, ...element.span(attribute) }]);
  }

  required(element: SchemaElement, attribute: string): string {
    const value = element.token(attribute);
    if (!value) this.fault(element, `${quoted(element.tag)} needs the attribute ${quoted(attribute)}.`);
    return value ?? '';
  }

  placeOf(element: SchemaElement, attribute?: string): RulePlace {
    return { file: this.files.indexOf(element.file), ...element.span(attribute) };
  }

  /** What a reference names: the root of a file, or the element with the id after a `#`. */
  private target(link: SchemaElement): SchemaElement | undefined {
    const [location, id] = this.required(link, 'href').split('#') as [string, string?];
    const file = location ? this.find(link.file.located(link.node, location), link.file) : link.file;
    if (!(file instanceof SchemaFile))
      return void this.problems.push([link.file, notRead({ location, ...link.span('href') }, file)]);
    this.admit(file);
    const node = file.elements.find(
      (each) => !id || ['id', 'xml:id'].some((name) => file.attribute(each, name)?.value === id),
    );
    if (node === undefined && id) this.fault(link, `No element there has the id ${quoted(id)}.`, 'href');
    return node === undefined ? undefined : new SchemaElement(file, node);
  }

  /** Counts an element that is read, and tells whether it may be. */
  spend(element: SchemaElement): boolean {
    if (this.elementsLeft-- === 0)
      this.fault(element, 'The schema grows to more than 500,000 elements as it is put together.');
    return this.elementsLeft >= 0;
  }

  private expanded(element: SchemaElement, way: readonly SchemaElement[]): SchemaElement[] {
    if (!this.spend(element)) return [];
    const isInclude = isSchematron(element, 'include');
    const takesContent =
      isXslt(element, 'include', 'import') || (isSchematron(element, 'extends') && !element.token('rule'));
    const target = isInclude || takesContent ? this.target(element) : element;
    if (!target || target === element) return target ? [element] : [];
    if (way.length > 100 || way.some(({ file, node }) => file === target.file && node === target.node)) {
      this.fault(element, 'This leads back to a file that it is a part of.', 'href');
      return [];
    }
    if (isInclude && target.uri !== SCHEMATRON_NAMESPACE && target.uri !== XSLT_NAMESPACE)
      this.fault(element, `This brings in ${quoted(target.tag)}, which is not ISO Schematron.`, 'href');
    return (isInclude ? [target] : target.children).flatMap((each) => this.expanded(each, [...way, target]));
  }

  /** With what includes bring in. Anything of Schematron's or XSLT's but the `known` ones might have been meant to check. */
  childrenOf(parent: SchemaElement, known: readonly string[], knownOfXslt: readonly string[] = []): SchemaElement[] {
    return parent.children
      .flatMap((child) => this.expanded(child, []))
      .filter((child) => {
        if (isSchematron(child, 'title', ...known) || isXslt(child, ...knownOfXslt)) return true;
        const isOurs = child.uri === SCHEMATRON_NAMESPACE || child.uri === XSLT_NAMESPACE;
        if (isOurs && !isSchematron(child, 'p') && !isXslt(child, 'output'))
          this.fault(child, `Xylem knows no ${quoted(child.tag)} inside ${quoted(parent.tag)}.`);
        else if (child.uri === '' && known.includes(child.local))
          this.fault(child, `${quoted(child.tag)} is in no namespace, and not in Schematron's.`);
        return false;
      });
  }
}
