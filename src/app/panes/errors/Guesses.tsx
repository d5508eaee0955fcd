import { useState } from 'react';
import type { Guess, GuessChoices } from '../../../protocol/questions/errors.ts';
import { counted } from '../../../xml/text/wording.ts';
import { Message } from '../../ui/Text.tsx';

export const ALL_GUESSES: GuessChoices = { chosen: {}, others: 0 };

interface Props {
  guesses: readonly Guess[];
  count: number;
  choices: GuessChoices;
  onChange: (choices: GuessChoices) => void;
  onShow: (key: string) => void;
  onMore: () => void;
}

/** The guesses of Fix all. Each can be switched for an alternative, or left out. */
export function Guesses({ guesses, count, choices, onChange, onShow, onMore }: Props) {
  const [taken, setTaken] = useState(ALL_GUESSES);
  const choiceOf = (key: string) => choices.chosen[key] ?? choices.others;
  const areLeftOut = choices.others < 0 && guesses.every(({ key }) => choiceOf(key) < 0);
  const toggle = () => {
    if (!areLeftOut) setTaken({ ...choices, others: 0 });
    onChange(areLeftOut ? taken : { chosen: {}, others: -1 });
  };
  return (
    <div className="guesses" role="group" aria-label="Guesses">
      <div className="guesses-head">
        <h3>{counted(count, 'guess', 'guesses')}</h3>
        <span className="faint">You may have meant something else.</span>
        <button onClick={toggle}>{areLeftOut ? 'Take the guesses' : 'Leave out the guesses'}</button>
      </div>
      <ul>
        {guesses.map(({ key, places: [{ line }], message, titles }) => (
          <li key={key}>
            <p>
              <button className="link" title="Show it in the difference" onClick={() => onShow(key)}>
                Line {line}
              </button>{' '}
              <Message text={message} />
            </p>
            <select
              aria-label={`Fix for line ${line}`}
              value={choiceOf(key)}
              onChange={({ target }) =>
                onChange({ ...choices, chosen: { ...choices.chosen, [key]: Number(target.value) } })
              }
            >
              {titles.map((title, index) => (
                <option key={index} value={index}>
                  {title}
                </option>
              ))}
              <option value={-1}>Leave it as it is</option>
            </select>
          </li>
        ))}
        {count > guesses.length && (
          <li className="faint">
            {counted(count - guesses.length, 'more is', 'more are')} not listed.
            <button onClick={onMore}>List more</button>
          </li>
        )}
      </ul>
    </div>
  );
}
