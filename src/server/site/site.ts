// Every URL that is not the server's own: a route's source, then the root folder, then the upstream, and behind
// them all the stylesheets.

import type { Exchange } from '../exchange.js';
import type { Answer } from '../response/answer.js';
import { methodNotAllowed } from '../response/failure.js';
import { readPosted } from '../transform.js';
import { answerWithFile, findFile, sightingOf } from './files.js';
import { OwnUrl } from './own-url.js';
import { answerFromUpstream } from './proxy.js';
import { isWebSocket, tunnel } from './websocket.js';

/** Gives nothing if the site has nothing at `path`. */
export async function serveSite(exchange: Exchange, path: string): Promise<Answer | undefined> {
  const { site } = exchange.service;
  const { upstream } = site;
  if (upstream && isWebSocket(exchange.request.raw)) return tunnel(exchange, upstream, path);
  const { isRead } = exchange;
  const ownUrl = new OwnUrl(exchange, path);

  const isPost = exchange.request.method === 'POST';
  if (ownUrl.routing.hasSource && (isRead || isPost)) {
    const page = await ownUrl.page(isPost ? await readPosted(exchange) : {}, false);
    if (page !== undefined || isPost) return page;
  }

  // Only the upstream can act on other methods, so they go there even for a path that the folder has.
  if (upstream && !isRead) return answerFromUpstream(ownUrl, upstream);
  const file = findFile(site, path, 'root');
  // The read of a plain file vouches for it, but not for the lack of one or for a folder's index.
  if (file?.sitePath !== path) exchange.grounds.add(sightingOf(site, path, file, exchange.startTime));
  if (upstream && !file) return answerFromUpstream(ownUrl, upstream);

  const found = file ?? findFile(site, path, 'stylesheets');
  if (!isRead && (found || ownUrl.routing.hasSource)) {
    throw methodNotAllowed(exchange, found ? 'GET, HEAD' : 'GET, HEAD, POST');
  }
  return found && answerWithFile(exchange, found);
}
