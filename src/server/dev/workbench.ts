// The workbench's routes. Its state is in its URL, so a reload or a bookmark repeats the run.

import { randomUUID } from 'node:crypto';
import type { FastifyInstance, FastifyReply } from 'fastify';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../../errors.js';
import type { Payload } from '../../resources/gate.js';
import { wrapperKindOf } from '../../wrappers/kind.js';
import { PDF_TYPE } from '../../xml/serialize/output.js';
import { Exchange } from '../exchange.js';
import { readMultipart } from '../request/body.js';
import type { Field } from '../request/fields.js';
import type { Answer } from '../response/answer.js';
import { HTML_TYPE } from '../response/html.js';
import { addPolicy } from '../response/page-safety.js';
import type { Service } from '../service.js';
import { referenceTo } from '../transform.js';
import { catalogueOf } from './catalogue.js';
import { explainFailure, readableText } from './diagnosis.js';
import type { LiveReload } from './live-reload.js';
import { Page } from './page.js';
import { Scratchpad } from './scratchpad.js';
import { type Choices, choicesOf, runTrial, scratchPathOf, targetOf, type Trial } from './trial.js';
import { workbenchPage } from './workbench-page.js';

const KEPT_PREVIEWS = 8;

type Preview = NonNullable<Trial['result']> & {
  /** It was made from what was pasted. */
  isForeign: boolean;
};

export class Workbench {
  /** Where the site's root is among the URLs. */
  private readonly mount: string;
  private readonly url: string;
  private readonly previews = new LRUCache<string, Preview>({ max: KEPT_PREVIEWS });
  private readonly pad: Scratchpad;

  constructor(
    app: FastifyInstance,
    path: string,
    private readonly service: Service,
    private readonly liveReload: LiveReload,
  ) {
    this.pad = new Scratchpad(service);
    app.addHook('onClose', () => this.pad.close());
    this.mount = app.prefix;
    this.url = `${app.prefix}${path}/`;
    app.get(path, (request, reply) => reply.redirect(this.url + searchOf(request.url)));
    app.get(`${path}/`, (_request, reply) => this.show(reply));
    app.post(`${path}/`, (_request, reply) => this.take(reply));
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

  /** Keeps what was pasted or uploaded, and leads to the URL of the run. */
  private async take(reply: FastifyReply): Promise<unknown> {
    const { headers, raw } = reply.request;
    if ((headers['sec-fetch-site'] ?? 'same-origin') !== 'same-origin')
      throw new ApplyXsltError('refused', 'Only the workbench itself may send its form.');

    const fields = await readMultipart(raw, this.service);
    const field = (wanted: string): Field | undefined => fields.find(({ name }) => name === wanted);
    const choices = choicesOf(
      new URLSearchParams(fields.map(({ name, bytes }): [string, string] => [name, bytes.toString()])),
    );
    choices.pasted = this.pad.keep(field('upload'), field('pasted'));
    choices.scratch = this.pad.keep(field('scratch'));
    const given = Object.entries(choices).filter(([, value]) => value !== '');
    return reply.redirect(`${this.url}?${new URLSearchParams(given)}`, 303);
  }

  /** For a text area. An upload is shown as the XML that it stood for. */
  private textOf(name: string, unpacked?: Payload): string {
    if (!this.pad.has(name)) return '';
    const payload = unpacked ?? this.pad.get(name);
    return wrapperKindOf(payload.bytes) === undefined ? readableText(payload) : '';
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
    const trial =
      choices.document || choices.pasted ? await runTrial(exchange, choices, this.pad) : undefined;
    const isForeign = Boolean(choices.pasted || choices.scratch);
    const texts = {
      pasted: this.textOf(choices.pasted, trial?.source),
      scratch: this.textOf(choices.scratch),
    };
    const entryPath = trial?.entry === 'transform' ? `${service.settings.prefix}/transform` : '';
    reply.type(HTML_TYPE).header('cache-control', 'no-store');
    return workbenchPage({
      catalogue,
      choices,
      trial,
      record: exchange.record,
      ownMedium: service.mediumOf(exchange.client.userAgent ?? ''),
      texts,
      mount: this.mount,
      liveUrl: isForeign || choices.engine ? undefined : this.mount + entryPath + target,
      previewUrl: trial?.result && this.keep({ ...trial.result, isForeign }, exchange.path),
      failure:
        trial?.problem &&
        (await explainFailure(
          exchange,
          trial.problem,
          new Map([
            [scratchPathOf(choices), texts.scratch],
            [undefined, texts.pasted],
          ]),
        )),
      script: this.liveReload.scriptFor(exchange),
    });
  }

  /** Gives the URL of the preview, for a result that a browser lays out. */
  private keep(result: Preview, path: string): string | undefined {
    const { bytes, contentType } = result;
    if (contentType !== PDF_TYPE.mediaType && !new Page(bytes, contentType).isRendered) return undefined;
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
    const answer: Answer = {
      status: 200,
      headers: { 'content-type': result.contentType },
      body: result.bytes,
    };
    if (result.isForeign && result.contentType !== PDF_TYPE.mediaType) {
      addPolicy(answer.headers, this.service.settings.composedContentSecurityPolicy);
      return reply.headers(answer.headers).send(answer.body);
    }
    const { headers, body } = await this.liveReload.addTo(answer, new Exchange(this.service, reply));
    return reply.headers(headers).send(body);
  }
}

function searchOf(url: string): string {
  return /\?.*/.exec(url)?.[0] ?? '';
}
