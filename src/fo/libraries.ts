// The formatter is synchronous, and each library takes time to load, so each is required when it is first needed.

import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);

export function library<T>(name: string): () => T {
  let loaded: T | undefined;
  return () => (loaded ??= require(name) as T);
}

/** Where a package's file is on disk, if it has one of that name. */
export function packageFile(name: string): string | undefined {
  try {
    return require.resolve(name);
  } catch {
    return undefined;
  }
}
