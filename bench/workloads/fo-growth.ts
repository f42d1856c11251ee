// XSL-FO of any length.

const WORDS =
  'the harbour dues are paid by each vessel that lies at a quay or at anchor within its limits'.split(' ');

const repeated = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');

function document(flow: string): string {
  return `<root xmlns="http://www.w3.org/1999/XSL/Format" font-size="10pt"><layout-master-set>
<simple-page-master master-name="A4" margin="20mm"><region-body margin-bottom="10mm"/><region-after extent="5mm"/></simple-page-master>
</layout-master-set><page-sequence master-reference="A4">
<static-content flow-name="xsl-region-after"><block><page-number/> of <page-number-citation ref-id="end"/></block></static-content>
<flow flow-name="xsl-region-body"><block>${flow}<block id="end"/></block></flow></page-sequence></root>`;
}

/** Ten paragraphs fill a page. */
function book(pages: number): string {
  const paragraph = (number: number): string => {
    const text = repeated(105, (index) => `${WORDS[(index * index + number) % WORDS.length]} `);
    const note =
      number % 10 === 0
        ? '<footnote><inline>*</inline><footnote-body><block>A note.</block></footnote-body></footnote>'
        : '';
    return `<block text-align="justify" space-after="6pt">${text}${note}</block>`;
  };
  return document(repeated(10 * pages, paragraph));
}

function table(rows: number): string {
  const row = (number: number): string =>
    `<table-row>${repeated(5, (column) => `<table-cell border="0.5pt solid" padding="1pt"><block>${WORDS[column]} ${number}</block></table-cell>`)}</table-row>`;
  return document(
    `<table><table-header>${row(0)}</table-header><table-body>${repeated(rows, row)}</table-body></table>`,
  );
}

export const GROWING_FO: Record<string, { count: number; make(count: number): string }> = {
  'pdf-pages': { count: 1000, make: book },
  'pdf-rows': { count: 50_000, make: table },
};
