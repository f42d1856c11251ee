// The one budget of a server's memory. It is measured on this process, so each limit is set from what that has now.

import { readdirSync } from 'node:fs';
import { getPriority } from 'node:os';
import t from 'tap';
import { halve, MemoryBudget } from '#dist/resources/memory-budget.js';
import { LRUCache } from 'lru-cache';
import { until } from '../support/server.js';
import { originOf, posted, textSheet, transformerOf } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const MIB = 1024 * 1024;
const NO_LIMIT = 64 * 1024 * MIB;

/** Keeps ever more strings of 100 kB alive. */
const HOG = textSheet(
  '<xsl:call-template name="hoard"/>',
  `<xsl:template name="hoard"><xsl:param name="s" select="'${'ab'.repeat(50_000)}'"/>
    <xsl:if test="not(contains($s, 'c'))">
      <xsl:call-template name="hoard"><xsl:with-param name="s" select="concat($s, 'a')"/></xsl:call-template>
      ${valueOf('$s')}
    </xsl:if></xsl:template>`,
);
const waiting = valueOf("document('slow.xml')");
const files = {
  'd.xml': '<a/>',
  'ok.xsl': textSheet('ok'),
  'hog.xsl': HOG,
  'waits.xsl': textSheet(waiting),
  'imports.xsl': textSheet('imported', '<xsl:import href="slow.xsl"/>'),
};

/** Makes this process seem larger than it is, as memory that the server cannot give back would. */
function withBallast(t) {
  const { rss } = process.memoryUsage;
  const ballast = { bytes: 0 };
  process.memoryUsage.rss = () => rss() + ballast.bytes;
  t.teardown(() => (process.memoryUsage.rss = rss));
  return ballast;
}

/** An upstream that answers only when it is told to. */
async function slowOrigin(t) {
  const held = [];
  const origin = await originOf(t, { '*': (response) => held.push(response) });
  return { held, site: { upstream: origin.url } };
}

t.test('a job that could never fit is at fault', async (t) => {
  const limits = { maxMemoryBytes: NO_LIMIT, maxTotalBytes: 3 * process.memoryUsage.rss() + 150 * MIB };
  const { text, restarts } = transformerOf(t, files, { limits });
  await t.rejects(text('/d.xml', '/hog.xsl'), { code: 'memory-limit' });
  t.ok(restarts.includes('memory'));
  t.equal(await text('/d.xml', '/ok.xsl'), 'ok');
});

t.test('the budget bounds the number of workers', async (t) => {
  const { transformer } = transformerOf(t, files, {
    workers: undefined,
    limits: { maxTotalBytes: 256 * MIB },
  });
  await transformer.preload();
  t.equal(transformer.statistics().workers, 1);
});

t.test('a job that is only in the way is tried again, then refused, and never blamed', async (t) => {
  const ballast = withBallast(t);
  const { held, site } = await slowOrigin(t);
  const { text, restarts } = transformerOf(t, files, { site, limits: { maxTotalBytes: NO_LIMIT } });
  const squeeze = async () => {
    const before = restarts.length;
    // The pool must see the job, and then see the server grow, so the ballast comes and goes.
    let turn = 0;
    await until(() => {
      ballast.bytes = turn++ % 10 < 5 ? 0 : 0.9 * NO_LIMIT;
      return restarts.length > before;
    });
    ballast.bytes = 0;
  };

  const spared = text('/d.xml', '/waits.xsl');
  await until(() => held.length > 0);
  await squeeze();
  held.pop().end('<a>spared</a>');
  t.equal(await spared, 'spared');

  const refused = t.rejects(text('/d.xml', '/imports.xsl'), {
    code: 'overloaded',
    message: /short of memory/,
  });
  await until(() => held.length > 0);
  await squeeze();
  await squeeze();
  await refused;

  // The new read may share the one that is still open, or make another.
  const answering = setInterval(() => held.pop()?.end(textSheet('')), 20);
  t.teardown(() => clearInterval(answering));
  const again = text('/d.xml', '/imports.xsl');
  t.equal(await again, 'imported', 'the stylesheet is not remembered as broken');
});

t.test('caches and idle workers give way first, and small jobs go on', async (t) => {
  const ballast = withBallast(t);
  const { held, site } = await slowOrigin(t);
  const large = {
    'large.xml': `<a>${'x'.repeat(MIB)}</a>`,
    'copy.xsl': textSheet(valueOf('.'), '<xsl:param name="p"/>'),
  };
  const { transformer, text, restarts } = transformerOf(
    t,
    { ...files, ...large },
    {
      site,
      workers: 3,
      limits: { maxTotalBytes: NO_LIMIT },
    },
  );
  await transformer.preload();
  for (let p = 0; p < 8; p++) await text('/large.xml', '/copy.xsl', { parameters: { p }, wantsWhole: true });
  const cached = () => transformer.statistics().caches.results.bytes;
  const before = cached();
  t.ok(before > 16 * MIB);

  ballast.bytes = 0.7 * NO_LIMIT;
  const running = text('/d.xml', '/waits.xsl');
  await until(() => held.length > 0 && cached() <= before / 2 && transformer.statistics().workers < 3);
  held.pop().end('<a>done</a>');
  t.equal(await running, 'done');

  ballast.bytes = 0.8 * NO_LIMIT;
  const waits = text(posted('<a/>'), '/waits.xsl');
  await until(() => held.length > 0);
  await t.rejects(
    text(posted(`<a>${' '.repeat(2 * MIB)}</a>`), '/ok.xsl'),
    { code: 'overloaded' },
    'a large body',
  );
  held.pop().end('<a>done</a>');
  t.equal(await waits, 'done');
  t.same(restarts, []);
});

t.test('a job waits out a shortage for as long as it would wait for a worker', async (t) => {
  const ballast = withBallast(t);
  const { held, site } = await slowOrigin(t);
  const settings = { site, workers: 1, queueTimeout: 5, limits: { maxTotalBytes: NO_LIMIT } };
  const { text } = transformerOf(t, files, settings);
  await text('/d.xml', '/ok.xsl');
  const running = text('/d.xml', '/waits.xsl');
  await until(() => held.length > 0);

  ballast.bytes = 0.8 * NO_LIMIT;
  const queuedAt = performance.now();
  await t.rejects(text(posted('<a/>'), '/ok.xsl'), { code: 'overloaded', message: /short of memory/ });
  t.ok(performance.now() - queuedAt >= 5000);
  held.pop().end('<a>done</a>');
  t.equal(await running, 'done');
});

t.test('the budget counts child processes, and asks for relief again only after growth', async (t) => {
  const budget = new MemoryBudget(NO_LIMIT);
  let reliefs = 0;
  const child = { outsideBytes: 0, relieve: () => reliefs++ };
  budget.join(child);
  for (const [share, expected] of [
    [0.5, 0],
    [0.65, 1],
    [0.65, 1],
    [0.7, 2],
  ]) {
    child.outsideBytes = share * NO_LIMIT;
    budget.look();
    t.equal(reliefs, expected, `at ${share}`);
  }

  const cache = new LRUCache({ maxSize: 64 * MIB, sizeCalculation: () => MIB });
  for (let key = 0; key < 20; key++) cache.set(key, true);
  for (const expected of [10, 5, 4, 4]) {
    halve(cache);
    t.equal(cache.size, expected);
  }
  t.ok(cache.has(19), 'the newest stay');
});

t.test("workers leave no listeners on the process's streams", async (t) => {
  const listeners = () => [process.stdout, process.stderr].map((stream) => stream.listenerCount('error'));
  const before = listeners();
  await transformerOf(t, files, { workers: 2 }).transformer.preload();
  t.same(listeners(), before);
});

t.test(
  'a worker gives way to the thread that started it',
  { skip: process.platform !== 'linux' },
  async (t) => {
    const own = getPriority();
    await transformerOf(t, files, { workers: 1 }).text('/d.xml', '/ok.xsl');
    t.equal(getPriority(), own);
    const priorities = readdirSync('/proc/self/task').map((id) => getPriority(Number(id)));
    t.ok(priorities.includes(Math.min(own + 5, 19)));
  },
);
