import { createReadStream, mkdirSync, realpathSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { mime } from '@fastify/send';
import { ConfigError } from '../../config/problems.js';
import type { Settings } from '../../config/settings.js';
import { ApplyXsltError } from '../../errors.js';
import { isFo } from '../../transform/pdf/not-fo.js';
import { RequestRecord, type TransformResult } from '../../transform/request.js';
import { XHTML_NAMESPACE } from '../../xml/names.js';
import { readProlog } from '../../xml/prolog.js';
import { isPdf, PDF_TYPE, type ResultType } from '../../xml/serialize/output.js';
import { type BuiltFile, BuiltPages, isPage } from './built-pages.js';
import { isXmlFile, type OfflineSite, type SiteFile, type SiteFlags, withSite } from './offline-site.js';
import { replaceFile } from './output.js';
import { ProgressBar } from './progress-bar.js';

export interface BuildFlags extends SiteFlags {
  out: string;
  rewriteLinks?: boolean;
}

const EXTENSION_OF_NAMESPACE = new Map([
  [XHTML_NAMESPACE, 'xhtml'],
  ['http://www.w3.org/2000/svg', 'svg'],
]);

function extensionOf(mediaType: string, bytes: Uint8Array): string {
  const extension = mime.getExtension(mediaType) ?? /\+(xml|json)$/.exec(mediaType)?.[1] ?? 'txt';
  if (extension !== 'xml') return extension;
  // Browsers go by the namespace, so stylesheets that make pages with the xml method seldom name a media type.
  return (
    EXTENSION_OF_NAMESPACE.get(readProlog({ uri: 'result:', bytes }).rootElement?.uri ?? '') ?? extension
  );
}

const NO_PDF =
  'error: no document leads to XSL-FO, so no PDF was made. Print HTML with a browser, or with a service such as Gotenberg.\n';

async function bytesOf({ body }: TransformResult): Promise<Uint8Array> {
  return body instanceof Uint8Array ? body : buffer(body!);
}

const stemOf = (name: string): string => name.slice(0, name.length - posix.extname(name).length);

/** Who has each name in the output. */
class Names {
  private readonly holders = new Map<string, string>();

  constructor(files: SiteFile[]) {
    for (const { name } of files) {
      this.holders.set(name, `the file ${name}`);
      for (let folder = posix.dirname(name); folder !== '.'; folder = posix.dirname(folder)) {
        this.holders.set(folder, `the folder ${folder}`);
      }
    }
  }

  has(name: string): boolean {
    return this.holders.has(name);
  }

  /** `a.xml` gives `a.html`, or `a.xml.html` if that is taken. */
  claim(source: string, extension: string): string {
    const short = `${stemOf(source)}.${extension}`;
    const name = this.has(short) ? `${source}.${extension}` : short;
    const holder = this.holders.get(name);
    if (holder !== undefined) {
      throw new ApplyXsltError(
        'refused',
        `Its result, ${name}, clashes with ${holder}. Rename one of them.`,
        {
          file: `/${source}`,
        },
      );
    }
    this.holders.set(name, `the result of ${source}`);
    return name;
  }
}

/** Files whose results may want the same name are built in order, so that each build names them alike. */
function byStem(files: SiteFile[]): SiteFile[][] {
  const groups = new Map<string, SiteFile[]>();
  for (const file of files) groups.set(stemOf(file.name), [...(groups.get(stemOf(file.name)) ?? []), file]);
  return [...groups.values()];
}

function prepareFolder(out: string, root: string): string {
  mkdirSync(out, { recursive: true });
  const folder = realpathSync.native(out);
  if (!join(realpathSync.native(root), sep).startsWith(join(folder, sep))) return folder;
  throw new ConfigError([
    { file: '--out', message: 'It must not be the site, or a folder that holds the site.' },
  ]);
}

class Build {
  private readonly files: SiteFile[];
  private readonly names: Names;
  private readonly bar: ProgressBar;
  private readonly pages: BuiltPages;
  /** By the name of each file, its result, or else its copy. */
  private readonly built = new Map<string, BuiltFile>();
  private readonly counts = { rendered: 0, pdfs: 0, copied: 0, failed: 0 };

  constructor(
    private readonly site: OfflineSite,
    private readonly out: string,
    private readonly rewritesLinks: boolean,
    private readonly makesPdf: boolean,
  ) {
    this.files = site.files(prepareFolder(out, site.root));
    this.names = new Names(this.files);
    this.bar = new ProgressBar(this.files.length);
    this.pages = new BuiltPages(out, rewritesLinks);
  }

  async run({ xsltProcessor, indexFiles }: Settings): Promise<number> {
    const { site, pages, bar, counts } = this;
    await site.inParallel(byStem(this.files), async (group) => {
      for (const file of group) {
        const isBuilt = await this.attempt(file.name, (record) => this.buildFile(file, record));
        if (isBuilt && this.makesPdf) await this.attempt(file.name, (record) => this.buildPdf(file, record));
        bar.advance();
      }
    });
    if (xsltProcessor) await pages.addScript();
    if (this.rewritesLinks) await this.leadToIndexes(indexFiles);
    await site.inParallel(
      [...this.built.values()].filter(({ name }) => isPage(name)),
      (page) => this.attempt(page.name, () => pages.finish(page)),
    );
    bar.erase();
    process.stdout.write(this.linksText());
    process.stdout.write(
      `${this.out}: ${counts.rendered} rendered, ${counts.copied} copied, ${counts.failed} failed\n`,
    );
    const lacksPdf = this.makesPdf && counts.pdfs + counts.failed === 0;
    if (lacksPdf) process.stderr.write(NO_PDF);
    return counts.failed === 0 && !lacksPdf ? 0 : 1;
  }

  private async attempt(name: string, work: (record: RequestRecord) => Promise<void>): Promise<boolean> {
    const record = new RequestRecord();
    const error = await work(record).catch((thrown: unknown) => thrown);
    this.bar.print(this.site.diagnostics(record, error));
    if (error === undefined) return true;
    this.counts.failed++;
    this.bar.print(`FAIL  /${name}\n`);
    return false;
  }

  private async buildFile(file: SiteFile, record: RequestRecord): Promise<void> {
    await replaceFile(join(this.out, file.name), createReadStream(file.path));
    this.counts.copied++;
    const result = (await isXmlFile(file)) ? await this.site.render(file, record) : undefined;
    this.built.set(file.name, { name: file.name });
    if (result === undefined) return;

    const bytes = await bytesOf(result);
    const isFormattedLater = this.makesPdf && isFo(readProlog({ uri: 'result:', bytes }).rootElement);
    if (!isFormattedLater) await this.addResult(file, result.type!, bytes);
  }

  /** A document may have both a page and, by its stylesheet for print, a PDF. */
  private async buildPdf(file: SiteFile, record: RequestRecord): Promise<void> {
    const hasPdf = this.built.get(file.name)!.charset === PDF_TYPE.encoding;
    const result = !hasPdf && (await isXmlFile(file)) ? await this.site.renderPdf(file, record) : undefined;
    if (result !== undefined) await this.addResult(file, result.type!, await bytesOf(result));
  }

  /** Links to the file lead to its first result. */
  private async addResult(file: SiteFile, type: ResultType, bytes: Uint8Array): Promise<void> {
    const name = this.names.claim(file.name, extensionOf(type.mediaType, bytes));
    await replaceFile(join(this.out, name), bytes);
    this.counts.rendered++;
    if (isPdf(type)) this.counts.pdfs++;
    if (this.built.get(file.name)!.name !== file.name) return;
    this.built.set(file.name, { name, charset: type.encoding });
    this.pages.addResult(file.name, name);
  }

  /** Static hosts answer a folder's URL with its index.html, and seldom know the other names that `serve` does. */
  private async leadToIndexes(indexFiles: string[]): Promise<void> {
    const led = new Set<string>();
    for (const indexFile of indexFiles) {
      for (const [source, { name }] of this.built) {
        if (posix.basename(source) !== indexFile) continue;
        const index = posix.join(posix.dirname(source), 'index.html');
        if (this.names.has(index) || led.has(index)) continue;
        led.add(index);
        await this.pages.addRedirect(index, name);
      }
    }
  }

  private linksText(): string {
    const count = this.pages.linksToDocuments;
    if (count === 0) return '';
    const lead = count === 1 ? '1 link leads' : `${count} links lead`;
    return this.rewritesLinks
      ? `${lead} to rendered pages instead of XML.\n`
      : `${lead} to raw XML that has a rendered page. Add --rewrite-links to mend that.\n`;
  }
}

/** Gives the exit code. */
export function buildSite({ out, rewriteLinks = false, format, ...flags }: BuildFlags): Promise<number> {
  return withSite(flags, (site, settings) =>
    new Build(site, out, rewriteLinks, format === 'pdf').run(settings),
  );
}
