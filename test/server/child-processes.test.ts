// Posted stylesheets run in child processes, and the end of one costs only the request that it held.

import { readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { formOf } from '../support/form.js';
import { startServeCommand } from '../support/processes.js';
import { makeSite, request, until } from '../support/server.js';
import { textSheet } from '../support/transformer.js';
import { valueOf } from '../support/xslt.js';

const skip = process.platform !== 'linux' && 'it finds the processes in /proc';
const FAILED = { status: 400, json: { code: 'posted-stylesheet-failed' } };
const xml = `<a>${'<i/>'.repeat(100)}</a>`;
const loops = (levels, body) =>
  `${'<xsl:for-each select="//i">'.repeat(levels)}${body}${'</xsl:for-each>'.repeat(levels)}`;
const RUNAWAY = textSheet(loops(8, '<xsl:if test="@never">x</xsl:if>'));

/** Of a process: its state, its parent, and the CPU time that it has used, in ticks. */
function statusOf(pid) {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ')[1].split(' ');
    return { state: fields[0], parent: Number(fields[1]), ticks: Number(fields[11]) };
  } catch {
    return undefined;
  }
}
const isAlive = (pid) => (statusOf(pid)?.state ?? 'Z') !== 'Z';

async function start(t, variables = {}) {
  const root = makeSite(t, { 'd.xml': xml, 'ok.xsl': textSheet('site') });
  const args = [root, '--allow-posted-stylesheets', '--workers', '2', '--timeout', '120'];
  const server = await startServeCommand(t, args, { APPLYXSLT_TIMEOUTS_POSTED_COMPILE: '120', ...variables });
  const metrics = async () => (await request(server.url, '/metrics')).text;
  return {
    ...server,
    metrics,
    post: (xsl, fields = {}) => request(server.url, '/transform', formOf({ xml, xsl, ...fields })),
    children: () =>
      readdirSync('/proc')
        .filter((pid) => statusOf(pid)?.parent === server.pid && isAlive(pid))
        .map(Number),
  };
}

/** Gives the child that has begun to use the processor without pause. */
function spinning(children) {
  const before = new Map(children().map((pid) => [pid, statusOf(pid).ticks]));
  return until(() => children().find((pid) => statusOf(pid).ticks > (before.get(pid) ?? 30) + 30), 120);
}

t.test('a child that ends', { skip }, async (t) => {
  const { url, post, children, metrics, output } = await start(t, { TZ: 'Asia/Tokyo', A_SECRET: 'x' });
  t.same(children(), [], 'none is started until it is needed');
  const zone = await post(textSheet(valueOf('implicit-timezone()'), '', '3.0'));
  t.equal(zone.text, 'PT9H', "it has the server's time zone");
  t.notMatch(readFileSync(`/proc/${children()[0]}/environ`, 'utf8'), 'A_SECRET');
  t.equal(
    (await post(textSheet(loops(3, '0123456789abcdefghij')))).text.length,
    2e7,
    'a long result streams',
  );

  // The second is how V8 ends a process.
  for (const [signal, expected] of [
    ['SIGKILL', { status: 503, headers: { 'retry-after': /\d/ } }],
    ['SIGTRAP', FAILED],
  ]) {
    const held = post(RUNAWAY);
    const victim = await spinning(children);
    t.equal((await post(textSheet('before'))).text, 'before');
    const others = [
      post(textSheet(loops(3, '') + 'beside')),
      request(url, '/transform/d.xml?xslURL=/ok.xsl'),
    ];
    process.kill(victim, signal);
    t.match(await held, expected, signal);
    t.same(
      (await Promise.all(others)).map(({ text }) => text),
      ['beside', 'site'],
    );
    t.equal((await post(textSheet('after'))).text, 'after');
  }
  t.match(await metrics(), 'applyxslt_worker_restarts_total{cause="crash"} 1');
  for (const line of output().trim().split('\n')) JSON.parse(line);
});

t.test('a value that V8 cannot hold ends only its request', async (t) => {
  const { post } = await start(t, { APPLYXSLT_LIMITS_MEMORY: '64MiB' });
  const doubling = textSheet(
    '<xsl:call-template name="double"/>',
    `<xsl:template name="double"><xsl:param name="s" select="'#'"/><xsl:param name="n" select="27"/>
      <xsl:if test="$n"><xsl:call-template name="double"><xsl:with-param name="s" select="concat($s, $s)"/>
        <xsl:with-param name="n" select="$n - 1"/></xsl:call-template></xsl:if>
      <xsl:if test="not($n)">${valueOf("count(document(concat('a', $s)))")}</xsl:if></xsl:template>`,
  );
  t.match(await post(doubling), FAILED);
  t.equal((await post(textSheet('after'))).text, 'after');
});

t.test('no child outlives its server', { skip }, async (t) => {
  const { post, children, pid } = await start(t);
  const held = t.rejects(post(RUNAWAY));
  const child = await spinning(children);
  process.kill(pid, 'SIGKILL');
  await held;
  await until(() => !isAlive(child));
  t.pass();
});
