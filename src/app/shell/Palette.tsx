import { Command } from 'cmdk';
import { useState } from 'react';
import { flushSync } from 'react-dom';
import { useSession } from '../session/session.ts';
import { closeDialog, Dialog } from '../ui/Dialog.tsx';
import { MODIFIER } from '../ui/words.ts';
import { commandsOf } from './commands.ts';

const matches = (label: string, typed: string) =>
  Number(
    typed
      .toLowerCase()
      .split(' ')
      .every((word) => label.toLowerCase().includes(word)),
  );

export function Palette() {
  const session = useSession();
  const commands = commandsOf(session);
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  // All in one task, so that the next key finds the keyboard where the command has put it.
  const choose = (command: (typeof commands)[number]) => {
    flushSync(() => closeDialog(session));
    opener?.focus();
    command.run();
  };
  const groups = [...new Set(commands.map(({ group }) => group))];
  return (
    <Dialog title="Commands" className="palette">
      <Command label="Find a command" filter={matches}>
        <Command.Input placeholder="Type a command" />
        <Command.List tabIndex={0}>
          <Command.Empty className="placeholder">No command has those words.</Command.Empty>
          {groups.map((name) => (
            <Command.Group key={name} heading={name}>
              {commands
                .filter(({ group }) => group === name)
                .map((command) => (
                  <Command.Item
                    key={command.label}
                    className="menu-item"
                    value={command.label}
                    onSelect={() => choose(command)}
                  >
                    {command.label}
                    {command.keys && <kbd>{command.keys.replace('Mod', MODIFIER)}</kbd>}
                  </Command.Item>
                ))}
            </Command.Group>
          ))}
        </Command.List>
      </Command>
    </Dialog>
  );
}
