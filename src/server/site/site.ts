// Every URL that is not the server's own: a route's source, then the root folder, then the upstream, and behind
// them all the stylesheets.

import type { Exchange } from '../exchange.js';
import { type Answer, sendAnswer } from '../response/answer.js';
import { methodNotAllowed } from '../response/problem.js';
import { readPosted } from '../transform.js';
import { answerWithFile, findFile } from './files.js';
import { OwnUrl } from './own-url.js';
import { answerFromUpstream } from './proxy.js';
import { isWebSocket } from './websocket.js';

/** Tells whether the site has anything at `path`. If not, nothing was sent. */
export async function serveSite(exchange: Exchange, path: string): Promise<boolean> {
  const { upstream, dev, recentAnswers } = exchange.service;
  if (upstream && isWebSocket(exchange.request.raw)) return upstream.tunnel(exchange, path).then(() => true);
  const answer = await answerFromSite(exchange, path);
  if (answer === undefined) return false;
  recentAnswers.offer(exchange, answer);
  await sendAnswer(exchange, dev ? await dev.prepare(exchange, answer) : answer);
  return true;
}

async function answerFromSite(exchange: Exchange, path: string): Promise<Answer | undefined> {
  const { site, upstream } = exchange.service;
  const { isRead } = exchange;
  const ownUrl = new OwnUrl(exchange, path);

  const isPost = exchange.request.method === 'POST';
  if (ownUrl.routing.hasSource && (isRead || isPost)) {
    const page = await ownUrl.page({ source: isPost ? await readPosted(exchange) : undefined }, false);
    if (page !== undefined || isPost) return page;
  }

  // Only the upstream can act on other methods, so they go there even for a path that the folder has.
  if (upstream && !isRead) return answerFromUpstream(ownUrl, upstream);
  const file = findFile(site, path, 'root');
  if (upstream && !file) return answerFromUpstream(ownUrl, upstream);

  const found = file ?? findFile(site, path, 'stylesheets');
  if (!isRead && (found || ownUrl.routing.hasSource)) {
    throw methodNotAllowed(exchange, found ? 'GET, HEAD' : 'GET, HEAD, POST');
  }
  return found && answerWithFile(exchange, found);
}
