// Three XSLTProcessors, each in pages of its own in one Chromium: ours, the browser's, and the WebAssembly polyfill.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { BrowserContext, Page } from 'playwright-core';
import { projectRoot } from '../../test/support/processes.js';
import type { PeerName } from '../options.js';
import type { Case } from '../site.js';
import { type Contender, OURS } from './contender.js';

export const NATIVE = 'Chromium';
export const POLYFILL = 'polyfill';

/**
 * Runs in the page. A call is all that a script does to go from two documents to a fragment. It uses a new processor
 * each time, as most pages do.
 */
const RUNNER = `({ source, stylesheet }) => {
  const parse = (text) => new DOMParser().parseFromString(text, 'application/xml');
  const documents = [parse(source), parse(stylesheet)];
  const newProcessor = () => {
    const processor = new XSLTProcessor();
    processor.importStylesheet(documents[1]);
    return processor;
  };
  const call = () => {
    if (!newProcessor().transformToFragment(documents[0], document)) throw new Error('no result');
  };
  window.runner = {
    result() {
      const made = newProcessor().transformToDocument(documents[0]);
      made.querySelector('xslt-warning-banner')?.remove();
      const isHtml = made.contentType === 'text/html';
      return isHtml ? made.documentElement.outerHTML : new XMLSerializer().serializeToString(made);
    },
    async first(url) {
      // Its bytes are fetched beforehand, so that the network does not count.
      const src = url && URL.createObjectURL(await (await fetch(url)).blob());
      const start = performance.now();
      if (src) {
        delete window.XSLTProcessor;
        const script = Object.assign(document.createElement('script'), { src, charset: 'utf-8' });
        await new Promise((onload) => document.head.append(Object.assign(script, { onload })));
        await window.xsltPolyfillReady?.();
      }
      const ready = performance.now();
      call();
      return [(ready - start) / 1000, (performance.now() - ready) / 1000];
    },
    time(seconds) {
      const start = performance.now();
      let count = 0;
      do call(), count++;
      while (performance.now() - start < seconds * 1000);
      return (performance.now() - start) / 1000 / count;
    },
  };
}`;

/** Nothing listens here: Playwright answers for it. */
const ORIGIN = 'http://127.0.0.1';

export interface FirstCall {
  /** Seconds to run the script, until it is ready. */
  loading: number;
  call: number;
}

export class PageRunner implements Contender {
  readonly warming = { first: 0, each: 0.4 };
  private page: Page | undefined;

  constructor(
    private readonly browser: BrowserContext,
    readonly name: string,
    private readonly script: string | undefined,
    readonly peer?: PeerName,
    readonly missing?: string,
  ) {}

  /** Opens a new page, which has compiled and cached nothing, and makes its first call. */
  async start({ source, stylesheet }: Case): Promise<FirstCall> {
    await this.stop();
    const page = (this.page = await this.browser.newPage());
    await page.route(`${ORIGIN}/`, (route) =>
      route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }),
    );
    await page.route(`${ORIGIN}/script.js`, (route) => route.fulfill({ path: this.script }));
    await page.goto(ORIGIN);
    const texts = { source: readFileSync(source, 'utf8'), stylesheet: readFileSync(stylesheet, 'utf8') };
    await page.evaluate(`(${RUNNER})(${JSON.stringify(texts)})`);
    const [loading, call] = await page.evaluate<number[]>(
      `runner.first('${this.script ? '/script.js' : ''}')`,
    );
    return { loading, call };
  }

  async load(benchCase: Case): Promise<Buffer> {
    await this.start(benchCase);
    return Buffer.from(await this.page!.evaluate<string>('runner.result()'));
  }

  time(seconds: number): Promise<number> {
    return this.page!.evaluate(`runner.time(${seconds})`);
  }

  async stop(): Promise<void> {
    await this.page?.close();
    this.page = undefined;
  }
}

export async function pageRunners(browser: BrowserContext): Promise<PageRunner[]> {
  const probe = await browser.newPage();
  const hasXslt = await probe.evaluate("'XSLTProcessor' in window");
  await probe.close();
  const polyfill = process.env.XSLT_POLYFILL;
  return [
    new PageRunner(browser, OURS, join(projectRoot, 'dist/browser/xsltprocessor.js')),
    new PageRunner(browser, NATIVE, undefined, 'chromium', hasXslt ? undefined : 'a Chromium that has XSLT'),
    new PageRunner(
      browser,
      POLYFILL,
      polyfill,
      'polyfill',
      polyfill ? undefined : 'XSLT_POLYFILL to name its xslt-polyfill.min.js',
    ),
  ];
}
