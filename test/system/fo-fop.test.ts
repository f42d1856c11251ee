// Apache FOP gives the layouts that the quick tests expect, and refuses the FO that we refuse.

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
t.teardown(() => fop.stop());

t.test('the same words in the same places', async (t) => {
  for (const [name, fo, , unlikeFop] of LAYOUT_CASES) {
    const ours = pagesOf(format(fo).pdf);
    const fops = await fop.format(fo).then(pagesOf, () => []);
    const { pages, fopPages, words, wordsInPlace } = compare(fo, ours, fops);
    const isSame = pages === fopPages && wordsInPlace === words && compare(fo, fops, ours).words === words;
    t.equal(isSame, unlikeFop === undefined, unlikeFop === undefined ? name : `${name}: ${unlikeFop}`);
  }
});

t.test('what is refused and what is tolerated', async (t) => {
  for (const [name, fo] of MISTAKES) await t.rejects(fop.format(fo), name);
  for (const [name, fo] of TOLERATED) await t.resolves(fop.format(fo), name);
});
