import t from 'tap';
import { format } from './documents.js';
import { LAYOUT_CASES } from './layout-cases.js';
import { textsIn } from './reader.js';

/** Courier's ascender, and half of what its letters leave of a line. */
const BASELINE = 6.29 + 1.07;

for (const [name, fo, expected] of LAYOUT_CASES) {
  const pages = textsIn(format(fo).pdf).map((texts) =>
    texts.map(({ text, x, y }) => `${text}@${x},${Math.round(y - BASELINE)}`).join(' '),
  );
  t.same(pages, expected, name);
}
