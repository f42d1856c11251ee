// What all requests share.

import type { Socket } from 'node:net';
import proxyAddress from '@fastify/proxy-addr';
import type { FastifyBaseLogger } from 'fastify';
import { type MediaRule, mediumOf } from '../config/media.js';
import type { Settings } from '../config/settings.js';
import type { Site } from '../resources/gates/site.js';
import type { PostedStylesheets } from '../transform/posted-stylesheets.js';
import type { Route } from '../transform/routes.js';
import type { ScenarioChecker } from '../transform/scenarios/checker.js';
import type { Transformer } from '../transform/transformer.js';
import { memoize } from './memoize.js';
import type { Metrics } from './operations/metrics.js';
import { ByteBudget } from './request/gather.js';

export type Log = Pick<FastifyBaseLogger, 'level' | 'debug' | 'info' | 'warn' | 'error'>;

export interface ServiceParts {
  settings: Settings;
  log: Log;
  site: Site;
  transformer: Transformer;
  posted?: PostedStylesheets;
  scenarios?: ScenarioChecker;
  metrics?: Metrics;
  routes: Route[];
  media: MediaRule[];
}

export class Service {
  state: 'starting' | 'ready' | 'draining' = 'starting';
  readonly settings: Settings;
  readonly log: Log;
  readonly site: Site;
  readonly transformer: Transformer;
  /** Absent unless the settings allow them. */
  readonly posted?: PostedStylesheets;
  readonly scenarios?: ScenarioChecker;
  readonly metrics?: Metrics;
  /** For the bodies and upstream answers that are being read into memory. */
  readonly incomingBytes: ByteBudget;
  /** They never end by themselves, so a drain cannot wait for them. */
  readonly webSockets = new Set<Socket>();
  /** The request headers that say who is asking. */
  readonly credentialHeaders: readonly string[];
  readonly logsEveryRequest: boolean;
  readonly isTrustedProxy: (address: string) => boolean;
  routes: Route[];
  media!: MediaRule[];
  mediumOf!: (userAgent: string) => string;

  constructor({ settings, log, site, transformer, posted, scenarios, metrics, routes, media }: ServiceParts) {
    this.settings = settings;
    this.log = log;
    this.site = site;
    this.transformer = transformer;
    this.posted = posted;
    this.scenarios = scenarios;
    this.metrics = metrics;
    this.routes = routes;
    this.setMedia(media);
    this.credentialHeaders = [...new Set(settings.credentialHeaders.concat(settings.remoteUserHeader ?? []))];
    this.incomingBytes = new ByteBudget(settings.limits.queueBytes);
    this.logsEveryRequest = ['trace', 'debug', 'info'].includes(log.level);
    const trusts = proxyAddress.compile(settings.trustProxy);
    this.isTrustedProxy = memoize((address) => trusts(address, 0));
  }

  setMedia(rules: MediaRule[]): void {
    this.media = rules;
    this.mediumOf = memoize((userAgent) => mediumOf(rules, userAgent));
  }

  setRoutes(routes: Route[]): void {
    this.routes = routes;
    this.transformer.setRoutes(routes);
  }

  async close(): Promise<void> {
    this.state = 'draining';
    await Promise.all([this.transformer.close(), this.posted?.close(), this.site.close()]);
  }

  /** One broken stylesheet is no reason to withhold the rest of the site, so it does not block readiness. */
  async preload(): Promise<void> {
    const errors = (await Promise.all([this.transformer.preload(), this.scenarios?.preload() ?? []])).flat();
    if (this.state !== 'starting') return;
    for (const { code, details, message } of errors) this.log.error({ code, ...details }, message);
    this.state = 'ready';
  }
}
