// The short-lived cache of whole answers checks nothing, so what enters it and for how long is all that keeps it right.

import t from 'tap';
import { until } from '../support/server.js';
import { aSecond } from '../support/transformer.js';
import { startProxy, startSite } from '../support/upstream.js';
import { labelled } from '../support/xslt.js';

let remote = 'old';
const upstream = await startSite(t, { '/remote.xml': () => `<d>${remote}</d>` });
const { request, stack, write } = await startProxy(
  t,
  upstream,
  {},
  { 'a.xsl': labelled('a'), 'd.xml': '<d>old</d>' },
);
const ask = (path) => request(`/transform${path}?xslURL=/a.xsl`);

t.test('what was made from the network never enters it', async (t) => {
  // Only an answer that was quick could enter, so a busy machine just needs more turns.
  for (let quick = 0; quick < 20;) {
    const startedAt = performance.now();
    const { headers } = await ask('/remote.xml');
    if (headers['server-timing'].includes('hit') && performance.now() - startedAt < 50) quick++;
  }
  remote = 'new';
  t.same([(await ask('/remote.xml')).text, stack.recentAnswers.hits], ['a:new', 0]);
});

t.test('an edit shows within a second at a busy URL', async (t) => {
  await until(async () => (await ask('/d.xml')) && stack.recentAnswers.hits);
  write({ 'd.xml': '<d>new</d>' });
  await aSecond();
  t.equal((await ask('/d.xml')).text, 'a:new');
});
