// Faulty XSL-FO. test/system/fo-fop.test.ts checks that Apache FOP refuses and tolerates the same.

import { blocks, document, master, root, sequence } from './documents.js';

const CELL = `<table-cell>${blocks('a')}</table-cell>`;
const table = (rows: string, columns = ''): string =>
  document(`<table>${columns}<table-body>${rows}</table-body></table>`);
const MASTER = master('page', 100, 100);

export const MISTAKES: [name: string, fo: string, error: object][] = [
  [
    'an unknown element',
    document('<block/><block><blok/></block>'),
    {
      element: 'blok',
      message: /^blok is no element of XSL-FO\. It is at \/root\/page-sequence\/flow\/block\[2\]\/blok /,
    },
  ],
  [
    'an inline in a flow',
    document('<inline>a</inline>'),
    { element: 'inline', message: /may not be a child of flow/ },
  ],
  ['a block in a row', table('<table-row><block/></table-row>'), { element: 'block' }],
  ['an empty row', table('<table-row/>'), { element: 'table-row', message: /needs a child/ }],
  ['an empty list', document('<list-block/>'), { element: 'list-block' }],
  [
    'more cells than columns',
    table(`<table-row>${CELL}${CELL}</table-row>`, '<table-column/>'),
    { element: 'table-cell', message: /table-cell\[2\]/ },
  ],
  [
    'a span past the last row',
    table('<table-row><table-cell number-rows-spanned="2"><block/></table-cell></table-row>'),
    { property: 'number-rows-spanned', value: '2' },
  ],
  ['a link to nowhere', document('<block><basic-link>a</basic-link></block>'), { element: 'basic-link' }],
  ['a citation without ref-id', document('<block><page-number-citation/></block>'), { property: 'ref-id' }],
  ['no masters', root(sequence(blocks('a'))), { element: 'root', message: /layout-master-set/ }],
  [
    'an unknown master',
    root(`<layout-master-set>${MASTER}</layout-master-set>${sequence(blocks('a'), { reference: 'A4' })}`),
    { element: 'page-sequence', property: 'master-reference', value: 'A4' },
  ],
  [
    'two masters of one name',
    root(`<layout-master-set>${MASTER}${MASTER}</layout-master-set>${sequence(blocks('a'))}`),
    { property: 'master-name', value: 'page' },
  ],
  [
    'a flow for no region',
    document(blocks('a'), { regions: '<region-body region-name="body"/>' }),
    { element: 'flow', property: 'flow-name' },
  ],
];

/** Each shows the text "a" twice, and earns one warning. */
export const TOLERATED: [name: string, fo: string, warning: RegExp][] = [
  [
    'an unknown property',
    document(blocks('a', 'colour="red"') + blocks('a', 'colour="red" color="red"')),
    /attribute colour/,
  ],
  ['a wrong value', document(blocks('a a', 'font-size="big"')), /font-size="big"/],
  ['an unknown font', document(blocks('a a', 'font-family="Garamond"')), /"Garamond".*pdf\.fonts/],
  ['text between blocks', document(`x${blocks('a')}y${blocks('a')}`), /outside any block/],
  ['a repeated id', document(blocks('a a', 'id="x"')), /repeats the id "x"/],
  [
    'a citation of no id',
    document('<block>a<page-number-citation ref-id="x"/></block>'.repeat(2)),
    /ref-id="x"/,
  ],
  [
    'a missing image',
    document('<block>a<external-graphic src="url(none.png)"/></block>'.repeat(2)),
    /"none\.png", which was not found/,
  ],
  [
    'an element of HTML',
    document('<block><b xmlns="">a</b></block>'.repeat(2)),
    /^b is no element of XSL-FO/,
  ],
  [
    'cells that overlap',
    table(`<table-row>${CELL}${CELL.replace('>', ' column-number="1">')}</table-row>`),
    /would overlap/,
  ],
];
