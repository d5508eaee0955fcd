import { useState } from 'react';
import { pictureTypeOf } from '../../workspace/file-kinds.ts';
import { counted } from '../../xml/text/wording.ts';
import { useStore } from '../session/session.ts';
import { toggled } from '../session/state.ts';
import { Checkbox } from '../ui/fields.tsx';
import './share.css';

/** Among more other files than this, a filter finds the rest. */
const MOST_LISTED = 50;

interface Props {
  readonly legend: string;
  /** The file that goes in any case. */
  readonly always?: string | undefined;
  readonly needed: readonly string[];
  readonly chosen: readonly string[];
  readonly onChange: (chosen: string[]) => void;
}

/** The files that will be sent, by name, and the others that could be. */
export function FileChoice({ legend, always, needed, chosen, onChange }: Props) {
  const files = useStore((state) => state.files);
  const [showsOthers, setShowsOthers] = useState(false);
  const [filter, setFilter] = useState('');
  const others = [...files.keys()].filter((path) => path !== always && !needed.includes(path) && !pictureTypeOf(path));
  const fitting = others.filter((path) => path.toLowerCase().includes(filter.toLowerCase()));
  const listed = new Set(showsOthers ? fitting.slice(0, MOST_LISTED) : []);
  const leftOut = others.filter((path) => !chosen.includes(path)).length;
  return (
    <fieldset className="file-choice">
      <legend>{legend}</legend>
      <div className="file-choice-list">
        {always !== undefined && (
          <label className="checkbox">
            <input type="checkbox" checked disabled />
            <span>{always}</span>
          </label>
        )}
        {[...needed, ...others.filter((path) => listed.has(path) || chosen.includes(path))].map((path) => (
          <Checkbox
            key={path}
            label={path}
            checked={chosen.includes(path)}
            onChange={() => onChange(toggled(chosen, path))}
          />
        ))}
      </div>
      {others.length > 0 && (
        <div className="inline">
          <span className="faint">{counted(leftOut, 'other file is', 'other files are')} left out.</span>
          <button className="link" aria-expanded={showsOthers} onClick={() => setShowsOthers(!showsOthers)}>
            {showsOthers ? 'Hide them' : 'Choose more'}
          </button>
          {showsOthers && (
            <button className="link" onClick={() => onChange([...new Set([...chosen, ...fitting])])}>
              Tick all
            </button>
          )}
          {showsOthers && others.length > MOST_LISTED && (
            <input
              aria-label="Filter the other files"
              placeholder="Filter"
              value={filter}
              onChange={({ target }) => setFilter(target.value)}
            />
          )}
        </div>
      )}
    </fieldset>
  );
}
