import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { type BrowserContext, type BrowserContextOptions, chromium } from 'playwright-core';
import type { Owner } from './processes.js';

export function findChromium(): string | undefined {
  return (
    process.env.CHROMIUM ??
    (process.env.PATH ?? '')
      .split(delimiter)
      .flatMap((folder) =>
        ['chromium', 'chromium-browser', 'google-chrome'].map((name) => join(folder, name)),
      )
      .find((file) => existsSync(file))
  );
}

/** Starts Chromium, with its own XSLT off unless asked for. It reaches only loopback, and closes with the test. */
export async function startBrowser(
  t: Owner,
  { xslt = false, ...options }: BrowserContextOptions & { xslt?: boolean } = {},
): Promise<BrowserContext> {
  const executablePath = findChromium();
  if (executablePath === undefined)
    throw new Error('Chromium is not on PATH. Install it, or set CHROMIUM to its path.');
  const toggle = xslt ? 'enable' : 'disable';
  const browser = await chromium.launch({
    executablePath,
    args: [
      `--${toggle}-features=XSLT`,
      `--${toggle}-blink-features=XSLT`,
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
  t.teardown(() => browser.close());
  return browser.newContext(options);
}
