// At five times its capacity, the server must give each request its result or a prompt 503.

import { setTimeout as delay } from 'node:timers/promises';
import type { Reply } from './client.js';
import { serve } from './served.js';
import { files, pathOf } from './site.js';
import { summarize, type Trial } from './trial.js';

const FACTOR = 5;
const MEASURING_SECONDS = 3;
const MAX_SECONDS = 20;

export async function overload(trial: Trial): Promise<void> {
  const { seconds, patienceMs } = trial.options;
  const path = pathOf('xslt1', 'work');
  const served = await serve(trial, files, {}, [path]);
  let sent = 0;

  // Each request has an id of its own, so that no cache helps and no answer can pass for another.
  async function send(): Promise<Reply> {
    const id = `r${sent++}`;
    const reply = await served.ask({ path: `${path}&id=${id}` });
    const { outcome, text, headers, ms } = reply;
    if (outcome === '503 overloaded') {
      trial.expect(Number(headers['retry-after']) > 0, `${id}: 503 without Retry-After`);
      trial.expect(ms < patienceMs, `${id}: 503 only after ${Math.round(ms)} ms`);
    } else trial.expect(outcome === '200' && text === id, `${id}: ${outcome} ${text.slice(0, 300)}`);
    return reply;
  }

  const measuredFrom = performance.now();
  await Promise.all(
    Array.from({ length: 8 }, async () => {
      while (performance.now() < measuredFrom + MEASURING_SECONDS * 1000) await send();
    }),
  );
  const capacity = (1000 * sent) / (performance.now() - measuredFrom);
  console.log(
    `capacity: ${Math.round(capacity)} requests a second; sending ${Math.round(FACTOR * capacity)}`,
  );

  const replies: Promise<Reply>[] = [];
  const probes: Promise<Reply>[] = [];
  const startedAt = performance.now();
  for (let elapsed = 0; elapsed < Math.min(seconds, MAX_SECONDS);) {
    while (replies.length < elapsed * FACTOR * capacity) replies.push(send());
    if (probes.length < elapsed * 10)
      probes.push(served.ask({ path: '/healthz', headers: { connection: 'close' } }));
    await delay(5);
    elapsed = (performance.now() - startedAt) / 1000;
  }

  const answered = await Promise.all(replies);
  for (const outcome of ['200', '503 overloaded']) {
    const times = answered.filter((reply) => reply.outcome === outcome).map(({ ms }) => ms);
    console.log(`${outcome}: ${summarize(times)}`);
    trial.expect(
      times.length > 0,
      `no answer was ${outcome}, so the run shows nothing; give it more --seconds`,
    );
  }
  const probed = await Promise.all(probes);
  console.log(`/healthz: ${summarize(probed.map(({ ms }) => ms))}`);
  for (const { outcome, ms } of probed)
    trial.expect(outcome === '200' && ms < patienceMs, `/healthz: ${outcome} after ${Math.round(ms)} ms`);
  await served.finish();
}
