// The module that the setting `extensions` names. Each worker loads it for itself.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { type ExtensionFunctions, extensionFunctionsOf } from '../engines/extension-functions.js';
import { ApplyXsltError } from '../errors.js';
import { digest } from '../resources/content.js';

export interface ExtensionModule {
  path: string;
  /** Of its text, for entity tags. */
  digest: string;
}

/** A worker's bundle has no `import()`, and `require` takes ES modules too. */
export function loadExtensions(path: string): ExtensionFunctions {
  try {
    const loaded = createRequire(path)(path) as { default?: unknown };
    return extensionFunctionsOf(loaded.default ?? loaded);
  } catch (cause) {
    const reason = (cause as Error).message.split('\n')[0];
    throw new ApplyXsltError(
      'stylesheet-invalid',
      `The extensions cannot be loaded: ${reason}`,
      {},
      { cause },
    );
  }
}

/** Loads it once on this thread, so that a mistake in it shows at the start. */
export function checkedExtensions(path: string): ExtensionModule {
  loadExtensions(path);
  return { path, digest: digest(readFileSync(path, 'utf8')) };
}
