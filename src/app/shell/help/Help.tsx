import { useState } from 'react';
import { ManualView, type ManualPlace } from './ManualView.tsx';
import { Overview } from './Overview.tsx';
import './help.css';

export function Help() {
  /** The places in the manual that have been gone to, for Back. */
  const [trail, setTrail] = useState<readonly ManualPlace[]>([]);
  const [lastPage, setLastPage] = useState<string>();
  const place = trail.at(-1);
  const open = (next: ManualPlace) => setTrail([...trail, next]);
  const back = () => {
    setLastPage(place!.page);
    setTrail(trail.slice(0, -1));
  };
  return place ? (
    <ManualView place={place} onOpen={open} onBack={back} />
  ) : (
    <Overview focusedPage={lastPage} onOpen={(page) => open({ page })} />
  );
}
