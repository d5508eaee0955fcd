import { useStore } from '../session/session.ts';
import { Dialogs } from './Dialogs.tsx';
import { Intake } from './Intake.tsx';
import { Notices } from './Notices.tsx';
import { Panes } from './Panes.tsx';
import { StatusBar } from './StatusBar.tsx';
import { TopBar } from './TopBar.tsx';

export function App() {
  const dialog = useStore((state) => state.dialog);
  return (
    <div className="app">
      <TopBar />
      <main>
        <Panes />
      </main>
      <StatusBar />
      {dialog && <Dialogs dialog={dialog} />}
      <Notices />
      <Intake />
    </div>
  );
}
