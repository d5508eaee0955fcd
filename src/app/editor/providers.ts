/** Monaco's helpers, each answered by our parser. */
import type { Completion } from '../../protocol/questions/source.ts';
import { applyFix } from '../session/changes.ts';
import { ask } from '../session/engine.ts';
import type { Session } from '../session/session.ts';
import { baseName } from '../../workspace/paths.ts';
import type { Code } from '../../xml/diagnostics/catalogue.ts';
import { fixTitle } from '../../xml/text/wording.ts';
import { findingsOf } from '../session/findings.ts';
import { goTo } from '../session/selection.ts';
import { mayHaveGrammar, schemaChoiceOf } from '../session/validation.ts';
import { openDialog } from '../session/view.ts';
import { bufferOf } from './buffers.ts';
import { ANY_XML, monaco } from './monaco.ts';
import { surroundingsOf } from './surroundings.ts';
import { NAME_CHARACTERS } from './tags.ts';

const { languages } = monaco;

/** Help that cannot be had is simply not offered. The panes report a failing parser. */
const quietly = <Value>(answer: Promise<Value>) => answer.catch(() => undefined);

const fixProvider = (session: Session): monaco.languages.CodeActionProvider => ({
  async provideCodeActions(model, range) {
    const buffer = bufferOf(session, model);
    const { summary: known, revision } = session.getState();
    const summary = known?.revision === revision ? known : await quietly(ask(session, 'summary'));
    if (!buffer || !summary || model.isDisposed()) return { actions: [], dispose() {} };
    const { start, end } = buffer.spanOf(range);
    const action = (title: string, run: () => void, isPreferred = false) => ({
      title,
      kind: 'quickfix',
      isPreferred,
      command: { id: 'xylem.run', title, arguments: [run] },
    });
    const all = summary === known ? findingsOf(session.getState()) : summary.diagnostics;
    const here = all.filter((each) => !each.file && each.start <= end && each.end >= start).slice(0, 5);
    const actions = here.flatMap(({ fixes, file, code }) => {
      const own = fixes.map((fix, index) =>
        action(fixTitle(fix), () => applyFix(session, fix, file, summary.revision), index === 0),
      );
      const hasKin =
        own.length > 0 &&
        summary.wellFormed === false &&
        !summary.isPart &&
        summary.diagnostics.filter((each) => each.code === code).length > 1;
      return hasKin
        ? [...own, action('Fix all of this kind…', () => openDialog(session, { name: 'repair', only: code as Code }))]
        : own;
    });
    return { actions, dispose() {} };
  },
});

const WORD = new RegExp(`^${NAME_CHARACTERS}+$`);

const { Class, Property, EnumMember, Constant } = languages.CompletionItemKind;
/** What follows a completed word, unless the text goes on with `ending`, which is that already. */
const FORMS: Record<Completion['kind'], [icon: monaco.languages.CompletionItemKind, after: string, ending?: RegExp]> = {
  element: [Class, ''],
  end: [Class, '>', new RegExp(`^(${NAME_CHARACTERS}*)\\s*>`)],
  // A name that follows is another attribute's, which this one must not replace.
  attribute: [Property, '="$1"', /^()\s*=/],
  value: [EnumMember, '', new RegExp(`^(${NAME_CHARACTERS}*)["']`)],
  entity: [Constant, ';', new RegExp(`^(${NAME_CHARACTERS}*);`)],
};

/** A key that comes before the answer makes it stale. While the user is still in the same word, they still want one. */
function askAgain(model: monaco.editor.ITextModel, asked: monaco.Position): void {
  setTimeout(() => {
    const editor = monaco.editor.getEditors().find((each) => each.getModel() === model && each.hasTextFocus());
    const now = editor?.getPosition();
    const typed = now && asked.isBefore(now) ? model.getValueInRange(monaco.Range.fromPositions(asked, now)) : '';
    if (WORD.test(typed)) editor!.trigger('xylem', 'editor.action.triggerSuggest', { auto: true });
  });
}

const completionProvider = (session: Session): monaco.languages.CompletionItemProvider => ({
  triggerCharacters: ['<', '/', ' ', '&', '"', "'"],
  async provideCompletionItems(model, position) {
    const buffer = bufferOf(session, model);
    const version = model.getVersionId();
    const { after: following } = surroundingsOf(model, position, 300);
    const found =
      buffer &&
      (await quietly(ask(session, 'completions', buffer.offsetAt(position), schemaChoiceOf(session.getState()))));
    if (!found) {
      if (!model.isDisposed() && model.getVersionId() !== version) askAgain(model, position);
      return undefined;
    }
    const suggestions = found.items.map(({ label, kind, detail, documentation, snippet }, index) => {
      const [icon, after, ending] = FORMS[kind];
      const rest = ending?.exec(following)?.[1];
      return {
        label,
        detail: detail ?? '',
        ...(documentation && { documentation }),
        range: monaco.Range.fromPositions(
          position.delta(0, -found.typed),
          position.delta(0, snippet?.replaces ?? rest?.length ?? 0),
        ),
        kind: icon,
        sortText: String(index).padStart(4, '0'),
        insertText: snippet?.text ?? label.replace(/[$\\}]/g, '\\$&') + (rest === undefined ? after : ''),
        insertTextRules: languages.CompletionItemInsertTextRule.InsertAsSnippet,
      };
    });
    return { suggestions };
  },
});

/** A schema's words stay text: nothing in them becomes a link, a picture or markup. */
const plain = (text: string) => text.replace(/\s+/g, ' ').replace(/[!-/:-@[-`{-~]/g, '\\$&');

const GO_TO = 'xylem.goTo';

const hoverProvider = (session: Session): monaco.languages.HoverProvider => ({
  async provideHover(model, position) {
    const [buffer, state] = [bufferOf(session, model), session.getState()];
    if (!buffer || !mayHaveGrammar(state)) return undefined;
    const found = await quietly(ask(session, 'description', buffer.offsetAt(position), schemaChoiceOf(state)));
    if (!found || model.isDisposed()) return undefined;
    const { name, span, facts, documentation, declared } = found;
    const place = declared && `${declared.file ? `${baseName(declared.file)}, ` : ''}line ${declared.line}`;
    const address = `command:${GO_TO}?${encodeURIComponent(JSON.stringify([declared])).replace(/[()]/g, (each) => (each === '(' ? '%28' : '%29'))}`;
    const heading = `**${plain(name)}**${place ? ` · [Declaration ${plain(`(${place})`)}](${address})` : ''}`;
    const lines = [heading, ...facts.map(([label, text]) => `${label}: ${plain(text)}`)];
    const contents = [
      { value: lines.join('  \n'), isTrusted: { enabledCommands: [GO_TO] } },
      ...(documentation ? [{ value: plain(documentation) }] : []),
    ];
    return { range: buffer.rangeOf(span), contents };
  },
});

/** Monaco keeps these for all its editors, so they are there only as long as the editor that they serve. */
export function registerProviders(session: Session): monaco.IDisposable[] {
  return [
    monaco.editor.registerCommand('xylem.run', (_, run: () => void) => run()),
    monaco.editor.registerCommand(GO_TO, (_, place: Parameters<typeof goTo>[1]) => goTo(session, place, 'elsewhere')),
    languages.registerHoverProvider(ANY_XML, hoverProvider(session)),
    languages.registerCodeActionProvider(ANY_XML, fixProvider(session)),
    languages.registerCompletionItemProvider(ANY_XML, completionProvider(session)),
  ];
}
