// What --dev adds. This folder is loaded only with that setting.

import type { IncomingHttpHeaders } from 'node:http';
import type { FastifyInstance } from 'fastify';
import type { Exchange } from '../exchange.js';
import { isNavigation } from '../request/navigation.js';
import { type Answer, holdsDocument } from '../response/answer.js';
import { errorPage } from '../response/error-page.js';
import { markup } from '../response/html.js';
import type { Problem } from '../response/problem.js';
import { reportPage } from '../response/report-page.js';
import type { Service } from '../service.js';
import type { Stack } from '../stack.js';
import { explainFailure, listFolder, listNotes } from './diagnosis.js';
import { LiveReload } from './live-reload.js';
import { Workbench } from './workbench.js';

const DEV_PATH = '/_dev';

export class DevTools {
  private readonly liveReload: LiveReload;
  private readonly workbench: Workbench;

  /** Adds the tools' routes to `app`, and their stage and error page to `stack`. */
  constructor(app: FastifyInstance, service: Service, stack: Stack) {
    const path = service.settings.prefix + DEV_PATH;
    app.addHook('onRequest', ({ method, headers }, _reply, done) => {
      if (method === 'GET' && isNavigation(headers)) askForPlainPage(headers);
      done();
    });
    this.liveReload = new LiveReload(app, path, service);
    this.workbench = new Workbench(app, path, service, this.liveReload);
    stack.stages.push((exchange, answer) => this.prepare(exchange, answer));
    stack.errorPage = (exchange, problem) => this.errorPage(exchange, problem);
  }

  /** Has a browser's page reload itself. A streamed page is gathered first, so that a late failure shows too. */
  private async prepare(exchange: Exchange, answer: Answer): Promise<Answer> {
    // A page carries the state of its files at the time of its own request.
    exchange.grounds.forfeit();
    if (exchange.handler === 'proxy') return answer;
    // A reload does not ask again for a style sheet that a configured lifetime still covers.
    if (exchange.handler === 'file') answer.headers['cache-control'] = 'no-cache';
    return isReloadable(exchange) && holdsDocument(answer) ? this.liveReload.addTo(answer, exchange) : answer;
  }

  private async errorPage(exchange: Exchange, problem: Problem): Promise<Buffer> {
    const details = [
      await explainFailure(exchange, problem),
      problem.code === 'not-found' && listFolder(exchange),
      listNotes(exchange.record),
      markup`<p><a href="${this.workbench.linkFor(exchange)}">Open the workbench</a></p>`,
      isReloadable(exchange) && this.liveReload.scriptFor(exchange),
    ];
    const validation = exchange.failure?.details.validation;
    if (validation !== undefined) return reportPage(validation, exchange.record?.source, details);
    return errorPage(problem, details);
  }
}

/** To reload the answer to a POST would post again. */
function isReloadable({ request, client }: Exchange): boolean {
  return request.method === 'GET' && client.isNavigating;
}

/** The script goes into uncompressed bytes, and a page that the browser has kept holds an outdated one. */
function askForPlainPage(headers: IncomingHttpHeaders): void {
  for (const name of ['accept-encoding', 'if-none-match', 'if-modified-since']) delete headers[name];
}
