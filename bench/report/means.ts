// The table that opens docs/performance.md. It is read from the page of cases, so the two cannot disagree.

const cellsOf = (row: string): string[] =>
  row
    .split('|')
    .slice(1, -1)
    .map((cell) => cell.trim());

/** As GitHub makes it. */
const anchorOf = (title: string): string =>
  title
    .toLowerCase()
    .replace(/[^\w -]/g, '')
    .replaceAll(' ', '-');

/** Nothing for a table without means. Another checkout of applyxslt is no peer. */
function summaryOf(table: string): string[] | undefined {
  const rows = table.trim().split('\n').map(cellsOf);
  const [header, means] = [rows[0], rows.at(-1)!];
  if (means[0] !== 'Geometric mean') return undefined;
  const ratios = header.flatMap((heading, column) =>
    heading.startsWith('× ') && !/baseline/i.test(heading) ? `${means[column]} ${heading}` : [],
  );
  return ratios.length === 0 ? undefined : [header[0].replace(/^Case \((.*)\)$/, '$1'), ratios.join(', ')];
}

export function tableOfMeans(casesPage: string): string {
  const rows = [
    ['What is measured', 'On', 'Speed'],
    ['---', '---', '---'],
  ];
  for (const section of casesPage.split(/^## /m).slice(1)) {
    const [title] = section.split('\n', 1);
    for (const table of section.match(/(?:^\|.*\n)+/gm) ?? []) {
      const summary = summaryOf(table);
      if (summary !== undefined)
        rows.push([`[${title.split(':')[0]}](performance-cases.md#${anchorOf(title)})`, ...summary]);
    }
  }
  return rows.map((row) => `| ${row.join(' | ')} |`).join('\n');
}
