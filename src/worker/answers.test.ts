import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { anyText } from '../testing/documents.ts';
import { everydayCases } from '../testing/test-data.ts';
import { OpenDocument } from './open-document.ts';

const settings = {
  namespaces: true,
  validate: true,
  externalDtd: true,
  ignorableWhitespace: true,
  literalElements: [],
  literalForm: 'cdata',
};
const setup = { origin: undefined, files: [], settings };
const ALL = { from: 0, to: 10_000 };

function open(text) {
  const document = new OpenDocument();
  document.open(1, [text], setup);
  return async (question, ...args) => {
    const reply = await document.ask(1, question, args);
    if (reply.status !== 'answered') throw new Error(`${question}: ${reply.message}`);
    return reply.value;
  };
}

describe('for any text and any cursor', () => {
  it('every pane gets an answer', () =>
    fc.assert(
      fc.asyncProperty(anyText, fc.nat(), async (text, where) => {
        const ask = open(text);
        const start = where % (text.length + 1);
        const [pointer, tokens, outline, query] = [
          { start, end: start },
          { hidden: ['whitespace'], opened: start },
          { hidden: [] },
          { text: 'a', bindings: [] },
        ];
        const questions = [
          ['summary'],
          ['strip'],
          ['wrappings'],
          ['folds', []],
          ['focus', pointer],
          ['details', pointer],
          ['tokenRows', ALL, tokens],
          ['tokenStep', pointer, 1, tokens],
          ['eventRows', ALL, true],
          ['eventStep', pointer, 1, true],
          ['outlineRows', ALL, outline, 0],
          ['outlineReveal', pointer, outline],
          ['outlineMove', pointer, 'left', outline],
          ['diagram', outline, pointer, [], 0],
          ['structureRows', ALL],
          ['structureStep', pointer, 1],
          ['tableRows', ALL, {}],
          ['tableStep', pointer, 1, {}],
          ['search', query],
          ['resultRows', ALL, query],
          ['completions', start],
          ['closingTag', start],
          ['linkedNames', start],
          ['outputFacts', { pane: 'output', options: { mode: 'pretty' } }],
        ];
        for (const question of questions) await ask(...question);
        expect(
          (await ask('tokenRows', ALL, { hidden: [] })).rows.map((row) => text.slice(row.start, row.end)).join(''),
        ).toBe(text);
      }),
    ));

  it('the windows of the output add up to the output', () =>
    fc.assert(
      fc.asyncProperty(
        anyText,
        fc.constantFrom('preserve', 'pretty'),
        fc.integer({ min: 1, max: 9 }),
        async (text, mode, height) => {
          const ask = open(text);
          const request = { pane: 'output', options: { mode } };
          const rows = [];
          for (let from = 0, count = 1; from < count; from += height) {
            const window = await ask('textRows', { from, to: from + height }, request, 24);
            count = window.count;
            rows.push(...window.rows);
          }
          const shown = rows
            .map(({ line, segments }) => (line > 1 ? '\n' : '') + segments.map((segment) => segment.text).join(''))
            .join('');
          expect(shown).toBe((await ask('outputText', request)).replace(/\r\n?/g, '\n'));
        },
      ),
    ));
});

describe('the open document', () => {
  it('calls a question about an older revision stale', async () => {
    const document = new OpenDocument();
    document.open(1, ['<a>'], setup);
    const early = document.ask(1, 'summary', []);
    document.change(2, [[{ start: 2, end: 2, text: '/' }]]);
    expect(await early).toEqual({ revision: 1, status: 'stale' });
    expect(await document.ask(2, 'summary', [])).toMatchObject({ value: { verdict: 'Well-formed' } });
  });

  it.each(everydayCases('decode').filter(({ args }) => args.action === 'openEmbedded'))(
    '$kind',
    async ({ input, args, expected }) => {
      const ask = open(input);
      const { rows } = await ask('resultRows', ALL, { text: args.xpath, bindings: [] });
      expect(await ask('embedded', rows[0].pointer)).toBe(expected.output);
    },
  );
});
