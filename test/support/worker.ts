import { Worker } from 'node:worker_threads';

const LOADER = new URL('../../scripts/testing/register.js', import.meta.url);

/** A worker on a TypeScript file, with as much stack as the server's have. */
export function startWorker(file: URL, workerData: unknown) {
  const source = `import(${JSON.stringify(LOADER)}).then(() => import(${JSON.stringify(file)}))`;
  return new Worker(source, {
    eval: true,
    execArgv: [],
    workerData,
    resourceLimits: { stackSizeMb: 32, maxOldGenerationSizeMb: 1024 },
  });
}
