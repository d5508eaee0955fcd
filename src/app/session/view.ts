import type { View } from '../../workspace/workspace.ts';
import type { Session } from './session.ts';
import type { DialogState } from './state.ts';

export const setView = (session: Session, change: Partial<View>): void =>
  session.setState(({ view }) => ({ view: { ...view, ...change } }));
export const openDialog = (session: Session, dialog: DialogState | undefined): void => session.setState({ dialog });
