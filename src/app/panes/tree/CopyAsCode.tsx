import type { ProgramLanguage, Query, QueryReading } from '../../../protocol/questions/search.ts';
import { copy } from '../../persistence/clipboard.ts';
import { ask } from '../../session/engine.ts';
import { useSession } from '../../session/session.ts';
import { Heading, Item, Menu } from '../../ui/Menu.tsx';

const LANGUAGES: readonly (readonly [ProgramLanguage, name: string])[] = [
  ['python', 'Python, with lxml'],
  ['browser', 'JavaScript, in a browser'],
  ['node', 'JavaScript, in Node'],
  ['java', 'Java'],
  ['csharp', 'C#'],
  ['xylem', 'Shell, with xylem'],
  ['xmllint', 'Shell, with xmllint'],
];

export function CopyAsCode({ query, reading }: { query: Query; reading: QueryReading }) {
  const session = useSession();
  const isLater = reading === 'xquery';
  return (
    <Menu className="quiet" label="Code">
      <Heading>{isLater ? 'Copy it as a command. Only xylem has XPath 3.1.' : 'Copy this XPath as a program'}</Heading>
      {LANGUAGES.map(([language, name]) => (
        <Item
          key={language}
          disabled={isLater && language !== 'xylem'}
          onSelect={() => copy(session, 'Code', () => ask(session, 'queryProgram', query, language))}
        >
          {name}
        </Item>
      ))}
    </Menu>
  );
}
