import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';

export interface ProcessorScript {
  bytes: Buffer;
  /** Of the bytes, so that a URL that holds it can be cached for good. */
  digest: string;
}

/** The script that defines XSLTProcessor, as `npm run build` bundled it. */
export function readProcessorScript(): ProcessorScript {
  const bytes = readFileSync(new URL('../../browser/xsltprocessor.js', import.meta.url));
  return { bytes, digest: hash('sha256', bytes).slice(0, 16) };
}
