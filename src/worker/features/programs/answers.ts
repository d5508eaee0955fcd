import type { ProgramLanguage, Query } from '../../../protocol/questions/search.ts';
import { baseName } from '../../../workspace/paths.ts';
import { partsReadBy } from '../../document/parsed-files.ts';
import type { Snapshot } from '../../document/snapshot.ts';
import { find, namespacesOf } from '../search/find.ts';
import { prefixesUsedBy } from './portable-xpath.ts';
import { PROGRAMS } from './programs.ts';

export async function queryProgram(snapshot: Snapshot, query: Query, language: ProgramLanguage): Promise<string> {
  const { tree, parsed, settings } = snapshot;
  const { reading, error } = await find(snapshot, query);
  const isLater = reading === 'xquery';
  if (error || !(reading === 'xpath' || (isLater && language === 'xylem')))
    throw new Error('This needs a query that runs as XPath 1.0.');
  const xpath = query.text.trim();
  const used = isLater ? undefined : prefixesUsedBy(xpath);
  const isUsed = (prefix: string) => used?.has(prefix) ?? xpath.includes(`${prefix}:`);
  const flags = {
    '--xpath 3.1': isLater,
    '--fragment': settings.fragment,
    '--no-namespaces': !settings.namespaces,
    '--xinclude': settings.xinclude,
    '--load-external': partsReadBy(parsed).length > 0,
  };
  return PROGRAMS[language]({
    xpath,
    file: baseName(parsed.file.path),
    namespaces: new Map([...namespacesOf(tree, query)].filter(([prefix]) => prefix !== 'xml' && isUsed(prefix))),
    flags: Object.entries(flags).flatMap(([flag, isOn]) => (isOn ? flag : [])),
    dtd: !tree.reading.dtd ? 'none' : tree.verdict.diagnostics.some(({ unreadUri }) => unreadUri) ? 'unread' : 'read',
  });
}
