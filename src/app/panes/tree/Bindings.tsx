import { useState } from 'react';
import type { Query } from '../../../protocol/questions/search.ts';
import { useAnswer } from '../../session/use-answer.ts';
import { Popover } from '../../ui/Popover.tsx';

type Pair = readonly [prefix: string, uri: string];

function Form({ initial, onChange }: { initial: readonly Pair[]; onChange: (pairs: readonly Pair[]) => void }) {
  const [pairs, setPairs] = useState(initial);
  const change = (index: number, pair: Pair) => {
    const next = pairs.toSpliced(index, 1, pair);
    setPairs(next);
    onChange(next.filter(([prefix]) => prefix));
  };
  return [...pairs, ['', ''] as const].map(([prefix, uri], index) => (
    <div key={index} className="binding">
      <input
        className="code"
        aria-label={`Prefix ${index + 1}`}
        placeholder="prefix"
        value={prefix}
        onChange={({ target }) => change(index, [target.value.trim(), uri])}
      />
      <input
        className="code"
        aria-label={`Namespace ${index + 1}`}
        placeholder="namespace"
        value={uri}
        onChange={({ target }) => change(index, [prefix, target.value])}
      />
    </div>
  ));
}

/** The prefixes that a query can use. The document's own are bound to begin with. */
export function Bindings({ query, onChange }: { query: Query; onChange: (bindings: Query['bindings']) => void }) {
  const { value: own } = useAnswer('bindings', [{ text: '', bindings: [] }]);
  const current = [...new Map([...(own ?? []), ...query.bindings])].filter(([, uri]) => uri);
  const change = (pairs: readonly Pair[]) => {
    const [automatic, wanted] = [new Map(own), new Map(pairs)];
    const removed = [...automatic.keys()].filter((prefix) => !wanted.has(prefix)).map((prefix): Pair => [prefix, '']);
    onChange([...removed, ...pairs.filter(([prefix, uri]) => automatic.get(prefix) !== uri)]);
  };
  return (
    <Popover
      label={current.length > 0 ? `Prefixes (${current.length})` : 'Prefixes'}
      title="Prefixes"
      className="settings"
    >
      {own && <Form initial={current} onChange={change} />}
    </Popover>
  );
}
