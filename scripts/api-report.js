// Prints what the built library exports, with every type that this leads to. `npm run api` writes it to docs/api.txt.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const modules = new Map();

/** A declaration file's own statements by name, and where each of its other names comes from. */
function moduleAt(path) {
  if (modules.has(path)) return modules.get(path);
  const text = readFileSync(path, 'utf8').replace(/^ *\/\*\*[^]*?\*\/\r?\n|^ +private .*\r?\n/gm, '');
  const [own, foreign] = [new Map(), new Map()];
  for (const statement of text.split(/\r?\n(?=[a-z])/)) {
    const [, names, from] = /^(?:import|export) (?:type )?\{(.*)\} from ['"](.*)\.[jt]s['"]/s.exec(statement) ?? [];
    for (const [, name] of names?.matchAll(/(?:type )?(\w+)/g) ?? [])
      foreign.set(name, join(dirname(path), `${from}.d.ts`));
    const [, name] =
      /^(?:export |declare |abstract )*(?:class|interface|type|function|const|enum) (\w+)/.exec(statement) ?? [];
    if (name)
      own.set(name, [own.get(name), statement.trim().replace(/^(export |declare )+/, '')].filter(Boolean).join('\n'));
  }
  return modules.set(path, { own, foreign }).get(path);
}

function declarationOf(path, name) {
  const { own, foreign } = moduleAt(path);
  return own.has(name)
    ? { path, name, text: own.get(name) }
    : foreign.has(name) && declarationOf(foreign.get(name), name);
}

const INDEX = 'dist/lib/xml/index.d.ts';
const exported = [...moduleAt(INDEX).foreign.keys()].map((name) => declarationOf(INDEX, name));
const found = new Map(exported.map((each) => [each.text, each]));
for (const { path, text } of found.values()) {
  for (const [name] of text.matchAll(/(?<=typeof )\w+|\b[A-Z]\w*/g)) {
    const used = declarationOf(path, name);
    if (used && !found.has(used.text)) found.set(used.text, used);
  }
}
const section = (declarations) =>
  declarations
    .toSorted((a, b) => a.name.localeCompare(b.name, 'en'))
    .map(({ text }) => text)
    .join('\n');
console.log(
  `// Exported\n${section(exported)}\n\n// Not exported, but part of the above\n${section([...found.values()].slice(exported.length))}`,
);
