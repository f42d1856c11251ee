import { createRequire } from 'node:module';

/** Loading it takes longer than a small transformation, so only a process that makes requests does so. */
export function undici(): typeof import('undici') {
  return createRequire(import.meta.url)('undici');
}
