import { Worker } from 'node:worker_threads';

/** A worker on a TypeScript file, with as much stack as the server's have. It does not inherit the loader. */
export function startWorker(file: URL, workerData: unknown) {
  const source = `import('tsx/esm/api').then(({ register }) => {
    register();
    return import(${JSON.stringify(file)});
  })`;
  return new Worker(source, {
    eval: true,
    workerData,
    resourceLimits: { stackSizeMb: 32, maxOldGenerationSizeMb: 1024 },
  });
}
