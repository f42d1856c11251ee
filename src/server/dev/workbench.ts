// The workbench's routes. Its whole state is in its URL, so a reload or a bookmark repeats the run.

import { randomUUID } from 'node:crypto';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { Exchange } from '../exchange.js';
import { HTML_TYPE } from '../response/html.js';
import type { Service } from '../service.js';
import { referenceTo } from '../transform.js';
import { catalogueOf } from './catalogue.js';
import { explainFailure } from './diagnosis.js';
import type { LiveReload } from './live-reload.js';
import { Page } from './page.js';
import { type Choices, choicesOf, runTrial, targetOf, type Trial } from './trial.js';
import { workbenchPage } from './workbench-page.js';

const KEPT_PREVIEWS = 8;

export class Workbench {
  /** Where the site's root is among the URLs. */
  private readonly mount: string;
  private readonly url: string;
  private readonly previews = new LRUCache<string, NonNullable<Trial['result']>>({ max: KEPT_PREVIEWS });

  constructor(
    app: FastifyInstance,
    path: string,
    private readonly service: Service,
    private readonly liveReload: LiveReload,
  ) {
    this.mount = app.prefix;
    this.url = `${app.prefix}${path}/`;
    app.get(path, (request, reply) => reply.redirect(this.url + searchOf(request.url)));
    app.get(`${path}/`, (_request, reply) => this.show(reply));
    app.get(`${path}/preview/*`, (_request, reply) => this.preview(reply));
  }

  /** Opens the workbench on the same run, if its source is in the site. */
  linkFor({ handler, path, record, parameters }: Exchange): string {
    if (record?.source === undefined) return this.url;
    const choices: Partial<Choices> = {
      document: handler === 'transform' ? record.source : path.slice(this.mount.length),
      entry: handler === 'transform' ? 'transform' : 'own-url',
      parameters: parameters.all
        .filter(([name]) => name !== 'URL')
        .map(([name, value]) => `${name}=${value}`)
        .join('\n'),
    };
    return `${this.url}?${new URLSearchParams(choices)}`;
  }

  private async show(reply: FastifyReply): Promise<Buffer> {
    const { service } = this;
    const { headers, url } = reply.request;
    // These headers are about this page, and must not reach the run whose result it shows.
    for (const name of ['accept-encoding', 'if-none-match']) delete headers[name];
    const catalogue = catalogueOf(service);
    const choices = choicesOf(new URLSearchParams(searchOf(url)));
    choices.document ||= catalogue.documents[0] ?? '';

    const target = targetOf(choices);
    const exchange = new Exchange(service, reply, target);
    const trial = choices.document === '' ? undefined : await runTrial(exchange, choices);
    const entryPath = trial?.entry === 'transform' ? `${service.settings.prefix}/transform` : '';
    reply.type(HTML_TYPE).header('cache-control', 'no-store');
    return workbenchPage({
      catalogue,
      choices,
      trial,
      record: exchange.record,
      ownMedium: service.mediumOf(exchange.client.userAgent ?? ''),
      liveUrl: this.mount + entryPath + target,
      previewUrl: trial?.result && this.keep(trial.result, exchange.path),
      failure: trial?.problem && (await explainFailure(exchange, trial.problem)),
      script: this.liveReload.scriptFor(exchange),
    });
  }

  /** Gives the URL of the preview, for a result that a browser lays out. */
  private keep(result: NonNullable<Trial['result']>, path: string): string | undefined {
    if (!new Page(result.bytes, result.contentType).isRendered) return undefined;
    const search = `?${randomUUID()}`;
    this.previews.set(search, result);
    return `${this.url}preview${path}${search}`;
  }

  /** A preview's URL ends with the document's path, so its relative links arrive here, and go on to the site. */
  private async preview(reply: FastifyReply): Promise<unknown> {
    const { url } = reply.request;
    const result = this.previews.get(searchOf(url));
    const target = referenceTo(url.slice(`${this.url}preview`.length));
    if (result === undefined) return reply.redirect(this.mount + target);
    const answer = { status: 200, headers: { 'content-type': result.contentType }, body: result.bytes };
    const { headers, body } = await this.liveReload.addTo(answer, new Exchange(this.service, reply));
    return reply.headers(headers).send(body);
  }
}

function searchOf(url: string): string {
  return /\?.*/.exec(url)?.[0] ?? '';
}
