// The second pass of `build`, once every result has its name: links between pages, and the script's element.

import { readFile } from 'node:fs/promises';
import { join, posix } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { sitePathOf } from '../../resources/disk/walk.js';
import { isInSite, SITE_ORIGIN } from '../../resources/gates/site-space.js';
import { withFirstScript } from '../../server/pages/first-script.js';
import { readProcessorScript } from '../../server/pages/processor-script.js';
import { markup } from '../../server/response/html.js';
import { decodePath } from '../../transform/path-pattern.js';
import { replaceFile } from './output.js';
import { PageLinks } from './page-links.js';

export interface BuiltFile {
  /** Below the output folder. */
  name: string;
  /** Known for a result. */
  charset?: string;
}

const PAGE = /\.(s?html?|xhtml|xht|svg)$/i;
const XML_PAGE = /\.(xhtml|xht|svg)$/i;

export const isPage = (name: string): boolean => PAGE.test(name);

export class BuiltPages {
  /** Links whose target is a document that has a rendered page. */
  linksToDocuments = 0;
  /** By the decoded path of each rendered document, the name of its result. */
  private readonly results = new Map<string, string>();
  private scriptName: string | undefined;

  constructor(
    private readonly out: string,
    private readonly rewritesLinks: boolean,
  ) {}

  addResult(source: string, result: string): void {
    this.results.set(decodePath(sitePathOf(source)), result);
  }

  /** Writes the script that defines XSLTProcessor, which each page then gets. */
  async addScript(): Promise<void> {
    const { bytes, digest } = readProcessorScript();
    // Some hosts hide names that start with an underscore.
    this.scriptName = `xsltprocessor-${digest}.js`;
    await replaceFile(join(this.out, this.scriptName), bytes);
  }

  /** Writes a page that leads on to its neighbour `target`. */
  addRedirect(name: string, target: string): Promise<void> {
    const url = encodeURIComponent(posix.basename(target));
    const page = markup`<!DOCTYPE html>\n<meta http-equiv="refresh" content="0;url=${url}">\n<a href="${url}">${url}</a>\n`;
    return replaceFile(join(this.out, name), Buffer.from(page.markup));
  }

  async finish({ name, charset }: BuiltFile): Promise<void> {
    const path = join(this.out, name);
    const original = await readFile(path);
    const isXml = XML_PAGE.test(name);
    let bytes =
      this.results.size === 0 ? original : this.followLinks(name, new PageLinks(original, isXml, charset));
    if (this.scriptName !== undefined) {
      // Relative, since a host may serve the site beneath any path.
      const url = '../'.repeat(name.split('/').length - 1) + this.scriptName;
      bytes = await buffer(withFirstScript([bytes], url, { isXml, charset }));
    }
    if (!bytes.equals(original)) await replaceFile(path, bytes);
  }

  private followLinks(name: string, page: PageLinks): Buffer {
    const ownUrl = SITE_ORIGIN + sitePathOf(name);
    const base = URL.parse(page.base ?? '', ownUrl)?.href ?? ownUrl;
    for (const { reference, replace } of page.links) {
      const url = URL.parse(reference, base);
      const result = url && isInSite(url.href) && this.results.get(decodePath(url.pathname));
      if (!result) continue;
      this.linksToDocuments++;
      // A result lies beside its document, so only the last segment changes.
      const [, folder, rest] = /^((?:[^?#]*[/\\])?)[^?#]*(.*)$/s.exec(reference.trim())!;
      if (this.rewritesLinks) replace(folder + encodeURIComponent(posix.basename(result)) + rest);
    }
    return page.bytes;
  }
}
