import { CATALOGUE } from '../diagnostics/catalogue.ts';
import { grouped } from '../text/wording.ts';
import type { Verdict } from './parser.ts';

/** The verdict in words. The page and the command line say the same. */
export function verdictText(
  { wellFormed, valid, diagnostics = [] }: Pick<Verdict, 'wellFormed' | 'valid'> & Partial<Verdict>,
  errors: number,
): string {
  const count = `${grouped(errors)} error${errors === 1 ? '' : 's'}`;
  if (wellFormed === undefined && diagnostics.some(({ code }) => CATALOGUE[code].category === 'inclusion'))
    return 'Undetermined: an include failed';
  if (wellFormed === undefined)
    return `Undetermined: ${valid === false ? 'stopped at a validity error' : 'a limit was reached'}`;
  if (!wellFormed) return `Not well-formed: ${count}`;
  return valid === undefined ? 'Well-formed' : valid ? 'Well-formed and valid' : `Well-formed, but invalid: ${count}`;
}
