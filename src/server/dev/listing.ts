// Source text with line numbers and colours.

import type { Place } from '../../errors.js';
import { type Content, type Html, markup } from '../response/html.js';

/** Characters shown on each side of a column, since a generated file may be one long line. */
const REACH = 160;
const TOKEN = /(<!--.*?(?:-->|$))|(<[/?!]?[\w:.-]+|[/?]?>)|((?<==)(?:"[^"]*"|'[^']*'))|([\w:.-]+)(=?)/g;

function coloured(text: string): Content[] {
  const parts: Content[] = [];
  let end = 0;
  for (const { 0: token, 1: comment, 2: tag, 3: value, 5: equals, index } of text.matchAll(TOKEN)) {
    const kind = (comment && 'comment') || (tag && 'tag') || (value && 'value') || (equals && 'name');
    if (!kind) continue;
    parts.push(text.slice(end, index), markup`<span class="${kind}">${token}</span>`);
    end = index + token.length;
  }
  return [...parts, text.slice(end)];
}

/** With a `column`, long lines are cut down to its surroundings. With a `line` too, that place is marked. */
export function listing(
  lines: string[],
  firstNumber = 1,
  { line, column }: Place = {},
  isMarkup = true,
): Html {
  const rows = lines.map((whole, index) => {
    const number = firstNumber + index;
    const start = column === undefined || whole.length <= 2 * REACH ? 0 : Math.max(0, column - 1 - REACH);
    const end = column === undefined && line === undefined ? whole.length : start + 2 * REACH;
    const text = `${start > 0 ? '…' : ''}${whole.slice(start, end)}${end < whole.length ? '…' : ''}`;
    const show = (part: string): Content => (isMarkup ? coloured(part) : part);
    if (number !== line) return markup`<div data-line="${number}"><code>${show(text)}</code></div>`;
    const at = column === undefined ? 0 : column - 1 - start + Math.sign(start);
    const caret = column !== undefined && markup`<span class="caret"></span>`;
    return markup`<div data-line="${number}" class="at"><code>${show(text.slice(0, at))}${caret}${show(text.slice(at))}</code></div>`;
  });
  return markup`<div class="listing">${rows}</div>`;
}
