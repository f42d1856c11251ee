import { createReadStream, mkdirSync, realpathSync } from 'node:fs';
import { join, posix, sep } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { mime } from '@fastify/send';
import { ConfigError } from '../../config/problems.js';
import { ApplyXsltError } from '../../errors.js';
import { Report } from '../../transform/request.js';
import { XHTML_NAMESPACE } from '../../xml/names.js';
import { readProlog } from '../../xml/prolog.js';
import { isXmlFile, type OfflineSite, type SiteFile, type SiteFlags, withSite } from './offline-site.js';
import { replaceFile } from './output.js';
import { ProgressBar } from './progress-bar.js';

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

  claim(source: string, extension: string): string {
    const name = `${source.slice(0, source.length - posix.extname(source).length)}.${extension}`;
    const holder = this.holders.get(name);
    if (holder !== undefined) {
      const mend = name === source ? 'Give its xsl:output another media-type.' : 'Rename one of them.';
      throw new ApplyXsltError('refused', `Its result, ${name}, clashes with ${holder}. ${mend}`, {
        file: `/${source}`,
      });
    }
    this.holders.set(name, `the result of ${source}`);
    return name;
  }
}

function prepareFolder(out: string, root: string): string {
  mkdirSync(out, { recursive: true });
  const folder = realpathSync.native(out);
  if (!join(realpathSync.native(root), sep).startsWith(join(folder, sep))) return folder;
  throw new ConfigError([
    { file: '--out', message: 'It must not be the site, or a folder that holds the site.' },
  ]);
}

async function build(site: OfflineSite, out: string): Promise<number> {
  const files = site.files(prepareFolder(out, site.root));
  const names = new Names(files);
  const bar = new ProgressBar(files.length);
  const counts = { rendered: 0, copied: 0, failed: 0 };

  async function buildFile(file: SiteFile, report: Report): Promise<void> {
    await replaceFile(join(out, file.name), createReadStream(file.path));
    counts.copied++;
    const result = (await isXmlFile(file)) ? await site.render(file, report) : undefined;
    if (result === undefined) return;
    const bytes = result.body instanceof Uint8Array ? result.body : await buffer(result.body!);
    await replaceFile(join(out, names.claim(file.name, extensionOf(result.type!.mediaType, bytes))), bytes);
    counts.rendered++;
  }

  await site.inParallel(files, async (file) => {
    const report = new Report();
    const error = await buildFile(file, report).catch((thrown: unknown) => thrown);
    bar.print(site.diagnostics(report, error));
    if (error !== undefined) {
      counts.failed++;
      bar.print(`FAIL  /${file.name}\n`);
    }
    bar.advance();
  });
  bar.erase();
  process.stdout.write(
    `${out}: ${counts.rendered} rendered, ${counts.copied} copied, ${counts.failed} failed\n`,
  );
  return counts.failed === 0 ? 0 : 1;
}

/** Gives the exit code. */
export function buildSite(flags: SiteFlags, out: string): Promise<number> {
  return withSite(flags, (site) => build(site, out));
}
