import { validateWithLibxml2 } from '../libxml2/validate.ts';
import { linksIn } from '../links.ts';
import { errorAt, type Validator } from '../validator.ts';

const NAMESPACE = 'http://relaxng.org/ns/structure/1.0';
const COMPACT = 'This is the compact syntax of RELAX NG. Xylem reads its XML syntax, which `trang` can make of it.';

export const relaxNg: Validator = {
  kind: 'relaxng',
  standard: 'RELAX NG',
  noun: 'a RELAX NG grammar',
  namespace: NAMESPACE,
  fileName: /\.rn[gc]$/i,
  dependencies: (tree) => linksIn(tree, NAMESPACE, ['include', 'externalRef'], 'href'),
  unsupported: ({ name, tree }) =>
    /\.rnc$/i.test(name) && !tree.verdict.wellFormed
      ? errorAt('faulty-schema', COMPACT, { start: 0, end: 0 }, name)
      : undefined,
  validate: (document, schemas, host) => validateWithLibxml2('rng', document, schemas, host),
};
