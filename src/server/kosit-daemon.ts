// The HTTP interface of KoSIT's validator, so that its clients need only another address.

import { totalmem } from 'node:os';
import { unescape as unescapePath } from 'node:querystring';
import { ApplyXsltError } from '../errors.js';
import { RequestRecord } from '../transform/request.js';
import type { ScenarioChecker } from '../transform/scenarios/checker.js';
import type { Verdict } from '../transform/scenarios/scenario.js';
import { packageVersion } from '../version.js';
import { buildDigest } from './build-digest.js';
import type { Exchange } from './exchange.js';
import { readBytes } from './request/body.js';
import type { Answer } from './response/answer.js';
import { methodNotAllowed } from './response/failure.js';
import { markup } from './response/html.js';
import { addPolicy } from './response/page-safety.js';
import type { Handler } from './stack.js';

const STATUSES: Record<Verdict['status'], number> = { accepted: 200, rejected: 406, failed: 422 };

function xmlAnswer(status: number, body: Uint8Array): Answer {
  return { status, headers: { 'content-type': 'application/xml', 'cache-control': 'no-store' }, body };
}

/** As KoSIT's, it answers once the configuration is loaded. Its memory is that of the whole server, where KoSIT gives Java's heap. */
async function health({ service }: Exchange, checker: ScenarioChecker): Promise<Answer> {
  const isBroken = (await checker.preload()).some(({ code }) => code !== 'overloaded');
  const { heapTotal, heapUsed, rss } = process.memoryUsage();
  const { maxTotalBytes } = service.transformer.machinery.settings.limits;
  const document = markup`<?xml version="1.0" encoding="UTF-8"?>
<health xmlns="http://www.xoev.de/de/validator/framework/1/daemon">
  <status>${isBroken || service.state === 'draining' ? 'DOWN' : 'UP'}</status>
  <application><name>applyxslt</name><version>${packageVersion()}</version><build>${buildDigest()}</build></application>
  <memory>
    <freeMemory>${heapTotal - heapUsed}</freeMemory>
    <maxMemory>${Math.min(maxTotalBytes, totalmem())}</maxMemory>
    <totalMemory>${rss}</totalMemory>
  </memory>
</health>
`;
  return xmlAnswer(200, Buffer.from(document.markup));
}

async function check(exchange: Exchange, checker: ScenarioChecker, name: string): Promise<Answer> {
  const { request, service } = exchange;
  exchange.handler = 'scenarios';
  if (/^multipart/i.test(request.headers['content-type'] ?? ''))
    throw new ApplyXsltError('bad-request', 'Send the document itself as the body, and not a form.');
  const bytes = await readBytes(request.raw, service);
  if (bytes.length === 0)
    throw new ApplyXsltError('bad-request', 'The body is empty. Send the document in it.');

  exchange.record = new RequestRecord();
  const { status, report } = await checker.check({ bytes, name, signal: exchange }, exchange.record);
  const answer = xmlAnswer(STATUSES[status], report);
  // A report may embed XHTML that quotes the document.
  addPolicy(answer.headers, service.settings.postedContentSecurityPolicy);
  return answer;
}

/** Takes every POST beneath the setting `prefix` for which no route has a source, and leaves the rest to `site`. */
export function withKositDaemon(site: Handler, checker: ScenarioChecker): Handler {
  let unnamed = 0;
  return async (exchange, path) => {
    const { settings, transformer } = exchange.service;
    if (!`${path}/`.startsWith(`${settings.prefix}/`)) return site(exchange, path);
    const ownPath = path.slice(settings.prefix.length);
    if (ownPath === '/server/health') return health(exchange, checker);
    if (ownPath === '/server/config') return xmlAnswer(200, Buffer.from(checker.set.text));

    if (exchange.request.method === 'POST' && !transformer.routing(path, exchange.client).hasSource) {
      const name = unescapePath(ownPath.slice(ownPath.lastIndexOf('/') + 1));
      return check(exchange, checker, name || `supplied_instance_${++unnamed}`);
    }
    const answer = await site(exchange, path);
    if (answer === undefined && !exchange.isRead) throw methodNotAllowed(exchange, 'POST');
    return answer;
  };
}
