/** The editor's core and only the features that Xylem uses. All of it is bundled, and nothing comes from a CDN. */
import 'monaco-editor/editor/contrib/suggest/browser/suggestController';
import 'monaco-editor/features/clipboard/register';
import 'monaco-editor/features/codeAction/register';
import 'monaco-editor/features/codeEditor/register';
import 'monaco-editor/features/codicon/register';
import 'monaco-editor/features/comment/register';
import 'monaco-editor/features/contextmenu/register';
import 'monaco-editor/features/diffEditor/register';
import 'monaco-editor/features/find/register';
import 'monaco-editor/features/folding/register';
import 'monaco-editor/features/gotoLine/register';
import 'monaco-editor/features/hover/register';
import 'monaco-editor/features/linesOperations/register';
import 'monaco-editor/features/multicursor/register';
import 'monaco-editor/features/placeholderText/register';
import 'monaco-editor/features/snippet/register';
import 'monaco-editor/features/unicodeHighlighter/register';
import 'monaco-editor/features/wordOperations/register';
import * as monaco from 'monaco-editor/editor';
import EditorWorker from 'monaco-editor/editor/editor.worker?worker';
import { useTheme } from '../session/preferences.ts';
import { NAME_CHARACTERS } from './tags.ts';

self.MonacoEnvironment = { getWorker: () => new EditorWorker() };

// Monaco rejects a promise whenever newer input overtakes a request of its own, and leaves the rejection unhandled.
addEventListener('unhandledrejection', (event) => {
  if ((event.reason as Error | undefined)?.name === 'Canceled') event.preventDefault();
});

export const LANGUAGE = 'xml';
/** For providers, which Monaco would otherwise not ask about a long text. */
export const ANY_XML = { language: LANGUAGE, hasAccessToAllModels: true };
const NAME = new RegExp(`${NAME_CHARACTERS}+`);

monaco.languages.register({ id: LANGUAGE });
monaco.languages.setLanguageConfiguration(LANGUAGE, {
  colorizedBracketPairs: [],
  comments: { blockComment: ['<!--', '-->'] },
  wordPattern: new RegExp(NAME, 'g'),
  onEnterRules: [
    {
      beforeText: /<[^/!?<>][^<>]*(?<!\/)>\s*$/,
      afterText: /^\s*<\//,
      action: { indentAction: monaco.languages.IndentAction.IndentOutdent },
    },
    { beforeText: /<[^/!?<>][^<>]*(?<!\/)>\s*$/, action: { indentAction: monaco.languages.IndentAction.Indent } },
  ],
});

// Colours must appear with the keystroke, before the worker has seen it. They decide nothing.
const section = (colour: string, end: RegExp): monaco.languages.IMonarchLanguageRule[] => [
  [end, colour, '@pop'],
  [/[^\]?-]+|./, colour],
];
const quoted = (quote: string): monaco.languages.IMonarchLanguageRule[] => [
  [new RegExp(quote), 'value', '@pop'],
  [/&#?[\w:.-]+;/, 'entity'],
  [/(?=<[/a-zA-Z])/, '', '@popall'],
  [/[^"'&<]+|./, 'value'],
];
monaco.languages.setMonarchTokensProvider(LANGUAGE, {
  tokenizer: {
    root: [
      [/[^<&\]%]+/, ''],
      [/<!--/, 'comment', '@comment'],
      [/<!\[CDATA\[/, 'cdata', '@cdata'],
      [/<\?xml(?=\s)/, 'meta', '@tag'],
      [/<\?/, 'meta', '@instruction'],
      [/<![A-Za-z]+/, 'meta', '@declaration'],
      [/<\/?[A-Za-z_:\u00c0-\uffff][\w:.\u00b7-\uffff-]*/, 'tag', '@tag'],
      [/[&%]#?[\w:.\u00b7-\uffff-]+;/, 'entity'],
      [/^\s*\]\s*>/, 'meta'],
    ],
    tag: [
      [/\?>/, 'meta', '@pop'],
      [/\/?>/, 'tag', '@pop'],
      [/"/, 'value', '@double'],
      [/'/, 'value', '@single'],
      [NAME, 'name'],
      [/(?=<)/, '', '@pop'],
    ],
    declaration: [
      [/[>[]/, 'meta', '@pop'],
      [/"[^"]*"|'[^']*'/, 'value'],
      [/%[\w:.-]+;/, 'entity'],
      [/#?[A-Z]{2,}\b/, 'meta'],
      [NAME, ''],
    ],
    double: quoted('"'),
    single: quoted("'"),
    comment: section('comment', /-->/),
    cdata: section('cdata', /\]\]>/),
    instruction: section('meta', /\?>/),
  },
});

/** Monaco cannot read CSS variables, so it gets a copy of them whenever the theme changes. */
function applyTheme(): void {
  const style = getComputedStyle(document.documentElement);
  const colour = (name: string) =>
    style
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(\w)(\w)(\w)$/, '#$1$1$2$2$3$3');
  monaco.editor.defineTheme('xylem', {
    base: useTheme.getState() === 'dark' ? 'vs-dark' : 'vs',
    inherit: false,
    rules: [
      { token: '', foreground: colour('text'), background: colour('surface') },
      ...['tag', 'name', 'value', 'entity', 'cdata', 'meta'].map((token) => ({ token, foreground: colour(token) })),
      ...Object.entries({ keyword: 'tag', string: 'value', number: 'name', regexp: 'entity' }).map(([token, name]) => ({
        token,
        foreground: colour(name),
      })),
      { token: 'comment', foreground: colour('faint'), fontStyle: 'italic' },
    ],
    colors: {
      'editor.background': colour('surface'),
      'editor.foreground': colour('text'),
      'editor.selectionBackground': colour('chosen'),
      'editor.placeholder.foreground': colour('faint'),
      'editorLineNumber.foreground': colour('faint'),
      'editorLineNumber.activeForeground': colour('text'),
      'editorError.foreground': colour('error'),
      'editorWarning.foreground': colour('warning'),
      'editorWidget.background': colour('surface'),
      'editorWidget.border': colour('border'),
      'diffEditor.insertedTextBackground': `${colour('accent')}26`,
      'diffEditor.removedTextBackground': `${colour('error')}1c`,
      'diffEditor.insertedLineBackground': `${colour('accent')}12`,
      'diffEditor.removedLineBackground': `${colour('error')}12`,
      'scrollbarSlider.background': `${colour('border-strong')}99`,
      'menu.background': colour('surface'),
      'menu.foreground': colour('text'),
      'menu.border': colour('border'),
      'menu.separatorBackground': colour('border'),
      'menu.selectionBackground': colour('lit'),
      'menu.selectionForeground': colour('text'),
      'editorSuggestWidget.selectedBackground': colour('chosen'),
      'editorSuggestWidget.selectedForeground': colour('text'),
      'editorSuggestWidget.selectedIconForeground': colour('text'),
      'editorSuggestWidget.highlightForeground': colour('accent'),
      'editorSuggestWidget.focusHighlightForeground': colour('accent'),
      'textLink.foreground': colour('accent'),
      focusBorder: colour('accent'),
    },
  });
  monaco.editor.setTheme('xylem');
}

applyTheme();
useTheme.subscribe(applyTheme);
void document.fonts.load("13px 'JetBrains Mono Variable'").then(() => monaco.editor.remeasureFonts());

/** For an editor's host. Monaco puts its menu beside the editor, where the theme's colours reach only under this class. */
export const THEMED = 'monaco-component';

export const SHARED_OPTIONS = {
  automaticLayout: true,
  fontFamily: "'JetBrains Mono Variable', ui-monospace, monospace",
  fontSize: 13,
  lineHeight: 22,
  minimap: { enabled: false },
  scrollBeyondLastLine: false,
  renderLineHighlight: 'none',
  renderFinalNewline: 'on',
  guides: { indentation: false },
  overviewRulerBorder: false,
  hideCursorInOverviewRuler: true,
  // At the end of the text, the wheel scrolls the page that an embedded view stands in.
  scrollbar: {
    verticalScrollbarSize: 10,
    horizontalScrollbarSize: 10,
    useShadows: false,
    alwaysConsumeMouseWheel: false,
  },
  padding: { top: 8, bottom: 8 },
  unusualLineTerminators: 'off',
  unicodeHighlight: { ambiguousCharacters: false, nonBasicASCII: false, invisibleCharacters: true },
  fixedOverflowWidgets: true,
} as const satisfies monaco.editor.IEditorOptions;

export const XML_OPTIONS = {
  ...SHARED_OPTIONS,
  glyphMargin: true,
  lineNumbersMinChars: 2,
  lineDecorationsWidth: 2,
  tabSize: 2,
  autoClosingBrackets: 'never',
  autoClosingQuotes: 'never',
  autoSurround: 'never',
  autoIndent: 'advanced',
  quickSuggestions: false,
  wordBasedSuggestions: 'off',
  acceptSuggestionOnEnter: 'smart',
  acceptSuggestionOnCommitCharacter: false,
  emptySelectionClipboard: false,
  dropIntoEditor: { enabled: false },
  lightbulb: { enabled: monaco.editor.ShowLightbulbIconMode.Off },
  // A line breaks between tags and attributes, and not within a name.
  // Two of these in a row stay together, so an address can break and `</` cannot.
  wordWrapBreakBeforeCharacters: '</',
  wordWrapBreakAfterCharacters: ' \t>,;、。',
  // A minified document is one line, and should have its colours too.
  maxTokenizationLineLength: 200_000,
} as const satisfies monaco.editor.IStandaloneEditorConstructionOptions;

export { monaco };
