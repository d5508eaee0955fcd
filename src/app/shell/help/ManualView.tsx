import { ArrowLeft } from 'lucide-react';
import { type MouseEvent, useEffect, useRef } from 'react';
import PAGES from 'virtual:manual';

export interface ManualPlace {
  readonly page: string;
  readonly heading?: string | undefined;
}

interface ManualViewProps {
  place: ManualPlace;
  onOpen: (place: ManualPlace) => void;
  onBack: () => void;
}

export function ManualView({ place, onOpen, onBack }: ManualViewProps) {
  const { title, html } = PAGES.find(({ name }) => name === place.page)!;
  const article = useRef<HTMLElement>(null);
  useEffect(() => {
    const page = article.current!;
    const heading = place.heading ? document.getElementById(`manual-${place.heading}`) : undefined;
    page.scrollTop = heading ? heading.offsetTop - 8 : 0;
    page.focus({ preventScroll: true });
  }, [place]);

  const follow = (event: MouseEvent) => {
    const { page, heading } = (event.target as Element).closest('a')?.dataset ?? {};
    if (!page) return;
    event.preventDefault();
    onOpen({ page, heading });
  };

  return (
    <>
      <div className="manual-bar">
        <button onClick={onBack}>
          <ArrowLeft aria-hidden />
          Back
        </button>
        <select
          aria-label="Page of the manual"
          value={place.page}
          onChange={({ target }) => onOpen({ page: target.value })}
        >
          {PAGES.map((each) => (
            <option key={each.name} value={each.name}>
              {each.title}
            </option>
          ))}
        </select>
      </div>
      <article ref={article} className="help-body manual" aria-label={title} tabIndex={0} onClick={follow}>
        {/* oxlint-disable-next-line react/no-danger -- The build makes this from our own docs, and escapes their HTML. */}
        <div dangerouslySetInnerHTML={{ __html: html }} />
      </article>
    </>
  );
}
