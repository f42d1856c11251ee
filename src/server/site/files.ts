// The files of the site's folders.

import { readdirSync } from 'node:fs';
import { send } from '@fastify/send';
import { ApplyXsltError } from '../../errors.js';
import type { FoundFile } from '../../resources/disk/folder.js';
import { Sighting } from '../../resources/freshness.js';
import { STYLESHEETS_PATH } from '../../resources/gates/site-reader.js';
import type { Site } from '../../resources/gates/site.js';
import type { Ground } from '../../resources/grounds.js';
import { ALWAYS_REVALIDATE } from '../../resources/sharing.js';
import type { Exchange } from '../exchange.js';
import { isXmlType } from '../request/header-value.js';
import { mediaTypeOfFile } from '../request/media-type.js';
import { type Answer, discard, type Headers } from '../response/answer.js';
import { referenceTo } from '../transform.js';
import { OwnUrl } from './own-url.js';

const MAX_NAMED = 10;

/** The other text types can declare an encoding themselves, which a charset in the header would overrule. */
const UNDECLARED_TEXT = /^text\/(?!html|css|javascript|xml)/;

export interface SiteFile extends FoundFile {
  /** In the site, percent-encoded. For a directory, that of its index file. */
  sitePath: string;
  /** The request named a directory without its final slash. */
  needsSlash: boolean;
}

export function findFile(site: Site, path: string, layer: 'root' | 'stylesheets'): SiteFile | undefined {
  const found = site.findFile(path, layer);
  if (found === undefined) return undefined;
  if (found.stats.isFile()) return { ...found, sitePath: path, needsSlash: false };
  const index = site.findIndex(path, layer);
  return index && { ...index, needsSlash: !path.endsWith('/') };
}

/** Holds while the root has the same file at this path, or none. */
export function sightingOf(site: Site, path: string, file: SiteFile | undefined, seenAt: number): Ground {
  return new Sighting(() => findFile(site, path, 'root')?.sitePath, file?.sitePath, seenAt);
}

export async function answerWithFile(exchange: Exchange, file: SiteFile): Promise<Answer> {
  exchange.handler = 'file';
  // The upstream, or an earlier folder of stylesheets, may come to have this path.
  if (file.sitePath.startsWith(STYLESHEETS_PATH)) exchange.grounds.forfeit();
  // Relative references in the index file resolve against the directory only if its URL ends with a slash.
  if (file.needsSlash)
    return { status: 301, headers: { location: `${referenceTo(exchange.path)}/${exchange.search}` } };

  const mediaType = await mediaTypeOfFile(file.sitePath, file.path);
  if (!isXmlType(mediaType)) return original(exchange, file, mediaType);

  const ownUrl = new OwnUrl(exchange, file.sitePath);
  if (ownUrl.wantsPageFor(mediaType)) {
    const source = { kind: 'reference', reference: referenceTo(file.sitePath) } as const;
    const page = await ownUrl.page({ source }, exchange.service.settings.fallback === 'always');
    if (page !== undefined) return page;
  }
  const answer = await original(exchange, file, mediaType);
  ownUrl.markOriginal(answer.headers);
  return answer;
}

async function original(exchange: Exchange, file: SiteFile, mediaType: string): Promise<Answer> {
  const { request, service } = exchange;
  // The site has already judged the path, and the folder itself may lie beneath a dot directory.
  const options = { dotfiles: 'allow', cacheControl: false, contentType: false, index: false } as const;
  const {
    statusCode: status,
    headers: given,
    stream,
  } = await send(request.raw, encodeURIComponent(file.path), options);
  const headers: Headers = { 'cache-control': service.settings.cacheControl ?? ALWAYS_REVALIDATE };
  if (status < 300 || status === 304) {
    for (const [name, value] of Object.entries(given)) headers[name.toLowerCase()] = value;
    if (status < 300)
      headers['content-type'] = UNDECLARED_TEXT.test(mediaType) ? `${mediaType}; charset=utf-8` : mediaType;
    return { status, headers, body: stream };
  }
  discard(stream);
  if (status === 412) return { status, headers: {} };
  if (status === 416) return { status, headers: { 'content-range': given['Content-Range'] } };
  throw notFound(exchange, file.sitePath);
}

/** For an author only: the public names in the root's folder at `path`. That of a folder ends with a slash. */
export function namesInFolder({ service: { site, settings } }: Exchange, path: string): string[] {
  const folder = settings.dev ? site.findFile(path, 'root') : undefined;
  if (!folder?.stats.isDirectory()) return [];
  return readdirSync(folder.path)
    .sort()
    .flatMap((name) => {
      const found = site.findFile(`${path}/${encodeURIComponent(name)}`, 'root');
      if (found === undefined) return [];
      return found.stats.isFile() ? name : `${name}/`;
    });
}

/** `path` is in the site. */
export function notFound(exchange: Exchange, path: string): ApplyXsltError {
  const { indexFiles } = exchange.service.settings;
  const names = namesInFolder(exchange, path);
  const sentences = [`The site has nothing at ${exchange.path}.`];
  if ((path.endsWith('/') || names.length > 0) && indexFiles.length > 0)
    sentences.push(
      `A folder ${names.length > 0 ? '' : 'is not listed: it '}needs one of ${indexFiles.join(', ')}.`,
    );
  if (names.length > 0) {
    const more = names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '';
    sentences.push(`This one holds ${names.slice(0, MAX_NAMED).join(', ')}${more}.`);
  }
  return new ApplyXsltError('not-found', sentences.join(' '));
}
