import { CompareDialog } from '../panes/compare/CompareDialog.tsx';
import { RepairDialog } from '../panes/errors/RepairDialog.tsx';
import { FileNameDialog } from '../panes/files/FileNameDialog.tsx';
import { SampleDialog } from '../panes/files/SampleDialog.tsx';
import { DiffDialog } from '../panes/output/DiffDialog.tsx';
import { RecipeDialog } from '../panes/pipeline/RecipeDialog.tsx';
import { SignatureDialog } from '../panes/signature/SignatureDialog.tsx';
import { TreeEditDialog } from '../panes/tree/Editing.tsx';
import { ShareDialog } from '../persistence/ShareDialog.tsx';
import type { DialogState } from '../session/state.ts';
import { HelpDialog } from './help/HelpDialog.tsx';
import { Palette } from './Palette.tsx';
import { SettingsDialog } from './SettingsDialog.tsx';

/** These load with the page. While one was on its way, the keys that were meant for it would reach the document. */
export function Dialogs({ dialog }: { dialog: DialogState }) {
  if (dialog.name === 'repair') return <RepairDialog only={dialog.only} />;
  if (dialog.name === 'tree-edit') return <TreeEditDialog subject={dialog.subject} initial={dialog.edit} />;
  if (dialog.name === 'file-name') return <FileNameDialog path={dialog.path} />;
  const Shown = {
    share: ShareDialog,
    diff: DiffDialog,
    compare: CompareDialog,
    recipe: RecipeDialog,
    sample: SampleDialog,
    signature: SignatureDialog,
    commands: Palette,
    settings: SettingsDialog,
    help: HelpDialog,
  }[dialog.name];
  return <Shown />;
}
