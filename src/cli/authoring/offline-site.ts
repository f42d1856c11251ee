// The site as `serve` would see it, without a server: what `check` and `build` share.

import { join, relative } from 'node:path';
import { unescape as unescapePath } from 'node:querystring';
import { mediumOf } from '../../config/media.js';
import { ConfigError } from '../../config/problems.js';
import { loadSettings, type Settings } from '../../config/settings.js';
import { type Components, loadComponents } from '../../config/tables.js';
import type { Xslt2And3Engine } from '../../engines/engine.js';
import { ApplyXsltError } from '../../errors.js';
import { sitePathOf, type WalkedFile, walkFolder } from '../../resources/disk/walk.js';
import { Site } from '../../resources/gates/site.js';
import { isXmlType } from '../../server/request/header-value.js';
import { mediaTypeOfFile } from '../../server/request/media-type.js';
import { usableCores } from '../../transform/pool/cpu-quota.js';
import { type Client, RequestRecord, type TransformResult } from '../../transform/request.js';
import { Transformer } from '../../transform/transformer.js';
import { asSettings, type PdfFlags, type StylesheetFlags } from '../engine-flags.js';
import { errorText, findingsText, warningText } from './diagnostics.js';
import { exclusionsOf } from './exclusions.js';
import { prepareOutput } from './output.js';

export interface SiteFlags extends StylesheetFlags, PdfFlags {
  root?: string;
  config?: string;
  workers?: string;
  exclude?: string[];
  xsltprocessor?: boolean;
}

export type SiteFile = WalkedFile;

const BROWSER = {
  isNavigating: true,
  userAgent:
    'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
};

const FAULTS = ['document-malformed', 'document-invalid'];

export async function isXmlFile({ name, path }: SiteFile): Promise<boolean> {
  return isXmlType(await mediaTypeOfFile(sitePathOf(name), path));
}

export class OfflineSite {
  private readonly site: Site;
  private readonly transformer: Transformer;
  private readonly client: Client;
  private readonly lanes: number;
  private readonly warned = new Set<string>();

  constructor(
    readonly root: string,
    { site, transform, media }: Components,
    private readonly shownRoot: string,
    private readonly isExcluded: (name: string) => boolean,
  ) {
    // Twice the workers, so that none waits for a file to be read or written.
    this.lanes = 2 * (transform.workers ?? usableCores());
    this.client = { ...BROWSER, medium: mediumOf(media, BROWSER.userAgent) };
    this.site = new Site(site);
    this.transformer = new Transformer(this.site, {
      ...transform,
      queueTimeout: Infinity,
      allowSelect: true,
      selectTimeout: Infinity,
      limits: { ...transform.limits, maxQueue: Infinity, maxQueueBytes: Infinity },
      // No result is asked for twice.
      cache: { ...transform.cache, resultBytes: 1 },
    });
  }

  /** The public files that are not excluded, in order of their names, without those under the real path `except`. */
  files(except?: string): SiteFile[] {
    return walkFolder(this.root, {
      find: (path) => this.site.findFile(path, 'root'),
      skips: ({ name, path }) => path === except || this.isExcluded(name),
    }).files;
  }

  /** What a browser gets at the file's own URL, unless that is the file itself. */
  render(
    { name }: SiteFile,
    record: RequestRecord,
    xslt2And3Engine?: Xslt2And3Engine,
  ): Promise<TransformResult | undefined> {
    const source = { kind: 'reference', reference: sitePathOf(name) } as const;
    return this.transformer.transform(
      { entry: 'own-url', source, client: this.client, xslt2And3Engine },
      record,
    );
  }

  /** What any client gets with `xslt.format=pdf`. Nothing if the file does not lead to XSL-FO. */
  async renderPdf({ name }: SiteFile, record: RequestRecord): Promise<TransformResult | undefined> {
    const source = { kind: 'reference', reference: sitePathOf(name) } as const;
    const client = { ...this.client, medium: 'print' };
    try {
      return await this.transformer.transform({ entry: 'transform', source, client, format: 'pdf' }, record);
    } catch (error) {
      if (error instanceof ApplyXsltError && error.code === 'bad-parameter') return undefined;
      throw error;
    }
  }

  /** Parses a file that `render` leaves alone, validates it if a route says so, and gives the error if there is one. */
  async faultIn({ name }: SiteFile, record = new RequestRecord()): Promise<unknown> {
    const source = { kind: 'reference', reference: sitePathOf(name) } as const;
    try {
      await this.transformer.transform(
        { entry: 'transform', source, client: this.client, select: 'true()' },
        record,
      );
      return undefined;
    } catch (error) {
      // What is too large to transform is still sent.
      return error instanceof ApplyXsltError && FAULTS.includes(error.code) ? error : undefined;
    }
  }

  faultsInConfiguredStylesheets(): Promise<unknown[]> {
    return this.transformer.preload();
  }

  /** The real path of the site's own file at this path, if there is one. */
  fileAt(sitePath: string): string | undefined {
    return sitePath.startsWith('/') ? this.site.findFile(sitePath, 'root')?.path : undefined;
  }

  async inParallel<T>(items: T[], work: (item: T, index: number) => Promise<unknown>): Promise<void> {
    const queue = items.entries();
    const lane = async (): Promise<void> => {
      for (const [index, item] of queue) await work(item, index);
    };
    await Promise.all(Array.from({ length: this.lanes }, lane));
  }

  /** The name of a file of the site as the user would type it. */
  private readonly pathOf = (sitePath: string): string => {
    return this.fileAt(sitePath) === undefined ? sitePath : join(this.shownRoot, unescapePath(sitePath));
  };

  /** The warnings not yet told, the messages, and the error if there was one. */
  diagnostics({ warnings, messages, source, validation }: RequestRecord, error?: unknown): string {
    const fresh = warnings
      .map((warning) => warningText(warning, this.pathOf))
      .filter((text) => !this.warned.has(text));
    for (const text of fresh) this.warned.add(text);
    const findings = validation?.verdict ? findingsText(source ?? '', validation.verdict, this.pathOf) : '';
    const isTold = findings !== '' && (error as ApplyXsltError | undefined)?.code === 'document-invalid';
    const failure = findings + (error === undefined || isTold ? '' : errorText(error, this.pathOf));
    return [...fresh, ...messages.map(({ text }) => `${text}\n`), failure].join('');
  }

  async close(): Promise<void> {
    await this.transformer.close();
    await this.site.close();
  }
}

/** Gives the exit code: that of `work`, or 1 after printing why the site could not be read. */
export async function withSite(
  { exclude = [], ...flags }: SiteFlags,
  work: (site: OfflineSite, settings: Settings) => Promise<number>,
): Promise<number> {
  prepareOutput();
  let site: OfflineSite | undefined;
  try {
    const settings = loadSettings({
      flags: asSettings(flags),
      environment: process.env,
    });
    const { root } = settings;
    if (root === undefined)
      throw new ConfigError([{ message: "Name the site's folder: an upstream cannot be listed." }]);
    site = new OfflineSite(
      root,
      await loadComponents(settings),
      flags.root ?? relative('.', root),
      exclusionsOf(exclude),
    );
    return await work(site, settings);
  } catch (error) {
    if (error instanceof ConfigError) throw error;
    process.stderr.write(errorText(error));
    return 1;
  } finally {
    await site?.close();
  }
}
