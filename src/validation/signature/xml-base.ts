/** Joins two values of `xml:base`, as Canonical XML 1.1 asks in §2.4. Unlike `URL`, that takes a relative base and keeps its `..`. */

/** RFC 3986, appendix B, without the fragment. */
const PARTS = /^([^:/?#]+:)?(\/\/[^/?#]*)?([^?#]*)(\?[^#]*)?/;

function withoutDots(path: string): string {
  const segments = path
    .replace(/\/+/g, '/')
    .replace(/(^|\/)\.\.?$/, '$&/')
    .split('/');
  const kept: string[] = [];
  for (const segment of segments.filter((each) => each !== '.')) {
    if (segment !== '..' || kept.length === 0 || kept.at(-1) === '..') kept.push(segment);
    else if (kept.length > 1 || kept[0] !== '') kept.pop();
  }
  return kept.join('/');
}

export function joinBases(base: string, reference: string): string {
  const [, scheme = '', host = '', path, query = ''] = PARTS.exec(base)!;
  const [, ownScheme, ownHost, ownPath, ownQuery] = PARTS.exec(reference)! as (string | undefined)[];
  const start = ownScheme ? ownScheme + (ownHost ?? '') : scheme + (ownHost ?? host);
  if (!ownScheme && !ownHost && !ownPath) return start + path + (ownQuery ?? query);
  const folder = host && !path ? '/' : path.replace(/(^|\/)\.\.$/, '$&/').replace(/[^/]*$/, '');
  return (
    start +
    withoutDots(ownScheme || ownHost || ownPath!.startsWith('/') ? ownPath! : folder + ownPath!) +
    (ownQuery ?? '')
  );
}
