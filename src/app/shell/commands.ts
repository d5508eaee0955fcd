import { LAYOUTS } from '../../workspace/workspace.ts';
import { type StepName, STEPS } from '../../xml/recipes/catalogue.ts';
import { remove } from '../panes/files/FileItems.tsx';
import { chooseMode, copyOutput, downloadOutput, setMode } from '../panes/output/request.ts';
import { downloadRecipe } from '../panes/pipeline/recipe-download.ts';
import { beginStep } from '../panes/pipeline/steps.ts';
import { step } from '../panes/tokens/stepping.ts';
import { setOpen } from '../panes/tree/opening.ts';
import { formatSource } from '../session/changes.ts';
import { convertToXml } from '../session/converting.ts';
import { runEditorAction } from '../session/editor-port.ts';
import { addFiles } from '../session/files/adding.ts';
import { downloadFile, saveArchive } from '../session/files/managing.ts';
import { pickFiles } from '../session/files/picking.ts';
import { canUndoRemoval, undoRemoval } from '../session/files/removing.ts';
import { findingsOf } from '../session/findings.ts';
import {
  chooseLayout,
  focusPane,
  PANES_OF,
  resetLayout,
  showPane,
  toggleHidden,
  toggleMaximised,
} from '../session/layout.ts';
import { attempt, notify } from '../session/notices.ts';
import { openFiles, openWorkspace } from '../session/opening.ts';
import { prefer, useTheme } from '../session/preferences.ts';
import { travel } from '../session/recipe-history.ts';
import { goTo } from '../session/selection.ts';
import type { Session } from '../session/session.ts';
import { type PaneName, PANES } from '../session/state.ts';
import { draftSchema } from '../session/validation.ts';
import { openDialog, setView } from '../session/view.ts';
import { EXAMPLE_GROUPS } from './example-groups.ts';
import { toggleWrapping } from '../session/wrapping.ts';

export interface Command {
  readonly group: string;
  readonly label: string;
  /** Such as "Mod Shift F", where Mod is Ctrl, or ⌘ on a Mac. */
  readonly keys?: string;
  /** In a text field, the keys keep their usual meaning. */
  readonly yieldsToFields?: boolean;
  run(): void;
}

function nextError(session: Session): void {
  const { selection } = session.getState();
  const errors = findingsOf(session.getState()).filter(({ severity }) => severity === 'error');
  const next = errors.find(({ file, start }) => !file && start > (selection?.start ?? -1)) ?? errors.at(0);
  if (next) goTo(session, next, 'elsewhere');
}

/** In the Files list, what there is to undo is a removal. */
function undo(session: Session): void {
  if (canUndoRemoval(session) && document.activeElement?.closest('[aria-label=Files]')) undoRemoval(session);
  else travel(session, 'undo');
}

const inGroup = (group: string, commands: Omit<Command, 'group'>[]): Command[] =>
  commands.map((command) => ({ group, ...command }));
const inPane = (session: Session, pane: PaneName, change: () => void) => () => {
  showPane(session, pane);
  change();
};
const stepBy = (session: Session, by: number) => () => attempt(session, 'The step failed.', () => step(session, by));

export const commandsOf = (session: Session): readonly Command[] => [
  ...inGroup('Document', [
    { label: 'New document', run: () => openWorkspace(session, {}) },
    { label: 'Open file…', keys: 'Mod O', run: () => pickFiles((picked) => openFiles(session, picked)) },
    { label: 'Open a folder…', run: () => pickFiles((picked) => openFiles(session, picked), 'folder') },
    { label: 'Add a file beside the document…', run: () => pickFiles((picked) => addFiles(session, picked)) },
    { label: 'Compare with another document…', run: () => openDialog(session, { name: 'compare' }) },
    { label: 'Draft a DTD', run: () => draftSchema(session, 'dtd') },
    { label: 'Draft an XSD', run: () => draftSchema(session, 'xsd') },
    { label: 'New from schema…', run: () => openDialog(session, { name: 'sample' }) },
    { label: 'Share…', run: () => openDialog(session, { name: 'share' }) },
    { label: 'Settings…', run: () => openDialog(session, { name: 'settings' }) },
    { label: 'Commands and shortcuts', keys: 'Mod K', run: () => openDialog(session, { name: 'commands' }) },
    { label: 'Help', keys: 'F1', run: () => openDialog(session, { name: 'help' }) },
  ]),
  ...inGroup('Files', [
    { label: 'New file…', run: () => openDialog(session, { name: 'file-name' }) },
    {
      label: 'Rename this file…',
      run: () => openDialog(session, { name: 'file-name', path: session.getState().file.path }),
    },
    { label: 'Download this file', run: () => downloadFile(session, session.getState().file.path) },
    { label: 'Remove this file', run: () => remove(session, session.getState().file.path) },
    { label: 'Undo the last removal of a file', run: () => undoRemoval(session) },
    { label: 'Save archive', run: () => saveArchive(session) },
  ]),
  ...inGroup('Edit', [
    { label: 'Undo', keys: 'Mod Z', yieldsToFields: true, run: () => undo(session) },
    { label: 'Redo', keys: 'Mod Shift Z', yieldsToFields: true, run: () => travel(session, 'redo') },
    { label: 'Format', keys: 'Alt Shift F', run: () => formatSource(session) },
    {
      label: 'Convert JSON or CSV to XML',
      run: () => {
        convertToXml(session);
        focusPane(session, 'Source');
      },
    },
    { label: 'Fix all…', keys: 'Alt Shift X', run: () => openDialog(session, { name: 'repair' }) },
    { label: 'Go to the next error', keys: 'F8', run: () => nextError(session) },
    { label: 'Escape selection', run: () => runEditorAction(session, 'xylem.escape') },
    { label: 'Unescape selection', run: () => runEditorAction(session, 'xylem.unescape') },
  ]),
  ...inGroup('Look', [
    {
      label: 'Find text or XPath',
      keys: 'Mod Shift F',
      run: () => {
        focusPane(session, 'Tree', '.search :is(input, .native-edit-context, textarea.inputarea)');
        if (document.activeElement instanceof HTMLInputElement) document.activeElement.select();
      },
    },
    ...(['outline', 'diagram', 'structure', 'table'] as const).map((tree) => ({
      label: `Tree: ${tree}`,
      run: inPane(session, 'Tree', () => setView(session, { tree })),
    })),
    { label: 'Wrap long lines, or not', keys: 'Alt Z', run: () => toggleWrapping(session) },
    { label: 'Step to the next token', keys: 'F10', run: stepBy(session, 1) },
    { label: 'Step back', keys: 'F9', run: stepBy(session, -1) },
    { label: 'Expand all in the Tree', run: () => setOpen(session, undefined, true) },
    { label: 'Collapse all in the Tree', run: () => setOpen(session, undefined, false) },
  ]),
  ...inGroup('Output', [
    { label: 'Download the output', keys: 'Mod S', run: () => downloadOutput(session) },
    { label: 'Copy the output', run: () => copyOutput(session) },
    { label: 'Diff: what the output or your edits changed', run: () => openDialog(session, { name: 'diff' }) },
    ...(
      [
        ['preserve', 'as written'],
        ['pretty', 'pretty'],
        ['minify', 'minified'],
        ['c14n', 'canonical'],
        ['exc-c14n', 'exclusive canonical'],
        ['json', 'JSON'],
        ['yaml', 'YAML'],
      ] as const
    ).map(([mode, name]) => ({
      label: `Output: ${name}`,
      run: inPane(session, 'Output', () => setMode(session, mode)),
    })),
    { label: 'Output: preview', run: inPane(session, 'Output', () => chooseMode(session, 'preview')) },
  ]),
  ...inGroup('Pipeline', [
    ...(Object.keys(STEPS) as StepName[]).map((name) => ({
      label: `Add step: ${STEPS[name].title}`,
      run: () => beginStep(session, '', name),
    })),
    { label: 'Download the recipe', run: () => downloadRecipe(session) },
  ]),
  ...inGroup('Panes', [
    ...LAYOUTS.map((layout) => ({
      label: `Layout: ${layout}`,
      keys: `Alt Shift ${layout[0].toUpperCase()}`,
      run: () => chooseLayout(session, layout),
    })),
    ...PANES.map((pane, index) => ({
      label: `Go to ${pane}`,
      keys: `Alt Shift ${index + 1}`,
      run: () =>
        pane === 'Files' && session.getState().files.size === 1
          ? notify(session, { text: 'Files appears once there is a second file.' })
          : focusPane(session, pane),
    })),
    ...PANES.map((pane) => ({ label: `Maximise or restore ${pane}`, run: () => toggleMaximised(session, pane) })),
    ...PANES_OF.inspect.map((pane) => ({ label: `Hide or show ${pane}`, run: () => toggleHidden(session, pane) })),
    { label: 'Reset the layout', run: () => resetLayout(session) },
    {
      label: 'Switch between light and dark',
      run: () => prefer({ theme: useTheme.getState() === 'dark' ? 'light' : 'dark' }),
    },
  ]),
  ...EXAMPLE_GROUPS.flatMap(({ goal, examples }) =>
    examples.map(({ title, note, workspace }) => ({
      group: `Examples: ${goal}`,
      label: title,
      run: () => openWorkspace(session, workspace, { note }),
    })),
  ),
];

function keysOf({ ctrlKey, metaKey, altKey, shiftKey, code, key }: KeyboardEvent): string {
  // With Alt or Shift held, `key` is some other character.
  const name = altKey ? code.replace(/^(Key|Digit)/, '') : key.toUpperCase();
  if (ctrlKey && !altKey && !shiftKey && name === 'Y') return 'Mod Shift Z';
  return [(ctrlKey || metaKey) && 'Mod', altKey && 'Alt', shiftKey && 'Shift', name].filter(Boolean).join(' ');
}

export function listenForShortcuts(session: Session): void {
  const commands = commandsOf(session);
  const press = (event: KeyboardEvent) => {
    const command =
      event.key && !session.getState().dialog ? commands.find(({ keys }) => keys === keysOf(event)) : undefined;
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
