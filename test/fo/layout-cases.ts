// Small layouts, with where XSL 1.1 puts their text. A page is 120 by 50 points, which is five lines of twenty
// characters. test/system/fo-fop.test.ts checks that Apache FOP agrees, unless a case says why it does not.

import { blocks, document, master, root, sequence } from './documents.js';

/** Each page lists its texts as `text@x,y`, where y is the top of the line. */
export type LayoutCase = [name: string, fo: string, pages: string[], unlikeFop?: string];

const cell = (content: string, properties = ''): string =>
  `<table-cell ${properties}>${blocks(content)}</table-cell>`;
const row = (...cells: string[]): string => `<table-row>${cells.join('')}</table-row>`;
const table = (rows: string, properties = '', start = ''): string =>
  `<table table-layout="fixed" width="100%" ${properties}>${start}<table-body>${rows}</table-body></table>`;
const item = (label: string, body: string): string =>
  `<list-item><list-item-label end-indent="label-end()">${blocks(label)}</list-item-label><list-item-body start-indent="body-start()">${blocks(body)}</list-item-body></list-item>`;
const footnote = (text: string): string =>
  `<footnote><inline>*</inline><footnote-body>${blocks(text)}</footnote-body></footnote>`;
const LONG = 'aaaaaaaaaaaaaaa';
const COLUMNS = { regions: '<region-body column-count="2" column-gap="0pt"/>' };
const withFooter = (content: string): Parameters<typeof document>[1] => ({
  height: 30,
  regions: '<region-body margin-bottom="10pt"/><region-after extent="10pt"/>',
  statics: `<static-content flow-name="xsl-region-after"><block>${content}</block></static-content>`,
});
const marked = (text: string, content: string): string =>
  `<block><marker marker-class-name="m">${text}</marker>${blocks(content)}</block>`;
const retrieving = (position: string): Parameters<typeof document>[1] =>
  withFooter(`<retrieve-marker retrieve-class-name="m" retrieve-position="${position}"/>`);

/** Masters that differ in their left margin, by which the chosen one shows. */
function choosing(conditions: string[], sequences: string, widths: number[] = []): string {
  const masters = conditions.map((_, index) =>
    master(
      `m${index}`,
      widths[index] ?? 120,
      20,
      `<region-body margin-left="${widths.length > 0 ? 0 : 10 * index}pt"/>`,
    ),
  );
  const references = conditions.map(
    (one, index) => `<conditional-page-master-reference master-reference="m${index}" ${one}/>`,
  );
  const choice = `<page-sequence-master master-name="page"><repeatable-page-master-alternatives>${references.join('')}</repeatable-page-master-alternatives></page-sequence-master>`;
  return root(`<layout-master-set>${masters.join('')}${choice}</layout-master-set>${sequences}`);
}

const PROPERTIES: LayoutCase[] = [
  [
    'indents are inherited, and not added up',
    document('<block start-indent="12pt">a<block>b</block><block start-indent="6pt">c</block></block>'),
    ['a@12,0 b@12,10 c@6,20'],
  ],
  [
    'margins add to the inherited indent, with padding and border',
    document(
      '<block margin-left="6pt">a<block margin-left="6pt" padding-left="3pt" border-left="1pt solid">b</block></block>',
    ),
    ['a@6,0 b@16,10'],
  ],
  [
    'padding alone does not move the text',
    document('<block padding-left="9pt" padding-top="5pt">a</block>'),
    ['a@0,5'],
  ],
  [
    'the precise property overrules the shorthand',
    document('<block padding-before="2pt" padding="9pt" margin="4pt 0pt 0pt 1pt">a</block>'),
    ['a@10,6'],
  ],
  [
    'expressions and units',
    document(
      `${blocks('a', 'start-indent="1in div 6 + max(1pc, 2pt) * 0.5"')}${blocks('b', 'start-indent="2em - 10%"')}`,
    ),
    ['a@18,0 b@8,10'],
  ],
  [
    'functions that read the parent',
    document(
      '<block start-indent="5pt"><block start-indent="inherited-property-value(start-indent) * 3">a</block></block>',
    ),
    ['a@15,0'],
  ],
  [
    'an indent applies again in a container',
    document('<block-container start-indent="10pt"><block>a</block></block-container>'),
    ['a@20,0'],
  ],
  [
    'a wrong value is ignored',
    document(blocks('a', 'text-align="middle" start-indent="wide" border="1pr solid"')),
    ['a@0,0'],
  ],
  [
    'padding may be negative',
    document(blocks('a b') + blocks('c', 'padding-top="-5pt" start-indent="30pt"')),
    ['a@0,0 b@0,10 c@30,15'],
  ],
];

const LINES: LayoutCase[] = [
  [
    'capitals start words, and not elements',
    document('<block text-transform="capitalize">ab<wrapper>cd</wrapper> ef</block>'),
    ['Abcd Ef@0,0'],
  ],
  [
    'spaces, border and padding of an inline',
    document(
      '<block>a<inline color="red" space-start="12pt" space-end="20pt" padding="2pt" border="1pt solid">b</inline>c</block>',
    ),
    ['a@0,0 b@21,0 c@50,0'],
  ],
  [
    'a long address is broken after its punctuation',
    document(`<block>urn:${LONG}:bbbbbb</block>`),
    [`urn:${LONG}:@0,0 bbbbbb@0,10`],
    'FOP lets it run off',
  ],
  [
    'a word that is also a name in JavaScript',
    document('<block hyphenate="true" language="en">aaaaaaaaaaaaaaa constructor</block>'),
    ['aaaaaaaaaaaaaaa con-@0,0 structor@0,10'],
  ],
  ['white space collapses', document('<block>  a \n\t b<inline> </inline> </block>'), ['a b@0,0']],
  ['white space is kept', document('<block white-space="pre">a\n\n  b</block>'), ['a@0,0 b@0,20']],
  [
    'alignment',
    document(['start', 'center', 'end'].map((side) => blocks('ab', `text-align="${side}"`)).join('')),
    ['ab@0,0 ab@54,10 ab@108,20'],
  ],
  [
    'a first line is indented',
    document(`<block text-indent="12pt">${LONG} bbbbb</block>`),
    [`${LONG}@12,0 bbbbb@0,10`],
  ],
  [
    'breaks are chosen for the whole paragraph',
    document('<block>aaaaaaaaaa bbbb cccc ddddddddd eeeeeeeeeeeeeeeeeeee</block>'),
    ['aaaaaaaaaa bbbb@0,0 cccc ddddddddd@0,10 eeeeeeeeeeeeeeeeeeee@0,20'],
  ],
  [
    'a line breaks after a hyphen, but not at a no-break space',
    document(`<block>${LONG}-bbb\u00a0ccc</block>`),
    [`${LONG}-@0,0 bbb ccc@0,10`],
  ],
  [
    'a soft hyphen shows only at a break',
    document(`<block>b\u00adb ${LONG}\u00adccccc</block>`),
    [`bb ${LONG}-@0,0 ccccc@0,10`],
  ],
  [
    'hyphenation',
    document('<block hyphenate="true" language="en">aaaaaaaaaaaa hyphenation</block>'),
    ['aaaaaaaaaaaa hyphen-@0,0 ation@0,10'],
  ],
  [
    'an inline is kept on one line',
    document(`<block>${LONG} <inline keep-together.within-line="always">bb cc</inline></block>`),
    [`${LONG}@0,0 bb cc@0,10`],
  ],
  [
    'a leader fills its line',
    document('<block text-align-last="justify">a<leader/><inline color="red">b</inline></block>'),
    ['a@0,0 b@114,0'],
  ],
  [
    'a block within an inline',
    document('<block>a<inline>b<block>c</block>d</inline></block>'),
    ['ab@0,0 c@0,10 d@0,20'],
  ],
  [
    'a word that would leave the page is broken',
    document(`<block>${LONG}${LONG}</block>`),
    [`${LONG}aaaaa@0,0 aaaaaaaaaa@0,10`],
    'FOP lets it run off',
  ],
  [
    'an override reverses the text',
    document(
      '<block><bidi-override direction="rtl" unicode-bidi="bidi-override">abc de</bidi-override></block>',
    ),
    ['ed cba@0,0'],
  ],
  [
    'lines start on the right',
    document('<block-container writing-mode="rl-tb"><block start-indent="6pt">ab</block></block-container>'),
    ['ab@102,0'],
  ],
];

const SPACES_AND_BREAKS: LayoutCase[] = [
  [
    'the greater space wins',
    document(blocks('a', 'space-after="7pt"') + blocks('b', 'space-before="4pt"')),
    ['a@0,0 b@0,17'],
  ],
  [
    'precedence wins',
    document(
      blocks('a', 'space-after="7pt"') + blocks('b', 'space-before="4pt" space-before.precedence="1"'),
    ),
    ['a@0,0 b@0,14'],
  ],
  [
    'forcing spaces add up',
    document(
      blocks(
        'a b',
        'space-after="3pt" space-after.precedence="force" space-before="4pt" space-before.precedence="force"',
      ),
    ),
    ['a@0,0 b@0,17'],
  ],
  [
    'padding parts two spaces',
    document(
      blocks('a') +
        `<block space-before="3pt" padding-top="1pt">${blocks('b', 'space-before="4pt"')}</block>`,
    ),
    ['a@0,0 b@0,18'],
  ],
  [
    'only a retained space starts a page',
    document(blocks('a', 'space-before="9pt"') + blocks('b', 'break-before="page" margin-top="9pt"')),
    ['a@0,0', 'b@0,9'],
  ],
  ['a full page breaks', document(blocks('a b c d e f')), ['a@0,0 b@0,10 c@0,20 d@0,30 e@0,40', 'f@0,0']],
  [
    'keep-with-next',
    document(blocks('a b c d') + blocks('e', 'keep-with-next.within-page="always"') + blocks('f')),
    ['a@0,0 b@0,10 c@0,20 d@0,30', 'e@0,0 f@0,10'],
  ],
  [
    'keep-together',
    document(blocks('a b c') + `<block keep-together.within-page="always">${blocks('d e f')}</block>`),
    ['a@0,0 b@0,10 c@0,20', 'd@0,0 e@0,10 f@0,20'],
  ],
  [
    'a keep that cannot hold gives way',
    document(`<block keep-together.within-page="always">${blocks('a b c d e f g')}</block>`),
    ['a@0,0 b@0,10 c@0,20 d@0,30 e@0,40', 'f@0,0 g@0,10'],
    'FOP lets it run off',
  ],
  [
    'widows',
    document(blocks('a b') + `<block>${`${LONG} `.repeat(4)}</block>`),
    [`a@0,0 b@0,10 ${LONG}@0,20 ${LONG}@0,30`, `${LONG}@0,0 ${LONG}@0,10`],
  ],
  [
    'orphans',
    document(blocks('a b c d') + `<block>${`${LONG} `.repeat(3)}</block>`),
    ['a@0,0 b@0,10 c@0,20 d@0,30', `${LONG}@0,0 ${LONG}@0,10 ${LONG}@0,20`],
  ],
  [
    'a break to an odd page leaves a blank one',
    document(blocks('a') + blocks('b', 'break-before="odd-page"')),
    ['a@0,0', '', 'b@0,0'],
  ],
  [
    'breaks around an empty block make no empty page',
    document(`${blocks('a')}<block break-before="page" break-after="page"/>${blocks('b')}`),
    ['a@0,0', 'b@0,0'],
  ],
  [
    'columns are balanced above a spanning block',
    document(blocks('a b c') + blocks('d', 'span="all"'), COLUMNS),
    ['a@0,0 b@0,10 c@60,0 d@0,20'],
  ],
  ['the last columns are not balanced', document(blocks('a b c'), COLUMNS), ['a@0,0 b@0,10 c@0,20']],
  [
    'a break to the next column',
    document(blocks('a') + blocks('b', 'break-before="column"'), COLUMNS),
    ['a@0,0 b@60,0'],
  ],
  [
    'a spanning heading stays with its columns',
    document(
      blocks('a b c d', 'span="all"') +
        blocks('e', 'span="all" keep-with-next.within-page="always"') +
        blocks('f'),
      COLUMNS,
    ),
    ['a@0,0 b@0,10 c@0,20 d@0,30', 'e@0,0 f@0,10'],
    'FOP has no keeps across a change of span',
  ],
];

const TABLES_AND_LISTS: LayoutCase[] = [
  [
    'an item has a distance of its own',
    document(
      `<list-block>${item('1', 'a').replace('>', ' margin-left="6pt" provisional-distance-between-starts="50%">')}</list-block>`,
    ),
    ['1@6,0 a@66,0'],
  ],
  [
    'a long label pushes the first line of its body aside',
    document(`<list-block>${item('label', 'a b')}</list-block>`),
    ['label@0,0 a@33,0 b@24,10'],
    'FOP prints one over the other',
  ],
  [
    'fixed and proportional columns',
    document(
      table(
        row(cell('a'), cell('b'), cell('c')),
        '',
        '<table-column column-width="30pt"/><table-column column-width="proportional-column-width(2)"/><table-column/>',
      ),
    ),
    ['a@0,0 b@30,0 c@90,0'],
  ],
  [
    'the first row gives widths',
    document(table(row(cell('a', 'width="24pt"'), cell('b')))),
    ['a@0,0 b@24,0'],
  ],
  [
    'spans',
    document(
      table(
        row(cell('a b c', 'number-rows-spanned="2"'), cell('d')) +
          row(cell('e')) +
          row(cell('f', 'number-columns-spanned="2" text-align="end"')),
      ),
    ),
    ['a@0,0 b@0,10 c@0,20 d@60,0 e@60,10 f@114,30'],
  ],
  [
    'collapsed borders count by half',
    document(table(row(cell('a', 'border="2pt solid"'), cell('b', 'border="4pt solid"')))),
    ['a@1,1 b@62,2'],
  ],
  [
    'separate borders count whole',
    document(
      table(
        row(cell('a', 'border="2pt solid"'), cell('b')),
        'border-collapse="separate" border-spacing="4pt"',
      ),
    ),
    ['a@4,4 b@62,2'],
  ],
  [
    'display-align in a cell',
    document(
      table(row(cell('a b c'), cell('d', 'display-align="center"'), cell('e', 'display-align="after"'))),
    ),
    ['a@0,0 b@0,10 c@0,20 d@40,10 e@80,20'],
  ],
  [
    'a header and a footer are repeated',
    document(
      table(
        ['a', 'b', 'c', 'd'].map((text) => row(cell(text))).join(''),
        '',
        `<table-header>${cell('H')}</table-header><table-footer>${cell('F')}</table-footer>`,
      ),
    ),
    ['H@0,0 a@0,10 b@0,20 c@0,30 F@0,40', 'H@0,0 d@0,10 F@0,20'],
  ],
  [
    'a row breaks across pages',
    document(blocks('z') + table(row(cell('a b c d e f'), cell('g h')))),
    ['z@0,0 a@0,10 b@0,20 c@0,30 d@0,40 g@60,10 h@60,20', 'e@0,0 f@0,10'],
  ],
  [
    'a footer carries a subtotal',
    document(
      table(
        ['1', '2', '3', '4', '5']
          .map((text) => row(`<table-cell>${marked(text, text)}</table-cell>`))
          .join(''),
        '',
        '<table-footer><table-cell><block>=<retrieve-table-marker retrieve-class-name="m" retrieve-position-within-table="last-starting"/></block></table-cell></table-footer>',
      ),
    ),
    ['1@0,0 2@0,10 3@0,20 4@0,30 =4@0,40', '5@0,0 =5@0,10'],
  ],
  [
    'a list',
    document(
      `<list-block provisional-distance-between-starts="18pt">${item('1', 'a b')}${item('2', 'c')}</list-block>`,
    ),
    ['1@0,0 a@18,0 b@18,10 2@0,20 c@18,20'],
  ],
  [
    'a caption',
    document(
      `<table-and-caption caption-side="after"><table-caption>${blocks('c')}</table-caption>${table(row(cell('a')))}</table-and-caption>`,
    ),
    ['a@0,0 c@0,10'],
    'FOP leaves out fo:table-and-caption',
  ],
];

const PAGES: LayoutCase[] = [
  [
    'a container that overflows moves to where it can be seen',
    document(`${blocks('a b c d')}<block-container height="10pt">${blocks('e f g h')}</block-container>`),
    ['a@0,0 b@0,10 c@0,20 d@0,30', 'e@0,0 f@0,10 g@0,20 h@0,30'],
    'FOP lets it run off',
  ],
  [
    'a break at the start of a container',
    document(
      `${blocks('a')}<block-container height="20pt">${blocks('b', 'page-break-before="always"')}</block-container>`,
    ),
    ['a@0,0', 'b@0,0'],
  ],
  [
    'citations of a table body and of a footnote',
    document(
      `<block><page-number-citation ref-id="t"/>,<page-number-citation ref-id="n"/></block>${table(row(cell('a')), 'break-before="page"').replace('<table-body', '$& id="t"')}<block>b${footnote('c').replace('<footnote-body', '$& id="n"')}</block>`,
    ),
    ['2,2@0,0', 'a@0,0 b*@0,10 c@0,40'],
    'FOP does not find both ids',
  ],
  [
    'page numbers, and a citation of a later page',
    document(
      blocks('a b') + blocks('c', 'id="end"'),
      withFooter('<page-number/>/<page-number-citation ref-id="end"/>'),
    ),
    ['a@0,0 b@0,10 1/2@0,20', 'c@0,0 2/2@0,20'],
  ],
  [
    'a citation is aligned by its own width',
    document(
      '<block text-align="end"><page-number-citation ref-id="end"/></block><block id="end" break-before="page">a</block>',
    ),
    ['2@114,0', 'a@0,0'],
  ],
  [
    'the first marker that starts on the page',
    document(marked('A', 'a b c') + marked('B', 'd') + blocks('e'), retrieving('first-starting-within-page')),
    ['a@0,0 b@0,10 A@0,20', 'c@0,0 d@0,10 B@0,20', 'e@0,0 B@0,20'],
  ],
  [
    'a marker that is carried over',
    document(marked('A', 'a b c') + marked('B', 'd'), retrieving('first-including-carryover')),
    ['a@0,0 b@0,10 A@0,20', 'c@0,0 d@0,10 A@0,20'],
  ],
  [
    'first, last, even and odd masters',
    choosing(
      ['page-position="first"', 'page-position="last"', 'odd-or-even="even"', ''],
      sequence(blocks('a b c d e f g')),
    ),
    ['a@0,0 b@0,10', 'c@20,0 d@20,10', 'e@30,0 f@30,10', 'g@10,0'],
  ],
  [
    'numbers in letters, and a sequence that starts on an odd page',
    choosing(
      [''],
      sequence('<block><page-number/></block>', { properties: 'format="i" initial-page-number="3"' }) +
        sequence('<block><page-number/></block>', {
          properties: 'initial-page-number="auto-odd" format="01"',
        }),
    ),
    ['iii@0,0', '', '05@0,0'],
  ],
  [
    'a paragraph goes on in a wider page',
    choosing(['page-position="first"', ''], sequence(`<block>${'aaaaaaaa '.repeat(6)}</block>`), [60, 120]),
    ['aaaaaaaa@0,0 aaaaaaaa@0,10', 'aaaaaaaa aaaaaaaa@0,0 aaaaaaaa aaaaaaaa@0,10'],
  ],
  [
    'a container at a given place',
    document(
      `${blocks('a')}<block-container absolute-position="absolute" left="30pt" top="25pt" width="30pt">${blocks('b')}</block-container>${blocks('c')}`,
    ),
    ['a@0,0 b@30,25 c@0,10'],
  ],
  [
    'a container of a given height',
    document(
      `<block-container height="30pt" display-align="after">${blocks('a')}</block-container>${blocks('b')}`,
    ),
    ['a@0,20 b@0,30'],
  ],
  [
    'a footnote takes room from its page',
    document(`<block>a${footnote('n')}</block>${blocks('b c d e')}`),
    ['a*@0,0 b@0,10 c@0,20 d@0,30 n@0,40', 'e@0,0'],
  ],
  [
    'a long footnote goes on',
    document(`${blocks('a b')}<block>c${footnote('m n o p')}</block>${blocks('d')}`),
    ['a@0,0 b@0,10 c*@0,20 m@0,30 n@0,40', 'd@0,0 o@0,30 p@0,40'],
  ],
  [
    'a float at the top',
    document(`${blocks('a')}<block>b<float float="before">${blocks('f')}</float></block>`),
    ['f@0,0 a@0,10 b@0,20'],
    'FOP has no such floats',
  ],
  [
    'a float at the side',
    document(
      `<block><float float="start"><block-container width="30pt">${blocks('f')}</block-container></float>${LONG} bbbbb</block>`,
    ),
    [`f@0,0 ${LONG}@30,0 bbbbb@0,10`],
  ],
  [
    'an index',
    choosing(
      [''],
      sequence([...'kkkxk'].map((key) => blocks('a', `index-key="${key}" break-after="page"`)).join('')) +
        sequence(
          '<block><index-page-citation-list><index-key-reference ref-index-key="k"/></index-page-citation-list></block>',
        ),
    ),
    [...Array<string>(5).fill('a@0,0'), '1–3, 5@0,0'],
    'FOP has no indexes',
  ],
];

export const LAYOUT_CASES = [...PROPERTIES, ...LINES, ...SPACES_AND_BREAKS, ...TABLES_AND_LISTS, ...PAGES];
