// Small changes to a document's text that keep it well-formed.

interface Element {
  name: string;
  start: number;
  contentStart: number;
  contentEnd: number;
  end: number;
  isLeaf: boolean;
}

export type Random = (below: number) => number;

const MARKUP =
  /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(\/?)([^\s/>!]+)(?:"[^"]*"|'[^']*'|[^>"'])*>/g;
const ATTRIBUTE = /\s(?!xmlns)([^\s=]+)\s*=\s*("[^"]*"|'[^']*')/g;
const XSI =
  'xmlns:added="http://www.w3.org/2001/XMLSchema-instance" xmlns:types="http://www.w3.org/2001/XMLSchema"';

const VALUES = [
  ...[
    '',
    ' ',
    'x',
    'a b',
    '0',
    '-1',
    '+7',
    '1.',
    '.5',
    '250,33',
    '1e3',
    '0.000001',
    '12345678901234567890.123',
  ],
  ...['NaN', 'INF', 'true', 'TRUE', '2024-02-29', '2023-02-29', '2024-01-01+14:01', '24:00:00', '20240101'],
  ...[
    '2024-01-01T10:00:00Z',
    '2024-01-01T10:00',
    'P1D',
    'QUJD',
    'QUJ=',
    'EUR',
    'eur',
    'DE',
    '한국어',
    'ü'.repeat(300),
  ],
  ...['http://a b/', '%zz', '#a#b', 'a:', '1.2.3'],
];

export function seeded(seed: number): Random {
  let state = seed;
  return (below) => {
    state = (state * 48_271) % 2_147_483_647;
    return state % below;
  };
}

/** The root element is left out. */
function elementsOf(text: string) {
  const elements: Element[] = [];
  const open: Element[] = [];
  for (const { 0: tag, 1: slash, 2: name, index } of text.matchAll(MARKUP)) {
    if (name === undefined) continue;
    const end = index + tag.length;
    if (slash === '/') {
      Object.assign(open.pop()!, { contentEnd: index, end });
      continue;
    }

    const element = { name, start: index, contentStart: end, contentEnd: end, end, isLeaf: true };
    if (open.length > 0) open.at(-1)!.isLeaf = false;
    elements.push(element);
    if (!tag.endsWith('/>')) open.push(element);
  }
  return elements.slice(1);
}

export function mutator(text: string, random: Random) {
  const elements = elementsOf(text);
  const pick = <T>(list: T[]) => list[random(list.length)];
  const replaced = (start: number, end: number, by: string) => text.slice(0, start) + by + text.slice(end);
  const whole = ({ start, end }: Element) => text.slice(start, end);
  const inTag = ({ start, name }: Element, more: string) =>
    replaced(start + 1 + name.length, start + 1 + name.length, ` ${more}`);
  const changed = (value: string) =>
    pick([
      pick(VALUES),
      pick(VALUES),
      `\n  ${value}\n`,
      value + value,
      `${value}0`,
      value.toLowerCase(),
      value.replace(/[^;]$/, ''),
    ]);

  const holders = elements.filter(({ contentEnd, end }) => contentEnd < end);
  const leaves = holders.filter(({ isLeaf }) => isLeaf);
  const attributes = elements.flatMap(({ start, contentStart }) =>
    [...text.slice(start, contentStart).matchAll(ATTRIBUTE)].map(({ 0: all, 1: name, 2: value, index }) => ({
      name,
      value,
      start: start + index,
      end: start + index + all.length,
    })),
  );

  const each = <T>(list: T[], change: (item: T) => string) =>
    list.length === 0 ? [] : [() => change(pick(list))];
  const changeValue = each(leaves, ({ contentStart, contentEnd }) =>
    replaced(contentStart, contentEnd, changed(text.slice(contentStart, contentEnd))),
  );
  const changes = [
    ...each(elements, ({ start, end }) => replaced(start, end, '')),
    ...each(elements, (element) => replaced(element.end, element.end, `\n${whole(element)}`)),
    ...each(elements, ({ start }) => replaced(start, start, `${whole(pick(elements))}\n`)),
    ...each(elements, ({ start, end }) => replaced(start, end, whole(pick(elements)))),
    ...each(elements, ({ start }) =>
      replaced(start, start, pick(['<unknown\n/>', '<u:a xmlns:u="urn:u"/>', 'text'])),
    ),
    ...each(elements, (element) =>
      inTag(element, pick(['unknown="1"\n', `${XSI} added:nil="true"`, `${XSI} added:type="types:token"`])),
    ),
    ...each(holders, ({ contentStart, contentEnd }) =>
      replaced(contentStart, contentEnd, pick(['', '\n', '\n<unknown/>\n'])),
    ),
    ...each(attributes, ({ start, end }) => replaced(start, end, '')),
    ...each(attributes, ({ name, value, start, end }) =>
      replaced(start, end, ` ${name}=${value[0]}${changed(value.slice(1, -1))}${value[0]}`),
    ),
    ...changeValue,
    ...changeValue,
    ...changeValue,
  ];
  return () => (changes.length === 0 ? text : pick(changes)());
}
