/** The way back from the JSON form of docs/output.md, and its rules applied to any other JSON. */
import { isName, isQualifiedName } from '../xml/text/characters.ts';
import { type JsonValue, type Member, readJson } from './json-reading.ts';
import { checkXmlLength } from './limits.ts';
import { NameMender } from './names.ts';
import { type Converted, XmlDraft } from './xml-draft.ts';

const DECLARATION = '@xmlns:';

function keysIn(root: JsonValue): Set<string> {
  const keys = new Set<string>();
  const pending = [root];
  for (let value; (value = pending.pop());) {
    if (value.type === 'array') for (const item of value.items) pending.push(item);
    if (value.type !== 'object') continue;
    for (const [key, member] of value.members) {
      keys.add(member.type === 'scalar' ? key.replace(/^@/, '') : key);
      pending.push(member);
    }
  }
  return keys;
}

/** The items of a `#content` array as members, if it is one that the JSON form could have. */
function orderedContent(value: JsonValue): Member[] | undefined {
  if (value.type !== 'array' || value.items.length === 0) return undefined;
  const members: Member[] = [];
  for (const item of value.items) {
    if (item.type === 'scalar' && members.at(-1)?.[0] !== '#text') members.push(['#text', item]);
    else if (item.type === 'object' && item.members.length === 1 && !/^[@#]/.test(item.members[0][0]))
      members.push(item.members[0]);
    else return undefined;
  }
  return members;
}

class JsonWriter {
  readonly draft = new XmlDraft();
  /** How many of the open elements declare each prefix. */
  private readonly prefixes = new Map([['xml', 1]]);

  constructor(
    readonly names: NameMender,
    private readonly item: string,
  ) {}

  private nameOf(key: string, isAttribute = false): string {
    const prefix = key.slice(0, Math.max(0, key.indexOf(':')));
    const isBound = !prefix || !!this.prefixes.get(prefix) || (isAttribute && prefix === 'xmlns');
    return isName(key) && isQualifiedName(key) && isBound ? key : this.names.nameFor(isAttribute ? `@${key}` : key);
  }

  /** An array is its key's element once for each item. An empty one still has an element, so that the key is not lost. */
  private member(key: string, value: JsonValue): void {
    if (value.type !== 'array' || value.items.length === 0) return this.element(key, value);
    for (const item of value.items) this.element(key, item);
  }

  element(key: string, value: JsonValue): void {
    checkXmlLength(this.draft.markup.length);
    if (value.type === 'object') return this.object(key, value.members);
    const { draft } = this;
    const name = this.nameOf(key);
    draft.markup += value.type === 'null' ? `<${name} nil="true">` : `<${name}>`;
    if (value.type === 'scalar') draft.markup += draft.text(value.text, value.offset);
    if (value.type === 'array') for (const item of value.items) this.element(this.item, item);
    draft.markup += `</${name}>`;
  }

  private object(key: string, members: readonly Member[]): void {
    const { draft, prefixes } = this;
    const attributes = new Map<string, JsonValue & { type: 'scalar' }>();
    const children: Member[] = [];
    for (const [name, value] of members) {
      if (/^@./s.test(name) && value.type === 'scalar' && !attributes.has(name)) attributes.set(name, value);
      else
        for (const child of (name === '#content' && orderedContent(value)) || [[name, value] as const])
          children.push(child);
    }
    const declared = [...attributes.keys()].filter((name) => name.startsWith(DECLARATION));
    const count = (by: number) => {
      for (const each of declared) {
        const prefix = each.slice(DECLARATION.length);
        prefixes.set(prefix, (prefixes.get(prefix) ?? 0) + by);
      }
    };
    count(1);
    if (declared.some((each) => attributes.get(each)!.text === ''))
      draft.reasonFor11 ??= 'a prefix is undeclared again';
    const name = this.nameOf(key);
    draft.markup += `<${name}`;
    for (const [each, { text, offset }] of attributes)
      draft.markup += draft.attribute(this.nameOf(each.slice(1), true), text, offset);
    draft.markup += '>';
    for (const [each, value] of children) {
      if (each === '#text' && value.type === 'scalar') draft.markup += draft.text(value.text, value.offset);
      else this.member(each, value);
    }
    draft.markup += `</${name}>`;
    count(-1);
  }
}

/** The one member that can be the root element, if that is all there is. */
function ownRoot(top: JsonValue): Member | undefined {
  if (top.type !== 'object' || top.members.length !== 1 || /^[@#]/.test(top.members[0][0])) return undefined;
  const [key, value] = top.members[0];
  if (value.type !== 'array') return [key, value];
  return value.items.length === 1 ? [key, value.items[0]] : undefined;
}

export function jsonToXml(text: string, root: string | undefined, item = 'item'): Converted {
  const top = readJson(text);
  const writer = new JsonWriter(new NameMender(keysIn(top), 'key'), item);
  writer.element(...((root === undefined && ownRoot(top)) || ([root ?? 'root', top] as const)));
  return writer.draft.finish(writer.names);
}
