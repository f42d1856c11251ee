// Apache FOP gives the layouts that the quick tests expect, and refuses the FO that we refuse.

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import t from 'tap';
import { format } from '../fo/documents.js';
import { LAYOUT_CASES } from '../fo/layout-cases.js';
import { MISTAKES, TOLERATED } from '../fo/mistake-cases.js';
import { compare } from '../support/fop/comparison.js';
import { Fop, missingForFop } from '../support/fop/fop.js';
import { pagesOf } from '../support/fop/words.js';

const missing = missingForFop();
if (missing) throw new Error(`These tests need ${missing}.`);

const fop = new Fop();
const file = join(t.testdir(), 'case.fo');
t.teardown(() => fop.stop());

async function byFop(fo) {
  writeFileSync(file, fo);
  return (await fop.format(file)).pdf;
}

t.test('the same words in the same places', async (t) => {
  for (const [name, fo, , unlikeFop] of LAYOUT_CASES) {
    const ours = pagesOf(format(fo).pdf);
    const fops = await byFop(fo).then(pagesOf, () => []);
    const { pages, fopPages, words, wordsInPlace } = compare(fo, ours, fops);
    const isSame = pages === fopPages && wordsInPlace === words && compare(fo, fops, ours).words === words;
    t.equal(isSame, unlikeFop === undefined, unlikeFop === undefined ? name : `${name}: ${unlikeFop}`);
  }
});

t.test('what is refused and what is tolerated', async (t) => {
  for (const [name, fo] of MISTAKES) await t.rejects(byFop(fo), name);
  for (const [name, fo] of TOLERATED) await t.resolves(byFop(fo), name);
});
