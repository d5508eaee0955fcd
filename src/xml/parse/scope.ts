export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';

/** The namespaces in scope on an element. Only an element that declares some has a scope of its own. */
export class Scope {
  static readonly ROOT = new Scope(undefined, new Map([['xml', XML_NAMESPACE]]));
  private inherited: Map<string, string> | undefined;
  private prefixes: Map<string, string | undefined> | undefined;

  constructor(
    readonly parent: Scope | undefined,
    /** By prefix, with '' for the default namespace. An empty URI undeclares. */
    readonly declared: ReadonlyMap<string, string>,
  ) {}

  /** The prefix's namespace, or '' if it has none. */
  uriOf(prefix: string): string {
    const near = this.declared.get(prefix) ?? this.inherited?.get(prefix);
    if (near !== undefined) return near;
    let uri: string | undefined;
    let steps = 0;
    for (let scope = this.parent; scope && uri === undefined; scope = scope.parent, steps++) {
      uri = scope.declared.get(prefix) ?? scope.inherited?.get(prefix);
    }
    if (steps > 8) (this.inherited ??= new Map()).set(prefix, uri ?? '');
    return uri ?? '';
  }

  /** The innermost prefix that stands for a namespace, which may be '' only with `takesDefault`. */
  prefixFor(uri: string, takesDefault: boolean): string | undefined {
    const key = `${takesDefault} ${uri}`;
    const among = (bindings: ReadonlyMap<string, string>) =>
      [...bindings].find(([prefix, bound]) => bound === uri && (prefix || takesDefault))?.[0];
    // Each scope remembers its answer, so that a deep one need not look through all those around it.
    if (!this.parent || this.prefixes?.has(key)) return this.prefixes?.get(key);
    const unasked: Scope[] = [this];
    for (let scope = this.parent; scope.parent && !scope.prefixes?.has(key); scope = scope.parent) unasked.push(scope);
    for (const scope of unasked.toReversed()) {
      const outer = scope.parent!.prefixes?.get(key);
      const isHidden = outer !== undefined && scope.declared.has(outer);
      (scope.prefixes ??= new Map()).set(key, among(scope.declared) ?? (isHidden ? among(scope.bindings()) : outer));
    }
    return this.prefixes?.get(key);
  }

  /** Every binding in force, innermost first, without the built-in one for `xml`. */
  bindings(): Map<string, string> {
    const all = new Map(this.parent ? this.declared : []);
    for (let scope = this.parent; scope?.parent; scope = scope.parent) {
      for (const [prefix, uri] of scope.declared) if (!all.has(prefix)) all.set(prefix, uri);
    }
    for (const [prefix, uri] of all) if (uri === '') all.delete(prefix);
    return all;
  }
}
