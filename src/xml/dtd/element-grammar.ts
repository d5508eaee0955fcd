import { quoted } from '../text/wording.ts';
import { ContentModel, groupParticle, nameParticle, type Particle, repeatedParticle } from './content-model.ts';
import type { ElementDeclaration } from './declarations.ts';
import type { DtdInput, Frame } from './input.ts';
import { readQualifiedName } from './name-grammar.ts';

type Content = Pick<ElementDeclaration, 'content' | 'specification' | 'allowed' | 'model'>;

/** [46] contentspec */
export function readContentSpecification(input: DtdInput): Content {
  const keyword = input.takeKeyword(['EMPTY', 'ANY']);
  if (keyword) return { content: keyword === 'ANY' ? 'any' : 'empty', specification: keyword };
  const opened = input.frame;
  if (!input.take('(')) input.expected('`EMPTY`, `ANY` or a content model in parentheses');
  input.skipSpace();
  return input.takeKeyword(['#PCDATA']) ? readMixed(input, opened) : readChildren(input, opened);
}

/** VC: Proper Group/PE Nesting, just after a `)`. */
function checkGroupNesting(input: DtdInput, opened: Frame): void {
  if (input.frame === opened) return;
  const place = input.place(input.frame.at - 1, input.frame.at);
  input.invalid(place, 'improper-nesting', 'A group must open and close in the same parameter entity.');
}

/** [51] Mixed, after `#PCDATA`. */
function readMixed(input: DtdInput, opened: Frame): Content {
  const allowed = new Set<string>();
  for (input.skipSpace(); !input.take(')'); input.skipSpace()) {
    if (!input.take('|')) input.expected('`|` or `)` in mixed content');
    input.skipSpace();
    const name = readQualifiedName(input, "an element's name");
    const place = input.place(input.frame.at - name.length, input.frame.at);
    if (allowed.has(name))
      input.invalid(place, 'invalid-declaration', `${quoted(name)} stands twice in this mixed content.`);
    allowed.add(name);
  }
  checkGroupNesting(input, opened);
  const repeats = input.take('*');
  if (!repeats && allowed.size > 0) input.expected('`*` right after the `)` of mixed content');
  return { content: 'mixed', allowed, specification: `(${['#PCDATA', ...allowed].join('|')})${repeats ? '*' : ''}` };
}

/** [47] children, after the first `(`. Groups wait on a stack, so that their depth costs no recursion. */
function readChildren(input: DtdInput, opened: Frame): Content {
  const groups = [{ opened, parts: [] as Particle[], separator: '' }];
  let specification = '(';
  const take = (...marks: string[]) => {
    const mark = marks.find((candidate) => input.take(candidate)) ?? '';
    specification += mark;
    return mark;
  };
  const withSuffix = (particle: Particle) => {
    const suffix = take('?', '*', '+');
    return suffix ? repeatedParticle(particle, suffix) : particle;
  };
  for (;;) {
    for (input.skipSpace(); take('('); input.skipSpace())
      groups.push({ opened: input.frame, parts: [], separator: '' });
    const name = readQualifiedName(input, "an element's name or `(`");
    specification += name;
    let particle = withSuffix(nameParticle(name));
    for (input.skipSpace(); take(')'); input.skipSpace()) {
      const group = groups.pop()!;
      checkGroupNesting(input, group.opened);
      particle = withSuffix(groupParticle([...group.parts, particle], group.separator));
      if (groups.length === 0) return { content: 'children', specification, model: new ContentModel(particle) };
    }
    const group = groups.at(-1)!;
    group.parts.push(particle);
    const separator = group.separator ? take(group.separator) : take(',', '|');
    if (!separator)
      input.expected(`${group.separator ? `\`${group.separator}\`` : '`,`, `|`'} or \`)\` in the content model`);
    group.separator = separator;
  }
}
