import { type StepName, STEPS } from '../../xml/recipes/catalogue.ts';
import { copyOutput, downloadOutput, setMode } from '../panes/output/request.ts';
import { beginStep, downloadRecipe } from '../panes/pipeline/steps.ts';
import { step } from '../panes/tokens/stepping.ts';
import { setOpen } from '../panes/tree/opening.ts';
import { formatSource } from '../session/changes.ts';
import { runEditorAction } from '../session/editor-actions.ts';
import { findingsOf } from '../session/findings.ts';
import { focusPane, resetLayout, toggleHidden, toggleMaximised, useLayout } from '../session/layout.ts';
import { attempt } from '../session/notices.ts';
import { addFiles, chooseFiles, openFiles, openWorkspace } from '../session/opening.ts';
import { prefer, useTheme } from '../session/preferences.ts';
import { travel } from '../session/recipe-history.ts';
import { goTo } from '../session/selection.ts';
import { getState, openDialog, PANES, setView } from '../session/store.ts';
import { draftSchema } from '../session/validation.ts';
import { EXAMPLES } from './examples.ts';
import { PIPELINE_EXAMPLES } from './pipeline-examples.ts';

export interface Command {
  readonly group: string;
  readonly label: string;
  /** Such as "Mod Shift F", where Mod is Ctrl, or ⌘ on a Mac. */
  readonly keys?: string;
  /** In a text field, the keys keep their usual meaning. */
  readonly yieldsToFields?: boolean;
  run(): void;
}

function nextError(): void {
  const { selection } = getState();
  const errors = findingsOf(getState()).filter(({ severity }) => severity === 'error');
  const next = errors.find(({ file, start }) => !file && start > (selection?.start ?? -1)) ?? errors.at(0);
  if (next) goTo(next, 'elsewhere');
}

const inGroup = (group: string, commands: Omit<Command, 'group'>[]): Command[] =>
  commands.map((command) => ({ group, ...command }));
const stepBy = (by: number) => () => attempt('The step failed.', () => step(by));

export const COMMANDS: readonly Command[] = [
  ...inGroup('Document', [
    { label: 'New document', run: () => openWorkspace({}) },
    { label: 'Open file…', keys: 'Mod O', run: () => chooseFiles(openFiles) },
    { label: 'Add a file beside the document…', run: () => chooseFiles(addFiles) },
    { label: 'Compare with another document…', run: () => openDialog({ name: 'compare' }) },
    { label: 'Draft a DTD', run: () => draftSchema('dtd') },
    { label: 'Draft an XSD', run: () => draftSchema('xsd') },
    { label: 'Share…', run: () => openDialog({ name: 'share' }) },
    { label: 'Settings…', run: () => openDialog({ name: 'settings' }) },
    { label: 'Commands and shortcuts', keys: 'Mod K', run: () => openDialog({ name: 'commands' }) },
  ]),
  ...inGroup('Edit', [
    { label: 'Undo', keys: 'Mod Z', yieldsToFields: true, run: () => travel('undo') },
    { label: 'Redo', keys: 'Mod Shift Z', yieldsToFields: true, run: () => travel('redo') },
    { label: 'Format', keys: 'Alt Shift F', run: formatSource },
    { label: 'Fix all…', keys: 'Alt Shift X', run: () => openDialog({ name: 'repair' }) },
    { label: 'Go to the next error', keys: 'F8', run: nextError },
    { label: 'Escape selection', run: () => runEditorAction('xylem.escape') },
    { label: 'Unescape selection', run: () => runEditorAction('xylem.unescape') },
  ]),
  ...inGroup('Look', [
    { label: 'Find text or XPath', keys: 'Mod Shift F', run: () => focusPane('Tree', 'input') },
    ...(['outline', 'diagram', 'structure', 'table'] as const).map((tree) => ({
      label: `Tree: ${tree}`,
      run: () => setView({ tree }),
    })),
    { label: 'Step to the next token', keys: 'F10', run: stepBy(1) },
    { label: 'Step back', keys: 'F9', run: stepBy(-1) },
    { label: 'Expand all in the Tree', run: () => setOpen(undefined, true) },
    { label: 'Collapse all in the Tree', run: () => setOpen(undefined, false) },
  ]),
  ...inGroup('Output', [
    { label: 'Download the output', keys: 'Mod S', run: downloadOutput },
    { label: 'Copy the output', run: copyOutput },
    { label: 'Diff: what the output or your edits changed', run: () => openDialog({ name: 'diff' }) },
    ...(
      [
        ['preserve', 'as written'],
        ['pretty', 'pretty'],
        ['minify', 'minified'],
        ['c14n', 'canonical'],
        ['exc-c14n', 'exclusive canonical'],
        ['json', 'JSON'],
      ] as const
    ).map(([mode, name]) => ({ label: `Output: ${name}`, run: () => setMode(mode) })),
  ]),
  ...inGroup('Pipeline', [
    ...(Object.keys(STEPS) as StepName[]).map((name) => ({
      label: `Add step: ${STEPS[name].title}`,
      run: () => {
        useLayout.setState({ tab: 'Output' });
        beginStep('', name);
      },
    })),
    { label: 'Download the recipe', run: downloadRecipe },
  ]),
  ...inGroup('Panes', [
    ...PANES.map((pane, index) => ({
      label: `Go to ${pane}`,
      keys: `Alt Shift ${index + 1}`,
      run: () => focusPane(pane),
    })),
    ...PANES.map((pane) => ({ label: `Maximise or restore ${pane}`, run: () => toggleMaximised(pane) })),
    ...PANES.map((pane) => ({ label: `Hide or show ${pane}`, run: () => toggleHidden(pane) })),
    { label: 'Reset the layout', run: resetLayout },
    {
      label: 'Switch between light and dark',
      run: () => prefer({ theme: useTheme.getState() === 'dark' ? 'light' : 'dark' }),
    },
  ]),
  ...inGroup(
    'Examples',
    [...EXAMPLES, ...PIPELINE_EXAMPLES].map(({ title, note, workspace }) => ({
      label: title,
      run: () => openWorkspace(workspace, { note }),
    })),
  ),
];

function keysOf({ ctrlKey, metaKey, altKey, shiftKey, code, key }: KeyboardEvent): string {
  // With Alt or Shift held, `key` is some other character.
  const name = altKey ? code.replace(/^(Key|Digit)/, '') : key.toUpperCase();
  if (ctrlKey && !altKey && !shiftKey && name === 'Y') return 'Mod Shift Z';
  return [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shiftKey && 'Shift', name].filter(Boolean).join(' ');
}

export function listenForShortcuts(): void {
  const press = (event: KeyboardEvent) => {
    const command = event.key && !getState().dialog ? COMMANDS.find(({ keys }) => keys === keysOf(event)) : undefined;
    if (
      !command ||
      (command.yieldsToFields && (event.target as Element).closest('input:not([type]), textarea, .monaco-editor'))
    )
      return;
    event.preventDefault();
    event.stopPropagation();
    command.run();
  };
  addEventListener('keydown', press, true);
}
