// The short-lived cache of whole answers checks nothing, so what enters it and for how long is all that keeps it right.

import t from 'tap';
import { RecentAnswers } from '#dist/server/response/recent-answers.js';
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
  const offers = t.capture(stack.recentAnswers, 'offer');
  /** Offers a real answer to a cache of its own, as if making it had taken no time. */
  async function enters(path) {
    await until(async () => (await ask(path)).headers['server-timing'].includes('hit'));
    const [exchange, answer] = offers().at(-1).args;
    exchange.startTime = Infinity;
    const cache = new RecentAnswers();
    cache.offer(exchange, answer);
    return cache.find(exchange) !== undefined;
  }
  t.equal(await enters('/d.xml'), true, 'what was made from files does');
  t.equal(await enters('/remote.xml'), false);

  remote = 'new';
  t.equal((await ask('/remote.xml')).text, 'a:new');
});

t.test('an edit shows within a second at a busy URL', async (t) => {
  await until(async () => (await ask('/d.xml')) && stack.recentAnswers.hits);
  write({ 'd.xml': '<d>new</d>' });
  await aSecond();
  t.equal((await ask('/d.xml')).text, 'a:new');
});
