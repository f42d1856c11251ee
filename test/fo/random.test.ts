import t from 'tap';
import { format } from './documents.js';
import { randomDocument } from './random-documents.js';
import { textsIn } from './reader.js';

const FIRST = Number(process.env.FO_SEED ?? 1);
const COUNT = Number(process.env.FO_COUNT ?? 12);

const streamOf = (color) => color.split(' ').reduce((value, part) => 256 * value + Math.round(255 * part), 0);

t.test('random FO ends, and keeps every character in order', async (t) => {
  for (let seed = FIRST; seed < FIRST + COUNT; seed++) {
    const { fo, streams } = randomDocument(seed);
    const found = streams.map(() => '');
    for (const { text, color } of textsIn(format(fo, { maxPages: 5000 }).pdf).flat()) {
      found[streamOf(color)] += text.replace(/\P{L}/gu, '');
    }
    t.same(found.slice(1), streams.slice(1), `seed ${seed}`);
  }
});
