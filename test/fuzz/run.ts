// Feeds mutated seeds to the parsers, in a worker so that a hang can be told and ended. docs/xml.md has the flags.

import { parseArgs } from 'node:util';
import { startWorker } from '../support/worker.js';
import { inputOf } from './mutate.js';
import { Cell } from './progress.js';
import * as seeds from './seeds.js';
import { targets } from './targets.js';

/** Far longer than any input needs, even on a busy machine. */
const PATIENCE_MS = 10_000;
const PATIENCE_WITH_A_RUN_MS = 1000;
const POLL_MS = 250;

const { values: flags } = parseArgs({
  options: {
    count: { type: 'string', default: '1000000' },
    seed: { type: 'string', default: '1' },
    target: { type: 'string' },
  },
});
if (
  !/^[1-9]\d*$/.test(flags.count) ||
  (flags.target !== undefined && !Object.hasOwn(targets, flags.target))
) {
  console.error(
    `Usage: npm run fuzz -- [--count N] [--seed TEXT] [--target ${Object.keys(targets).join('|')}]`,
  );
  process.exit(2);
}

const faultsShown = new Set();
let findings = 0;

function report(name, number, fault) {
  findings++;
  const where = `${name} ${/^ +at .*/m.exec(fault)?.[0] ?? fault}`;
  if (faultsShown.has(where)) return;
  faultsShown.add(where);
  const input = inputOf(seeds[name], flags.seed, number).toString('latin1');
  console.log(`FINDING ${name} #${number}: ${fault}\nInput, a character a byte: ${JSON.stringify(input)}\n`);
}

/** Resolves to whether the worker got through its inputs; if not, `cells` tell where it stopped. */
function supervise(name, first, count, cells) {
  const worker = startWorker(new URL('worker.ts', import.meta.url), {
    name,
    seed: flags.seed,
    first,
    count,
    cells,
  });
  let lastInput = -1;
  let waited = 0;
  const watch = setInterval(() => {
    if (Atomics.load(cells, Cell.HasStarted) === 0) return;
    const input = Atomics.load(cells, Cell.Input);
    waited = input === lastInput ? waited + POLL_MS : 0;
    lastInput = input;
    const isRunning = Atomics.load(cells, Cell.IsRunning) === 1;
    if (waited < (isRunning ? PATIENCE_WITH_A_RUN_MS : PATIENCE_MS)) return;
    if (isRunning) console.log(`${name} #${input} was stopped at the time limit of a run`);
    else report(name, input, 'It hangs.');
    clearInterval(watch);
    worker.terminate();
  }, POLL_MS);
  worker.on('message', ({ number, fault }) => report(name, number, fault));
  worker.on('error', (error) => report(name, cells[Cell.Input], error.stack));
  return new Promise((resolve) => {
    worker.on('exit', (code) => {
      clearInterval(watch);
      resolve(code === 0);
    });
  });
}

async function fuzz(name, count) {
  const cells = new Int32Array(new SharedArrayBuffer(Cell.Count * Int32Array.BYTES_PER_ELEMENT));
  const start = performance.now();
  let stopped = 0;
  for (let first = 0; first < count && !(await supervise(name, first, count, cells)); stopped++) {
    first = ++cells[Cell.Input];
    cells[Cell.IsRunning] = cells[Cell.HasStarted] = 0;
  }
  const outcomes = `${cells[Cell.Results]} results, ${cells[Cell.Refusals]} coded errors, ${stopped} stopped`;
  console.log(
    `${name}: ${count} inputs, ${outcomes}, in ${((performance.now() - start) / 1000).toFixed(1)} s`,
  );
}

if (flags.target !== undefined) await fuzz(flags.target, Number(flags.count));
else
  for (const [name, { share }] of Object.entries(targets))
    await fuzz(name, Math.ceil((flags.count * share) / 100));
console.log(`${findings} findings`);
process.exitCode = findings === 0 ? 0 : 1;
