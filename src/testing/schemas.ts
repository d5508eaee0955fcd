import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SchemaSet } from '../validation/schema-set.ts';
import { uriOf } from '../workspace/paths.ts';
import { listedFiles, Resolver } from '../workspace/resolver.ts';
import { parse, treeOf } from '../xml/document.ts';
import { complete } from '../xml/tree/tree.ts';

/** The texts of a folder's files, by their paths in it. `first` comes first. */
export function textsIn(folder: string, first: string) {
  const paths = readdirSync(folder, { recursive: true }).filter((path) => /\.(xsd|sch|rng)$/.test(path));
  return Object.fromEntries(
    [first, ...paths].map((path) => [path.replaceAll('\\', '/'), readFileSync(join(folder, path), 'utf8')]),
  );
}

/** The first file is the schema. Each finding comes with the text that it marks. */
export function schemaOf(texts) {
  const files = Object.entries(texts).map(([name, text]) => ({ name, text }));
  const schemas = new SchemaSet(new Resolver(listedFiles(files)));
  const entries = [schemas.find(files[0].name)];
  async function validate(text, options = {}) {
    const tree = treeOf(parse(text, { uri: uriOf('document.xml') }));
    const result = await schemas.validate(tree, entries, {
      ...options,
      libxml2: async (job) => (await import('../addons/schemas.ts')).runSchemaJob(job),
      schematron: async (job) => (await import('../addons/schematron.ts')).runRules(tree, job),
      run: complete,
    });
    const findings = result.findings.map((each) => ({
      ...each,
      marked: (texts[each.file] ?? text).slice(each.start, each.end),
    }));
    return { ...result, findings };
  }
  return { validate, grammar: () => schemas.grammarOf(entries) };
}

export const against = (text, texts, options = {}) => schemaOf(texts).validate(text, options);
