/** Generators of recipes, over the names that the generated documents use. */
import fc from 'fast-check';

const name = fc.constantFrom('a', 'b', 'item', 'p:a', 'n:b', 'é', 'c');
const attribute = fc.constantFrom('@id', '@k', '@n', '@p:k', '@*');

// prettier-ignore
const predicate = fc.constantFrom(
  '', '', '', '', '', '', '', '[1]', '[2]', '[@k]', '[not(@id)]', '[b]', '[not(a)]', '[. = ""]', '[a/@k]', '[*]', '[count(.//b) = 1]',
  '[../@id]', '[ancestor::a]', '[parent::item]', '[string-length() > 1]', '[text()]', '[name() = "a"]', '[lang("v")]', '[last()]',
);
const step = fc
  .tuple(fc.oneof({ weight: 6, arbitrary: name }, fc.constant('*')), predicate)
  .map((parts) => parts.join(''));
const leaf = fc.oneof(attribute, fc.constantFrom('text()', 'comment()', 'processing-instruction()', 'node()'));
const slash = fc.constantFrom('/', '//');

const relative = fc.oneof(
  { weight: 5, arbitrary: step },
  { weight: 2, arbitrary: fc.tuple(step, slash, fc.oneof(step, leaf)).map((parts) => parts.join('')) },
  leaf,
);
const single = fc
  .tuple(fc.constantFrom('//', '//', '//', '', '/r/', '/*/', '/'), relative)
  .map((parts) => parts.join(''));
const match = fc.oneof(
  { weight: 6, arbitrary: single },
  fc.tuple(single, single).map((both) => both.join(' | ')),
);

const fields = <Shape extends object>(...shapes: Shape[]) =>
  fc.tuple(match, fc.constantFrom(...shapes)).map(([path, shape]) => ({ ...shape, match: path }));

const plainStep = fc.oneof(
  fields({ step: 'drop' }, { step: 'drop', tidy: true }),
  fields(...['a', 'b', 'c', 'item', 'p:a', 'q:z', 'n:b'].map((to) => ({ step: 'rename', to }))),
  fields<object>(
    { step: 'keep-only' },
    { step: 'unwrap' },
    { step: 'set-text', value: ']]' },
    { step: 'replace-text', pattern: '[xv ]', with: '>' },
    { step: 'set-attribute', name: 'k', value: '1' },
    { step: 'set-attribute', name: 'q:k', value: '1' },
    { step: 'remove-attribute', name: 'k' },
  ),
);
const byRecord = fc.record({ step: fc.constant('by-record'), match, steps: fc.array(plainStep, { maxLength: 2 }) });

const column = fc.oneof(
  { weight: 3, arbitrary: relative },
  fc.constantFrom(
    '.',
    '../@k',
    'name()',
    'count(*)',
    'count(.//b)',
    'a/@k',
    'a/b',
    '*/b',
    '*/@k',
    'concat(a, @id)',
    'string()',
  ),
);
const csv = fc.record({
  mode: fc.constant('csv'),
  record: match,
  columns: fc.array(column, { minLength: 1, maxLength: 3 }).map((paths) => paths.map((path) => [path, path])),
});

/** With the steps that take a path. The prefix `q` has another namespace than the documents give it. */
export const recipes = fc.record({
  version: fc.constant(1),
  namespaces: fc.constant({ p: 'urn:p', n: 'urn:q', q: 'urn:other' }),
  steps: fc.array(fc.oneof({ weight: 5, arbitrary: plainStep }, byRecord), { maxLength: 3 }),
  output: fc.oneof({ weight: 2, arbitrary: fc.constant({}) }, csv),
});

/** Few names, deeply nested, so that most paths find something and pass something by. */
export const denseDocuments = fc
  .letrec<{ element: string }>((tie) => ({
    element: fc
      .tuple(
        fc.constantFrom('a', 'b', 'item'),
        fc.constantFrom('', '', ' k="v"', ' id="x"'),
        fc.oneof(
          { maxDepth: 4, depthSize: 'xlarge' },
          fc.constantFrom([], ['x']),
          fc.array(fc.oneof(tie('element'), tie('element'), fc.constantFrom('\n ', 'v')), {
            minLength: 1,
            maxLength: 4,
          }),
        ),
      )
      .map(([tag, attributes, content]) => `<${tag}${attributes}>${content.join('')}</${tag}>`),
  }))
  .element.map((element) => `<r><a/><b/>${element}\n<a>${element}</a></r>`);
