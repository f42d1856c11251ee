import { once } from 'node:events';
import { buffer } from 'node:stream/consumers';
import t from 'tap';
import { until } from '../support/server.js';
import { originOf, posted, textSheet, transformerOf } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const MIB = 1024 * 1024;

/** Runs `body` 100 to the power of `levels` times on hundred.xml. */
const repeat = (levels, body) =>
  `${'<xsl:for-each select="//i">'.repeat(levels)}${body}${'</xsl:for-each>'.repeat(levels)}`;

const descend = (test) =>
  textSheet(
    '<xsl:call-template name="down"/>',
    `<xsl:template name="down"><xsl:param name="n" select="0"/><xsl:if test="${test}">
      <xsl:call-template name="down"><xsl:with-param name="n" select="$n + 1"/></xsl:call-template>.</xsl:if></xsl:template>`,
  );

const files = {
  'hundred.xml': `<a>${'<i/>'.repeat(100)}</a>`,
  'ok.xsl': textSheet('ok'),
  'runaway.xsl': textSheet(repeat(8, '<xsl:if test="@never">x</xsl:if>')),
  'endless-output.xsl': textSheet(repeat(8, '0123456789')),
  'megabyte.xsl': textSheet(repeat(2, valueOf("format-number(position(), '000')") + '.'.repeat(97))),
  'fails-late.xsl': textSheet(`${repeat(3, 'x')}<xsl:message terminate="yes">late</xsl:message>`),
  'deep.xsl': descend('$n &lt; 30000'),
  'bottomless.xsl': descend('true()'),
  'huge-tree.xsl': textSheet(
    `<xsl:variable name="v">${repeat(8, '<e/>')}</xsl:variable><xsl:copy-of select="$v"/>`,
  ),
  'huge-heap.xsl': textSheet(
    '<xsl:call-template name="hoard"/>',
    `<xsl:template name="hoard"><xsl:param name="s" select="'${'ab'.repeat(20_000)}'"/><xsl:if test="contains($s, 'a')">
      <xsl:call-template name="hoard"><xsl:with-param name="s" select="translate($s, 'ab', 'ba')"/></xsl:call-template>
      ${valueOf('$s')}</xsl:if></xsl:template>`,
  ),
  'huge-string.xsl': textSheet(
    '<xsl:call-template name="double"/>',
    `<xsl:template name="double"><xsl:param name="s" select="'ab'"/><xsl:if test="not(contains($s, 'c'))">
      <xsl:call-template name="double"><xsl:with-param name="s" select="concat($s, $s)"/></xsl:call-template>
      </xsl:if></xsl:template>`,
  ),
};

const busy = (transformer) => transformer.statistics().busyWorkers;

t.test('a transformation past a limit ends alone', async (t) => {
  const limits = { maxMemoryBytes: 48 * MIB, maxOutputBytes: 2 * MIB };
  const { text, restarts } = transformerOf(t, files, { limits });
  t.equal((await text('/hundred.xml', '/deep.xsl')).length, 30_000);
  const cases = {
    'bottomless.xsl': 'transform-failed',
    'endless-output.xsl': 'output-limit',
    'huge-tree.xsl': 'memory-limit',
    'huge-heap.xsl': 'memory-limit',
    'huge-string.xsl': 'memory-limit',
    'fails-late.xsl': 'transform-failed',
  };
  for (const [xsl, code] of Object.entries(cases)) {
    const failing = t.rejects(text('/hundred.xml', xsl), { code }, xsl);
    t.equal(await text(posted('<a/>'), '/ok.xsl'), 'ok');
    await failing;
  }
  t.same(new Set(restarts), new Set(['memory']));
  await t.rejects(text(posted(`<a>${'<i/>'.repeat(3e6)}</a>`), '/ok.xsl'), { code: 'body-too-large' });
});

t.test('the time limit ends a runaway, a stalled reader and a costly selection', async (t) => {
  const { start, text, restarts } = transformerOf(t, files, { timeout: 1, selectTimeout: 0.1 });
  await t.rejects(text('/hundred.xml', '/runaway.xsl'), { code: 'transform-timeout' });
  const { body } = await start('/hundred.xml', '/endless-output.xsl');
  const [error] = await once(body, 'error');
  t.equal(error.code, 'transform-timeout');
  const select = `count(//i[${'count(following::i['.repeat(8)}1${']) != position()'.repeat(8)}])`;
  await t.rejects(text('/hundred.xml', undefined, { select }), {
    code: 'transform-timeout',
    message: /0\.1 s/,
  });
  t.equal(await text('/hundred.xml', '/ok.xsl'), 'ok');
  t.same(restarts, ['timeout', 'timeout', 'timeout']);
});

t.test('a long result streams in order, and no faster than it is read', async (t) => {
  const { transformer, start, text, restarts } = transformerOf(t, files, { workers: 2 });
  const lines = Array.from({ length: 10_000 }, (_, index) =>
    String((index % 100) + 1)
      .padStart(3, '0')
      .padEnd(100, '.'),
  );

  const unread = await start('/hundred.xml', '/megabyte.xsl');
  t.ok((await text('/hundred.xml', '/megabyte.xsl')) === lines.join(''), 'a stalled reader holds up no twin');
  t.equal(busy(transformer), 1);
  t.ok(unread.body.readableLength < 800_000);
  t.ok(String(await buffer(unread.body)) === lines.join(''));

  (await start('/hundred.xml', '/endless-output.xsl')).body.destroy();
  await until(() => busy(transformer) === 0);
  t.same(restarts, [], 'a writer is stopped without losing its worker');
});

t.test('a client that leaves cancels its work, unless another waits for the same', async (t) => {
  let held;
  const origin = await originOf(t, {
    '/slow.xml': (response) => (held = response.setHeader('cache-control', 'max-age=60')),
  });
  const waits = textSheet(valueOf("document('slow.xml')"));
  const { transformer, text, restarts } = transformerOf(
    t,
    { ...files, 'waits.xsl': waits },
    { site: { upstream: origin.url } },
  );

  const signal = { aborted: false };
  const running = t.rejects(text('/hundred.xml', '/runaway.xsl', { signal }), { code: 'request-timeout' });
  await until(() => busy(transformer) === 1);
  const queued = t.rejects(text(posted('<a/>'), '/runaway.xsl', { signal }), { code: 'request-timeout' });
  await until(() => transformer.statistics().queued === 1);
  signal.aborted = true;
  await Promise.all([running, queued]);
  t.same(restarts, ['cancelled']);

  let polls = 0;
  let hasLeft = false;
  const leaving = {
    get aborted() {
      if (hasLeft) polls++;
      return hasLeft;
    },
  };
  const both = [text('/hundred.xml', '/waits.xsl', { signal: leaving })];
  await until(() => held);
  both.push(text('/hundred.xml', '/waits.xsl'));
  hasLeft = true;
  await until(() => polls > 8);
  held.end('<a>shared</a>');
  t.same(await Promise.all(both), ['shared', 'shared']);
});

t.test(
  'work ends when all who wait for it have left, and one who comes just then starts afresh',
  async (t) => {
    let held;
    const origin = await originOf(t, {
      '/slow.xml': (response) => (held ? response.end('<a>!</a>') : (held = response)),
    });
    const waits = textSheet(valueOf("document('slow.xml')") + repeat(3, 'x'));
    const { transformer, text, restarts } = transformerOf(
      t,
      { ...files, 'waits.xsl': waits },
      { site: { upstream: origin.url }, timeout: 300 },
    );

    const signal = { aborted: false };
    const twins = [1, 2].map(() => t.rejects(text('/hundred.xml', '/runaway.xsl', { signal })));
    await until(() => busy(transformer) === 1);
    signal.aborted = true;
    await until(() => restarts.includes('cancelled'));
    await Promise.all(twins);

    // The newcomer arrives as the pool learns that the first client has gone.
    let newcomer;
    const leaving = {
      get aborted() {
        if (held === undefined) return false;
        newcomer ??= text('/hundred.xml', '/waits.xsl');
        return true;
      },
    };
    const first = text('/hundred.xml', '/waits.xsl', { signal: leaving }).catch(() => {});
    await until(() => newcomer);
    held.end('<a>!</a>');
    t.ok((await newcomer) === `!${'x'.repeat(1e6)}`);
    await first;
  },
);

t.test('a worker that a failed job has bloated is replaced, and the jobs behind it go on', async (t) => {
  const { text, restarts } = transformerOf(t, files, {
    limits: { maxMemoryBytes: 160 * MIB },
    cache: { documentBytes: 0 },
  });
  await text('/hundred.xml', '/ok.xsl');
  const failing = t.rejects(text(posted(`<a>${'<i/>'.repeat(8e6)}</a>`), '/ok.xsl'), {
    code: 'body-too-large',
  });
  t.same(await Promise.all([1, 2, 3].map(() => text(posted('<a/>'), '/ok.xsl'))), ['ok', 'ok', 'ok']);
  await failing;
  t.same(restarts, ['memory']);
});

t.test('the queue is bounded in count, bytes and time', async (t) => {
  const limits = { maxQueue: 2, maxQueueBytes: 1000 };
  const { transformer, text } = transformerOf(t, files, {
    limits,
    queueTimeout: 1.5,
    preload: ['ok.xsl', 'absent.xsl'],
  });
  t.match(await transformer.preload(), [{ code: 'stylesheet-not-found', details: { file: '/absent.xsl' } }]);
  const signal = { aborted: false };
  const runaway = text('/hundred.xml', '/runaway.xsl', { signal }).catch(() => {});
  await until(() => busy(transformer) === 1);

  const order = [];
  const send = (name, length) =>
    text(posted('<a/>'.padEnd(length)), '/ok.xsl').catch(({ code }) => order.push(`${name} ${code}`));
  await Promise.all([send('first', 600), send('heavy', 600), send('second', 10), send('third', 10)]);
  t.same(
    order,
    ['heavy', 'third', 'first', 'second'].map((name) => `${name} overloaded`),
  );
  signal.aborted = true;
  await runaway;
  // Its worker is being replaced, which on a busy machine may take longer than the queue allows.
  await until(() => text(posted('<a/>'), '/ok.xsl').catch(() => false));
  t.equal(await text(posted('<a/>'.padEnd(2000)), '/ok.xsl'), 'ok');
  t.has(transformer.statistics(), { workers: 1, busyWorkers: 0, queued: 0, queuedBytes: 0 });
});

t.test('a slow compilation holds up nothing else, and has its own time limit', async (t) => {
  const origin = await originOf(t, { '/never.xsl': () => {} });
  const slow = textSheet('', '<xsl:import href="never.xsl"/>');
  const { text } = transformerOf(
    t,
    { ...files, 'slow.xsl': slow },
    { site: { upstream: origin.url }, compileTimeout: 3 },
  );
  const compiling = text('/hundred.xml', '/slow.xsl').catch(({ code }) => code);
  await until(() => origin.requests.length > 0);
  t.equal(await Promise.race([compiling, text('/hundred.xml', '/ok.xsl')]), 'ok');
  t.equal(await compiling, 'transform-timeout');
});
