// Keeps small what the first working screen needs: the shell, the parser's worker and the editor.
import { gzipSync } from 'node:zlib';

const BUDGET = 1_400_000;

/** Fails the build past the budget. Fonts are left out, since the page works while they load. */
export const firstScreenBudget = {
  name: 'first-screen-budget',
  writeBundle(_, bundle) {
    const files = Object.values(bundle);
    const editor = files.find(({ facadeModuleId }) => facadeModuleId?.endsWith('/editor/Editor.tsx'));
    const worker = files.find(({ fileName }) => /\/main-[\w-]+\.js$/.test(fileName));
    const needed = new Set([
      'index.html',
      files.find(({ isEntry }) => isEntry).fileName,
      editor.fileName,
      worker.fileName,
    ]);
    let size = 0;
    for (const name of needed) {
      const { code, source, viteMetadata } = bundle[name];
      const text = code ?? Buffer.from(source).toString();
      size += gzipSync(text, { level: 9 }).length;
      for (const [, other] of text.matchAll(/(?:from|import)\s*"\.\/([\w.-]+\.js)"/g)) needed.add(`assets/${other}`);
      for (const sheet of viteMetadata?.importedCss ?? []) needed.add(sheet);
    }
    const report = `The first working screen needs ${(size / 1e6).toFixed(3)} MB gzipped, of ${BUDGET / 1e6} MB.`;
    if (size > BUDGET) this.error(report);
    console.error(report);
  },
};
