import { parentPort, workerData } from 'node:worker_threads';
import { ConfigError } from '#dist/config/problems.js';
import { ApplyXsltError } from '#dist/errors.js';
import { nodes } from '#dist/xml/tree.js';
import { inputOf } from './mutate.js';
import { Cell } from './progress.js';
import * as seeds from './seeds.js';
import { targets } from './targets.js';

const { name, seed, first, count, cells } = workerData;

const isCoded = (error) =>
  error instanceof ConfigError || (error instanceof ApplyXsltError && error.code !== 'internal');

/** What the target throws, if anything. */
async function attempt(input) {
  try {
    await targets[name].run(input, () => Atomics.store(cells, Cell.IsRunning, 1));
  } catch (error) {
    return error;
  } finally {
    Atomics.store(cells, Cell.IsRunning, 0);
  }
}

nodes.byteLimit = 256 * 1024 * 1024;
// Most inputs end in an error, and most of an error's cost is its stack.
Error.stackTraceLimit = 0;

Atomics.store(cells, Cell.HasStarted, 1);
for (let number = first; number < count; number++) {
  Atomics.store(cells, Cell.Input, number);
  const input = inputOf(seeds[name], seed, number);
  const error = await attempt(input);
  if (error === undefined) cells[Cell.Results]++;
  else if (isCoded(error)) cells[Cell.Refusals]++;
  else {
    Error.stackTraceLimit = 6;
    parentPort.postMessage({ number, fault: (await attempt(input))?.stack ?? String(error) });
    Error.stackTraceLimit = 0;
  }
}
