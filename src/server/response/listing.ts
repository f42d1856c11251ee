// Source text with line numbers and colours.

import type { Place } from '../../errors.js';
import { type Content, type Html, markup } from './html.js';

/** Characters shown on each side of a column, since a generated file may be one long line. */
const REACH = 160;

/** Each group is named after its CSS class. Other words are matched too, so that each is read only once. */
const TOKEN = new RegExp(
  [
    /(?<comment><!--.*?(?:-->|$))/,
    /(?<tag><[/?!]?[\w:.-]+|[/?]?>)/,
    /(?<value>(?<==)(?:"[^"]*"|'[^']*'))/,
    /(?<name>[\w:.-]+=)/,
    /[\w:.-]+/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'g',
);

/** Colours markup, as far as a piece of one line lets its parts be told apart. */
export function coloured(text: string): Content {
  const parts: Content[] = [];
  let end = 0;
  for (const { 0: token, groups = {}, index } of text.matchAll(TOKEN)) {
    const kind = Object.keys(groups).find((name) => groups[name] !== undefined);
    if (kind === undefined) continue;
    parts.push(text.slice(end, index), markup`<span class="${kind}">${token}</span>`);
    end = index + token.length;
  }
  return [...parts, text.slice(end)];
}

export function numberedLine(number: number, content: Content, isMarked = false): Html {
  return markup`<div data-line="${number}"${isMarked && markup` class="at"`}><code>${content}</code></div>`;
}

/** Cuts a long line down to the surroundings of a column. `offset` is where that column then is. */
function shortened(line: string, column = 1): { text: string; offset: number } {
  const start = line.length <= 2 * REACH ? 0 : Math.max(0, column - 1 - REACH);
  const end = start + 2 * REACH;
  const opening = start > 0 ? '…' : '';
  const closing = end < line.length ? '…' : '';
  return { text: opening + line.slice(start, end) + closing, offset: opening.length + column - 1 - start };
}

/** Long lines are cut down to the surroundings of `column`. If `line` is given, that place is marked. */
export function listing(lines: string[], firstNumber = 1, { line, column }: Place = {}): Html {
  const isWhole = line === undefined && column === undefined;
  const rows = lines.map((whole, index) => {
    const number = firstNumber + index;
    if (isWhole) return numberedLine(number, coloured(whole));

    const { text, offset } = shortened(whole, column);
    if (number !== line || column === undefined) return numberedLine(number, coloured(text), number === line);

    const caret = markup`<span class="caret"></span>`;
    return numberedLine(number, [coloured(text.slice(0, offset)), caret, coloured(text.slice(offset))], true);
  });
  return markup`<div class="listing">${rows}</div>`;
}

/** For text that is not markup. */
export function plainListing(lines: string[]): Html {
  return markup`<div class="listing">${lines.map((text, index) => numberedLine(index + 1, text))}</div>`;
}
