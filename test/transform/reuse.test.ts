// What a worker keeps from one run must not change the next.

import t from 'tap';
import { posted, textSheet, transformerOf } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const ITEMS = '<items><item a="1" b="2">first</item><item a="2" b="1">second</item></items>';

t.test('the index of a key that depends on a parameter is made anew for each run', async (t) => {
  const key = '<xsl:param name="by"/><xsl:key name="k" match="item" use="@*[name() = $by]"/>';
  const { text } = transformerOf(t, { 'items.xml': ITEMS, 'a.xsl': textSheet(valueOf("key('k', 1)"), key) });
  t.equal(await text('/items.xml', '/a.xsl', { parameters: { by: 'a' } }), 'first');
  t.equal(await text('/items.xml', '/a.xsl', { parameters: { by: 'b' } }), 'second');
});

t.test('a kept index finds the same nodes wherever its document lies in the store', async (t) => {
  const lookUp = `<xsl:for-each select="document('items.xml')">${valueOf("key('k', 2)")}</xsl:for-each>`;
  const { text, transformer } = transformerOf(t, {
    'items.xml': ITEMS,
    'a.xsl': textSheet(lookUp, '<xsl:key name="k" match="item" use="@a"/>'),
  });
  for (const count of [20, 0, 50, 20])
    t.equal(await text(posted(`<d>${'<e/>'.repeat(count)}</d>`), '/a.xsl'), 'second');
  t.equal(transformer.statistics().caches.documents.hits, 3);
});

t.test('a stylesheet and a kept document outlive the emptying of the name pool', async (t) => {
  const { text, transformer } = transformerOf(t, {
    'items.xml': ITEMS,
    'a.xsl': textSheet(valueOf('items/item[@b = 1]'), '<xsl:param name="turn"/>'),
  });
  const crowded = `<d>${Array.from({ length: 100_000 }, (_, index) => `<n${index}/>`).join('')}</d>`;
  // Its names come first, so that those of the items get other numbers in the next pool.
  await text(posted('<one><two><three/></two></one>'), '/a.xsl');
  t.equal(await text('/items.xml', '/a.xsl', { parameters: { turn: '1' } }), 'second');
  await text(posted(crowded), '/a.xsl');
  t.equal(await text('/items.xml', '/a.xsl', { parameters: { turn: '2' } }), 'second');
  t.equal(transformer.statistics().caches.documents.hits, 0, 'the pool was emptied');
});
