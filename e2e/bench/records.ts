const record = (id: number) => `  <row id="${id}" kind="k${id % 7}">
    <name>Item number ${id} &amp; co</name>
    <price currency="EUR">${id % 97}.50</price>
    <note>Some longer text that describes item ${id} in a few words.</note>
  </row>
`;

/** An export of this size, or a little less. */
export function records(megabytes: number): string {
  const rows = ['<export>\n'];
  for (let size = 0; size < megabytes * 2 ** 20 - 300; size += rows.at(-1).length) rows.push(record(rows.length));
  rows.push('</export>\n');
  return rows.join('');
}
