import t from 'tap';
import { listing } from '#dist/server/response/listing.js';
import { parseHtml } from '../support/html.js';

t.test('markup is coloured, and stays text', async (t) => {
  const line = `<a b="<c>" d='e'>f</a><!-- <g> -->`;
  const page = parseHtml(listing([line]).markup);
  t.same(page.texts('code'), [line]);
  t.same(page.texts('span'), ['<a', 'b=', '"<c>"', 'd=', "'e'", '>', '</a', '>', '<!-- <g> -->']);
  t.equal(page.attributes('span', 'class').join(' '), 'tag name value name value tag tag tag comment');
});

t.test('a long line is cut down to the surroundings of the caret', async (t) => {
  const { markup } = listing([`${'a'.repeat(1000)}X${'b'.repeat(1000)}`], 7, { line: 7, column: 1001 });
  t.match(markup, /data-line="7" class="at"><code>…a{160}<span class="caret"><\/span>Xb{159}…</);
});
