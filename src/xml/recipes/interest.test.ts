import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { chunkSizes, cut, soundDocuments } from '../../testing/documents.ts';
import { denseDocuments, recipes } from '../../testing/recipes.ts';
import { parserFor } from '../machines/run.ts';
import { RecipeRun } from '../run-recipe.ts';

const host = { options: {}, log() {}, remark() {}, extraOutput: () => () => {} };

function outcomeOf(recipe, chunks, skips) {
  let output = '';
  const running = new RecipeRun({ version: 1, ...recipe }, host, (chunk) => (output += chunk));
  const parser = parserFor(running.machine, { interest: skips ? running.interest : undefined });
  try {
    for (const chunk of chunks) parser.write(chunk);
    parser.end();
  } catch (error) {
    return { result: error.message };
  }
  return { result: { output, reports: running.reports }, events: running.assembly.counts[0] };
}

describe('a run that makes no events for what it cannot touch', () => {
  it('gives the same output, matches and errors as one that makes them all', () => {
    let shortened = 0;
    fc.assert(
      fc.property(
        recipes,
        fc.oneof(soundDocuments, denseDocuments),
        fc.option(chunkSizes, { freq: 2 }),
        (recipe, text, sizes) => {
          const chunks = sizes ? cut(text, sizes) : [text];
          const [short, whole] = [true, false].map((skips) => outcomeOf(recipe, chunks, skips));
          expect(short.result).toEqual(whole.result);
          if (short.events < whole.events) shortened++;
        },
      ),
      { numRuns: fc.readConfigureGlobal().numRuns * 4 },
    );
    expect(shortened).toBeGreaterThan(200);
  });

  const filler = '<other k="1"><x>text &amp; more</x><y/></other>\n'.repeat(200);
  const text = `<r>${filler}<row id="1">${filler}<price>5</price>${filler}</row>${filler}</r>`;

  it.each([
    { steps: [{ step: 'drop', match: '//price', tidy: true }] },
    { steps: [{ step: 'rename', match: '/r/row[@id = 1]/price', to: 'cost' }] },
    { steps: [{ step: 'set-text', match: '//row[price > 1]/@id', value: '2' }] },
    { steps: [{ step: 'remove-attribute', match: '//@id' }] },
    { steps: [{ step: 'keep-only', match: '//price' }] },
    { steps: [{ step: 'by-record', match: '/*/row', steps: [{ step: 'unwrap', match: 'price' }] }] },
    { steps: [], output: { mode: 'csv', record: '//row', columns: { id: '@id', price: 'price' } } },
  ])('makes few for %j', (recipe) => {
    const [short, whole] = [true, false].map((skips) => outcomeOf(recipe, [text], skips));
    expect(short.result).toEqual(whole.result);
    expect(whole.events).toBeGreaterThan(5000);
    expect(short.events).toBeLessThan(20);
  });

  it.each([
    ['the end of a CDATA section', '<r>]]<b/>><a/></r>', '<r>]]&gt;<a/></r>'],
    ['a CR and an LF', '<r><a/>\r<b/>\n<a/></r>', '<r><a/>\r\n\n<a/></r>'],
  ])('keeps the two sides of a dropped element from making %s', (_, source, output) =>
    expect(outcomeOf({ steps: [{ step: 'drop', match: '//b' }] }, [source], true).result.output).toBe(output),
  );

  it.each([
    ['//a[2]/b', '<r><a/><a><b/></a></r>', '<r><a/><a></a></r>'],
    ['//b[../@k]', '<r><a k=""><b/></a><b/></r>', '<r><a k=""></a><b/></r>'],
    ['//a[b]', '<r><a><c><b/></c></a><a><b/></a></r>', '<r><a><c><b/></c></a></r>'],
  ])('sees the elements that %s counts or passes through', (match, source, output) =>
    expect(outcomeOf({ steps: [{ step: 'drop', match }] }, [source], true).result.output).toBe(output),
  );

  it('leaves a gap in a cell for a node that leads to nothing', () => {
    const output = { mode: 'csv', record: '/r', columns: { x: 'a/x', y: 'a/y' } };
    const { result } = outcomeOf({ steps: [], output }, ['<r><a/><a><x>1</x><y>2</y></a></r>'], true);
    expect(result.output).toBe('x,y\r\n"; 1","; 2"\r\n');
  });

  it('sees what a renamed element holds, if a later step looks at its new name', () => {
    const steps = [
      { step: 'rename', match: '//a', to: 'b' },
      { step: 'replace-text', match: '//b', pattern: 'x', with: 'y' },
    ];
    expect(outcomeOf({ steps }, ['<r><a><c>x</c></a>x</r>'], true).result.output).toBe('<r><b><c>y</c></b>x</r>');
  });
});
