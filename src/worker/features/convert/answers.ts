import type { CsvLayout } from '../../../protocol/questions/convert.ts';
import type { Snapshot } from '../../document/snapshot.ts';

const converter = () => import('../../../convert/convert.ts');

export async function dataFormat({ parsed, tree }: Snapshot) {
  return (await converter()).dataFormatOf(parsed.file.path, tree.source.text) ?? null;
}

export async function conversion(snapshot: Snapshot, layout: CsvLayout) {
  const format = await dataFormat(snapshot);
  if (!format) throw new Error('This is neither JSON nor CSV.');
  return (await converter()).convert(snapshot.tree.source.text, format, layout);
}
