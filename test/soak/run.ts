// Tries a real `applyxslt serve` process on loopback. docs/operations.md has the parts and the flags.

import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { endurance } from './endurance.js';
import { limits } from './limits.js';
import { overload } from './overload.js';
import { Trial } from './trial.js';
import { scenarios, validation } from './validation.js';

const parts = { limits, overload, validation, scenarios, endurance };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    seconds: { type: 'string', default: '600' },
    rate: { type: 'string', default: '50' },
    patience: { type: 'string', default: '1' },
    growth: { type: 'string', default: '10' },
    scenarios: { type: 'string' },
    documents: { type: 'string' },
  },
});
const [seconds, rate, patience, growth] = [values.seconds, values.rate, values.patience, values.growth].map(
  Number,
);
if (
  !(seconds > 0 && rate > 0 && patience > 0 && growth > 0) ||
  !positionals.every((name) => Object.hasOwn(parts, name))
) {
  const names = Object.keys(parts).join('|');
  console.error(
    `Usage: npm run soak -- [${names}]... [--seconds N] [--rate N] [--patience SECONDS] [--growth PERCENT]`,
  );
  process.exit(2);
}

const absolute = (path?: string): string | undefined => path && resolve(process.env.INIT_CWD ?? '.', path);

let trial: Trial | undefined;
// The server has a process group of its own, so it would outlive this one.
const abort = (): void => void Promise.resolve(trial?.close()).then(() => process.exit(1));
process.on('SIGINT', abort).on('SIGTERM', abort).stdout.once('error', abort);

for (const name of positionals.length > 0 ? positionals : Object.keys(parts)) {
  console.log(`\n# ${name}`);
  trial = new Trial({
    seconds,
    rate,
    patienceMs: patience * 1000,
    maxGrowth: 1 + growth / 100,
    scenarios: absolute(values.scenarios),
    documents: absolute(values.documents),
  });
  try {
    await parts[name as keyof typeof parts](trial);
  } finally {
    await trial.close();
  }
  console.log(trial.findings === 0 ? `${name}: passed` : `${name}: ${trial.findings} findings`);
  if (trial.findings > 0) process.exitCode = 1;
}
