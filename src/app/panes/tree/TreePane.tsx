import { ChevronsDownUp, ChevronsUpDown } from 'lucide-react';
import type { NodeType } from '../../../worker/answers/outline.ts';
import { setView, toggled, useStore } from '../../state/store.ts';
import { CheckItem, Menu } from '../../ui/Menu.tsx';
import { PaneHeader, Spacer } from '../Pane.tsx';
import { Details } from './Details.tsx';
import { Outline } from './Outline.tsx';
import { setOpen } from './opening.ts';

const TYPES: readonly [NodeType, string][] = [
  ['text', 'Text between elements'],
  ['whitespace', 'Whitespace between elements'],
  ['comment', 'Comments'],
  ['instruction', 'Processing instructions'],
  ['prolog', 'Declaration and DTD'],
];

export function TreePane() {
  const hidden = useStore((state) => state.view.hiddenNodes);
  return (
    <>
      <PaneHeader name="Tree">
        <Spacer />
        <span className="joined">
          <button className="icon" aria-label="Expand all" title="Expand all" onClick={() => setOpen(undefined, true)}>
            <ChevronsUpDown aria-hidden />
          </button>
          <button
            className="icon"
            aria-label="Collapse all"
            title="Collapse all"
            onClick={() => setOpen(undefined, false)}
          >
            <ChevronsDownUp aria-hidden />
          </button>
        </span>
        <Menu label="Show">
          {TYPES.map(([type, label]) => (
            <CheckItem
              key={type}
              checked={!hidden.includes(type)}
              onChange={() => setView({ hiddenNodes: toggled(hidden, type) })}
            >
              {label}
            </CheckItem>
          ))}
        </Menu>
      </PaneHeader>
      <Outline />
      <Details />
    </>
  );
}
