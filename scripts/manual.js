// Turns the users' pages of docs/ into HTML at build time, as the module `virtual:manual` that Help shows.
import { readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { Marked, Renderer } from 'marked';
import { gfmHeadingId } from 'marked-gfm-heading-id';

const MODULE = 'virtual:manual';
const FOR_DEVELOPERS = ['architecture.md', 'development.md'];
const PICTURE = /^pictures\/[\w-]+\.png$/;

const escaped = (text) => text.replace(/[&<>"]/g, (each) => `&#${each.charCodeAt(0)};`);

function rendererFor(name, names) {
  return {
    html: ({ text }) => escaped(text),
    image: ({ href, text }) =>
      PICTURE.test(href) ? `<img src="${href}" alt="${escaped(text)}" loading="lazy">` : escaped(text),
    link({ href, tokens }) {
      const text = this.parser.parseInline(tokens);
      if (href.startsWith('https://')) return `<a href="${escaped(href)}" target="_blank" rel="noreferrer">${text}</a>`;
      const [file, heading = ''] = href.split('#');
      const page = file || name;
      if (!names.includes(page)) return text;
      // The address bar is for documents, so Help follows these links itself.
      return `<a href="#" data-page="${escaped(page)}" data-heading="${escaped(heading)}">${text}</a>`;
    },
    // On a phone a row becomes a card, in which each cell needs its column's name.
    table(table) {
      const labelled = (cell, index) => ({ ...cell, label: table.header[index].text.replaceAll('`', '') });
      return Renderer.prototype.table.call(this, { ...table, rows: table.rows.map((row) => row.map(labelled)) });
    },
    tablecell({ header, label, tokens }) {
      const content = this.parser.parseInline(tokens);
      return header && content ? `<th>${content}</th>` : `<td data-label="${escaped(label ?? '')}">${content}</td>`;
    },
  };
}

/** `texts` has the Markdown of each page by its file's name. The README's table of pages gives their order and summaries. */
export function manualOf(texts, readme) {
  const names = Object.keys(texts).filter((name) => !FOR_DEVELOPERS.includes(name));
  const rows = readme.matchAll(/^\| *\[[^\]]+\]\(docs\/([\w-]+\.md)\) *\|([^|]*)\|/gm);
  const summaries = new Map(Array.from(rows, ([, name, summary]) => [name, summary.trim().replaceAll('`', '')]));
  const inOrder = [...new Set([...summaries.keys(), ...names])].filter((name) => names.includes(name));
  return inOrder.map((name) => {
    const marked = new Marked(gfmHeadingId({ prefix: 'manual-' }), {
      renderer: rendererFor(name, names),
      // The page's headings come under the dialog's own, which is of the second level.
      walkTokens(token) {
        if (token.type === 'heading') token.depth += 2;
      },
    });
    const title = /^# (.*)/m.exec(texts[name])?.[1] ?? name;
    return { name, title, summary: summaries.get(name) ?? '', html: marked.parse(texts[name]) };
  });
}

export const manual = {
  name: 'manual',
  resolveId: (id) => (id === MODULE ? `\0${MODULE}` : undefined),
  load(id) {
    if (id !== `\0${MODULE}`) return undefined;
    const read = (path) => {
      this.addWatchFile(path);
      return readFileSync(path, 'utf8');
    };
    const names = readdirSync('docs').filter((name) => name.endsWith('.md'));
    const texts = Object.fromEntries(names.map((name) => [name, read(`docs/${name}`)]));
    // Each picture is imported, so that the build copies it and gives its address.
    const imports = [];
    const pages = JSON.stringify(manualOf(texts, read('README.md'))).replace(/(?<=<img src=\\")[^\\]+/g, (path) => {
      const name = `picture${imports.length}`;
      imports.push(`import ${name} from ${JSON.stringify(resolve('docs', path))};\n`);
      return `" + ${name} + "`;
    });
    return `${imports.join('')}export default ${pages}`;
  },
};
