import { Drawn } from '../../ui/Text.tsx';
import { classes } from '../../ui/words.ts';

/** A name up to this length loses its end instead, so that `document.xml` is still recognised. */
const WHOLE = 14;

/** A long name loses its middle, since names in one folder mostly differ near their ends. */
export function FileName({ name, isFaint }: { name: string; isFaint?: boolean }) {
  const [, start, end] = name.length <= WHOLE ? ['', name, ''] : /^(.*?)(.{0,9})$/su.exec(name.slice(0, 1000))!;
  return (
    <span className={classes('file-name', isFaint && 'faint')}>
      <span>
        <Drawn text={start} />
      </span>
      <span>
        <Drawn text={end} />
      </span>
    </span>
  );
}
