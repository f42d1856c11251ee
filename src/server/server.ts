// The standalone server. Building it is apart from listening.

import { randomBytes } from 'node:crypto';
import { type IncomingMessage, METHODS } from 'node:http';
import Fastify, { type FastifyInstance } from 'fastify';
import { unknownVariables } from '../config/layers.js';
import { loadSettings, type SettingsSources } from '../config/settings.js';
import { ApplyXsltError } from '../errors.js';
import { answerConnectionError } from './connection-errors.js';
import { createService } from './create-service.js';
import { Exchange } from './exchange.js';
import { createLogger } from './logger.js';
import { drainerOf } from './operations/drain.js';
import { Reloader } from './operations/reload.js';
import { routes } from './routes.js';
import type { Log, Service } from './service.js';
import { acceptWebSockets, UpgradingMessage } from './site/websocket.js';
import { Stack } from './stack.js';

export interface Server {
  /** Closing it stops the workers, and cuts off whatever is under way. */
  app: FastifyInstance;
  service: Service;
  stack: Stack;
  reload(): Promise<void>;
  drain(): Promise<boolean>;
}

const TIMEOUT_CHECK_MILLISECONDS = 500;

/** Throws a ConfigError if the settings are at fault. */
export async function createServer(sources: SettingsSources, log?: Log): Promise<Server> {
  const settings = loadSettings(sources);
  const service = await createService(settings, log ?? (await createLogger(settings)));
  for (const name of unknownVariables(sources.environment ?? {}))
    service.log.warn(`${name} is not a setting`);
  const reloader = new Reloader(service, () => loadSettings(sources));
  const stack = new Stack(service);
  const app = createApp(service, stack);
  app.addHook('onClose', async () => {
    reloader.close();
    await service.close();
  });
  await app.register(routes, { service, stack, isEmbedded: false });
  return { app, service, stack, reload: () => reloader.reload(), drain: drainerOf(app, service) };
}

function createApp(service: Service, stack: Stack): FastifyInstance {
  const { timeouts, limits, upstream } = service.settings;
  const headersTimeout = Math.ceil(timeouts.headers * 1000);
  const requestTimeout = Math.ceil(timeouts.body * 1000);
  // Fastify gets no logger, since it would make a child of it for each request. Exchange writes the line.
  const app = Fastify({
    http: {
      // Node wants the whole request's limit to be the longer one.
      headersTimeout: Math.min(headersTimeout, requestTimeout),
      requestTimeout,
      connectionsCheckingInterval: TIMEOUT_CHECK_MILLISECONDS,
      maxHeaderSize: limits.headers,
      IncomingMessage: upstream === undefined ? undefined : UpgradingMessage,
    },
    requestTimeout,
    keepAliveTimeout: Math.ceil(timeouts.keepAlive * 1000),
    forceCloseConnections: true,
    genReqId: requestIds(),
    rewriteUrl: routableUrl,
    // Exchange parses the query, in order and in any encoding.
    routerOptions: { querystringParser: () => ({}) },
    clientErrorHandler: (error, socket) => answerConnectionError(error, socket, service),
    frameworkErrors: (_error, _request, reply) =>
      stack.fail(new Exchange(service, reply), new ApplyXsltError('bad-request', 'The URL cannot be read.')),
  });
  // By default Node drops those after the 2,000th, such as a proxy's X-Forwarded-For. Their size is limited anyway.
  app.server.maxHeadersCount = 0;
  // Declared as having no body, so that Fastify leaves every body, however labelled, to the handlers.
  for (const method of METHODS) {
    if (method !== 'CONNECT') app.addHttpMethod(method, { overrideExisting: true });
  }
  if (upstream !== undefined) acceptWebSockets(app, service.webSockets);
  return app;
}

/** A balancer's id is kept, so that one search finds a request in both logs. */
function requestIds(): (request: IncomingMessage) => string {
  const replica = randomBytes(3).toString('hex');
  let count = 0;
  return ({ headers: { 'x-request-id': given } }) =>
    typeof given === 'string' && /^[\w.=-]{1,64}$/.test(given) ? given : `${replica}-${++count}`;
}

/** The router refuses escapes that are not UTF-8, but older sites have Latin-1 in their paths. */
function routableUrl({ url = '/' }: IncomingMessage): string {
  if (!url.includes('%')) return url;
  try {
    decodeURI(url.split('?', 1)[0]);
    return url;
  } catch {
    return url.replaceAll('%', '%25');
  }
}
