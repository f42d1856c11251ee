// A long, steady mix of requests while files change. Every answer is checked, and memory must stay flat.

import { setTimeout as delay } from 'node:timers/promises';
import { editable, files, SCENARIOS, warmUp } from './site.js';
import { Traffic } from './traffic.js';
import { serve } from './served.js';
import { quantile, summarize, type Trial } from './trial.js';

/** Small enough for the caches to fill during the warm-up, and for runaways to leave room for the rest. */
const SETTINGS = {
  timeout: 6,
  allowPostedStylesheets: true,
  scenarios: SCENARIOS,
  timeouts: { postedCompile: 60 },
  // The requests that wait for a compilation reach the queue all at once.
  limits: { queue: 10_000, body: '1MiB', output: '4MiB', memory: '128MiB' },
  cache: { results: '8MiB', documents: '4MiB', files: '4MiB', stylesheets: '8MiB' },
};

/** Seconds between edits. SaxonJS takes seconds to compile each edition. */
const editEvery = (name: string): number => (name.startsWith('saxon/') ? 45 : 1.7);

const WARM_UP_SHARE = 1 / 3;
const MIN_SECONDS_TO_JUDGE_MEMORY = 180;

export async function endurance(trial: Trial): Promise<void> {
  const { seconds, rate } = trial.options;
  const served = await serve(trial, files, SETTINGS, warmUp);
  const traffic = new Traffic(trial, served);
  const open = new Set<Promise<void>>();
  const memory: number[] = [];

  const startedAt = performance.now();
  for (let elapsed = 0, sent = 0; elapsed < seconds; elapsed = (performance.now() - startedAt) / 1000) {
    for (; sent < elapsed * rate; sent++) {
      const exchange = traffic.send(sent).finally(() => open.delete(exchange));
      open.add(exchange);
    }
    for (const name of Object.keys(editable)) {
      if (traffic.editionOf(name) < Math.floor(elapsed / editEvery(name))) traffic.edit(name);
    }
    if (memory.length < elapsed && memory.push(served.memory('now')) % 60 === 0) {
      console.log(
        `${memory.length} s: ${sent} requests, median memory ${quantile(memory.slice(-60), 0.5)} MiB`,
      );
    }
    await delay(10);
  }
  await Promise.all(open);

  for (const [kind, times] of [...traffic.times].sort()) console.log(kind.padEnd(52), summarize(times));
  console.log((await served.metrics()).match(/^applyxslt_worker_restarts_total.*/gm)?.join('\n'));
  judgeMemory(trial, memory);
  await served.finish();
}

/** Runaways and new workers come and go, so it is medians that are compared. */
export function judgeMemory(trial: Trial, samples: number[]): void {
  if (samples.length < MIN_SECONDS_TO_JUDGE_MEMORY) {
    return console.log(`memory: not judged in a run of less than ${MIN_SECONDS_TO_JUDGE_MEMORY} s`);
  }
  const warm = samples.slice(samples.length * WARM_UP_SHARE);
  const half = warm.length / 2;
  const [early, late] = [warm.slice(0, half), warm.slice(half)].map((part) => quantile(part, 0.5));
  console.log(`memory after warm-up: median ${early} MiB in the first half, ${late} MiB in the second`);
  trial.expect(late <= early * trial.options.maxGrowth, 'memory grows');
}
