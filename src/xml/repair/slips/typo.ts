/** A slip that a pattern can tell, and a replacement can mend. */
import type { Code } from '../../diagnostics/catalogue.ts';
import { fix, guessed } from '../../diagnostics/diagnostic.ts';
import { editBetween, replace } from '../../text/edits.ts';
import { quoted } from '../../text/wording.ts';
import { type Match, type Scene, type SlipRecogniser, SURE } from '../reading.ts';

export interface Typo {
  readonly written: RegExp;
  /** With `$1` and so on for the pattern's groups. */
  readonly meant: string;
  readonly fault: string;
  readonly price?: number;
  readonly isGuess?: boolean;
  readonly code?: Code;
  readonly when?: (scene: Scene, match: Match) => boolean;
}

export function typoRecogniser(typo: Typo): SlipRecogniser {
  const { written, meant, fault, price = SURE, isGuess = false, code = 'malformed-tag', when } = typo;
  return function* (scene) {
    for (const match of scene.near(written)) {
      if (when && !when(scene, match)) continue;
      const { start, end } = match;
      const mended = meant.replace(/\$(\d)/g, (_, group: string) => match[Number(group)] ?? '');
      const edit = editBetween(match[0], mended);
      const mend = fix(
        mended ? `Write ${quoted(mended.trim()).slice(1, -1)}` : 'Remove it',
        replace(start + edit.start, start + edit.end, edit.text),
      );
      yield {
        code,
        start,
        end,
        message: `${quoted(match[0].trim())} ${fault}.`,
        fixes: guessed([mend], isGuess),
        price,
      };
    }
  };
}
