// The server's routes, as a Fastify plugin that keeps to itself: it can be mounted in another app, under a prefix.

import type {
  FastifyError,
  FastifyInstance,
  FastifyReply,
  FastifyRequest,
  RouteHandlerMethod,
} from 'fastify';
import { ApplyXsltError } from '../errors.js';
import { Exchange } from './exchange.js';
import { restrictAccess } from './operations/access.js';
import { METRICS_TYPE } from './operations/metrics.js';
import { describeApi } from './operations/openapi.js';
import type { Service } from './service.js';
import { notFound } from './site/files.js';
import { serveSite } from './site/site.js';
import type { Handler, Stack } from './stack.js';
import { serveTransform } from './transform.js';

export interface RoutesOptions {
  service: Service;
  stack: Stack;
  /** Inside another app, what the site lacks is left to that app, and so are the probes at its top level. */
  isEmbedded: boolean;
}

const OWN_ROUTES = Symbol('applyxslt routes');

/** Whether `context` is the one that holds the routes below, whose answers need no further transformation. */
export function isOwnRoute(context: FastifyInstance): boolean {
  return context.hasDecorator(OWN_ROUTES);
}

export async function routes(app: FastifyInstance, options: RoutesOptions): Promise<void> {
  const { service, stack, isEmbedded } = options;
  const { prefix, upstream, corsOrigins } = service.settings;
  const hasOperations = !isEmbedded || app.prefix + prefix !== '';
  if (hasOperations) addProbes(app, service);

  await app.register(async (guarded) => {
    guarded.decorate(OWN_ROUTES, true);
    // Bodies are read, or passed on, by the handlers.
    guarded.removeAllContentTypeParsers();
    guarded.addContentTypeParser('*', (_request, _body, done) => done(null));
    guarded.setErrorHandler((error: FastifyError, _request, reply) => {
      const cause =
        error.code === 'FST_ERR_CTP_INVALID_MEDIA_TYPE'
          ? new ApplyXsltError('body-unsupported', 'The Content-Type is not a media type.')
          : error;
      // What the hooks of the app around this one throw, such as a 401, is that app's to answer.
      if (isEmbedded && !(cause instanceof ApplyXsltError)) throw error;
      void stack.fail(new Exchange(service, reply), cause);
    });
    await restrictAccess(guarded, service);
    if (hasOperations) addDescriptions(guarded, options);
    if (service.settings.xsltProcessor)
      new (await import('./pages/xslt-processor.js')).XsltProcessorPages(guarded, service, stack);
    if (service.settings.dev) new (await import('./dev/tools.js')).DevTools(guarded, service, stack);

    const transformHandler = handlerFor(serveTransform, `${app.prefix}${prefix}/transform`, options);
    guarded.all(`${prefix}/transform`, transformHandler);
    guarded.all(`${prefix}/transform/*`, transformHandler);

    const site = await siteHandlerOf(service);
    const serve: Handler = async (exchange, path) => {
      const answer = await site(exchange, path || '/');
      if (answer !== undefined) return answer;
      if (!isEmbedded) throw notFound(exchange, path || '/');
      return void exchange.reply.callNotFound();
    };
    // An app's own CORS plugin has a route for every OPTIONS request, and a second one would stop its start.
    const takesOptions = !isEmbedded || upstream !== undefined || corsOrigins.length > 0;
    const method = app.supportedMethods.filter((name) => takesOptions || name !== 'OPTIONS');
    guarded.route({ method, url: '/*', handler: handlerFor(serve, app.prefix, options) });
  });
}

async function siteHandlerOf({ settings, scenarios }: Service): Promise<Handler> {
  let site: Handler = serveSite;
  if (scenarios !== undefined) site = (await import('./kosit-daemon.js')).withKositDaemon(site, scenarios);
  if (settings.uploadPage) site = (await import('./upload/handler.js')).withUploadPage(site);
  return site;
}

/** `serve` gets the path beneath `base`. */
function handlerFor(
  serve: Handler,
  base: string,
  { service, stack, isEmbedded }: RoutesOptions,
): RouteHandlerMethod {
  const depth = base.split('/').filter(Boolean).length;
  return (request: FastifyRequest, reply: FastifyReply) => {
    // The standalone app rewrites a URL only to get it past the router.
    const exchange = new Exchange(
      service,
      reply,
      isEmbedded ? request.url : request.originalUrl,
      reply.server.prefix,
    );
    void stack.serve(exchange, serve, afterSegments(exchange.path, depth));
  };
}

/** Counts segments, not characters, since the router also matches their percent-encoded forms. */
function afterSegments(path: string, count: number): string {
  let start = 0;
  for (let skipped = 0; skipped < count && start >= 0; skipped++) start = path.indexOf('/', start + 1);
  return start < 0 ? '' : path.slice(start);
}

/** An orchestrator has no token, and must not be rate-limited. */
function addProbes(app: FastifyInstance, service: Service): void {
  const { prefix } = service.settings;
  app.get(`${prefix}/healthz`, (_request, reply) => {
    reply.header('cache-control', 'no-store').send({ status: 'ok' });
  });
  app.get(`${prefix}/readyz`, (_request, reply) => {
    const { state } = service;
    reply
      .code(state === 'ready' ? 200 : 503)
      .header('cache-control', 'no-store')
      .send({ status: state });
  });
}

function addDescriptions(app: FastifyInstance, { service, stack }: RoutesOptions): void {
  const { settings, metrics, transformer } = service;
  app.get(`${settings.prefix}/openapi.json`, (_request, reply) => {
    reply.send(describeApi(service, app.prefix + settings.prefix));
  });
  if (metrics === undefined) return;
  app.get(`${settings.prefix}/metrics`, (_request, reply) => {
    const statistics = transformer.statistics();
    service.posted?.addTo(statistics);
    statistics.caches.results.hits += stack.readyAnswers.hits;
    reply.type(METRICS_TYPE).header('cache-control', 'no-store').send(metrics.render(statistics));
  });
}
