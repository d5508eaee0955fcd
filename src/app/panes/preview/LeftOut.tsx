import type { OmissionKind, Omissions } from '../../../protocol/questions/preview.ts';
import { counted } from '../../../xml/text/wording.ts';

const WORDS: Record<OmissionKind, readonly [one: string, several: string, heading: string]> = {
  script: ['script', 'scripts', 'Scripts are never run'],
  link: ['link target', 'link targets', 'Links are never followed'],
  picture: ['picture', 'pictures', 'Pictures come only from the files that you add'],
  stylesheet: ['stylesheet', 'stylesheets', 'Stylesheets come only from the files that you add'],
  font: ['font', 'fonts', 'Fonts come only from the files that you add'],
  embed: ['frame or player', 'frames or players', 'Frames, players and objects are never loaded'],
  entity: ['entity', 'entities', 'Entities need their declarations'],
  element: ['element', 'elements', 'Other elements'],
};

export function LeftOut({ omissions }: { omissions: readonly Omissions[] }) {
  if (omissions.length === 0) return null;
  return (
    <details className="preview-left-out">
      <summary>
        Left out: {omissions.map(({ kind, count }) => counted(count, WORDS[kind][0], WORDS[kind][1])).join(', ')}
      </summary>
      <dl tabIndex={0}>
        {omissions.map(({ kind, examples }) => (
          <div key={kind}>
            <dt>{WORDS[kind][2]}</dt>
            {examples.map((example) => (
              <dd key={example}>{example}</dd>
            ))}
          </div>
        ))}
      </dl>
    </details>
  );
}
