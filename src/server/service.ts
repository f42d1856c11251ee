// What all requests share.

import type { Socket } from 'node:net';
import proxyAddress from '@fastify/proxy-addr';
import type { FastifyBaseLogger } from 'fastify';
import { type MediaRule, mediumOf } from '../config/media.js';
import type { Settings } from '../config/settings.js';
import { type Components, loadComponents } from '../config/tables.js';
import { Site } from '../resources/site.js';
import type { Route } from '../transform/routes.js';
import { Transformer } from '../transform/transformer.js';
import type { DevTools } from './dev/tools.js';
import { memoize } from './memoize.js';
import { Metrics } from './operations/metrics.js';
import { ByteBudget } from './request/gather.js';
import { RecentAnswers } from './response/recent-answers.js';
import type { Upstream } from './site/upstream.js';

export type Log = Pick<FastifyBaseLogger, 'level' | 'debug' | 'info' | 'warn' | 'error'>;

export class Service {
  state: 'starting' | 'ready' | 'draining' = 'starting';
  readonly site: Site;
  readonly transformer: Transformer;
  readonly metrics?: Metrics;
  /** For the bodies and upstream answers that are being read into memory. */
  readonly incomingBytes: ByteBudget;
  readonly recentAnswers = new RecentAnswers();
  /** They never end by themselves, so a drain cannot wait for them. */
  readonly webSockets = new Set<Socket>();
  readonly logsEveryRequest: boolean;
  readonly isTrustedProxy: (address: string) => boolean;
  /** Only with the setting `dev`, once the routes are mounted. */
  dev?: DevTools;
  routes: Route[];
  media!: MediaRule[];
  mediumOf!: (userAgent: string) => string;

  /** Throws a ConfigError if the media or rule file is at fault. */
  static async create(settings: Settings, log: Log): Promise<Service> {
    const components = await loadComponents(settings);
    // Undici takes a while to load, and a folder has no use for it.
    const proxy = settings.upstream === undefined ? undefined : await import('./site/upstream.js');
    const service = new Service(settings, log, components, proxy && new proxy.Upstream(settings));
    void service.preload();
    return service;
  }

  private constructor(
    readonly settings: Settings,
    readonly log: Log,
    { site, transform, media }: Components,
    readonly upstream?: Upstream,
  ) {
    this.routes = transform.routes;
    this.setMedia(media);
    this.metrics = settings.metrics ? new Metrics() : undefined;
    this.site = new Site(site);
    this.transformer = new Transformer(this.site, transform, {
      onWarning: ({ message, ...place }) => log.warn(place, message),
      onWorkerRestart: (cause) => {
        this.metrics?.countRestart(cause);
        log.warn({ cause }, 'A worker was replaced');
      },
    });
    this.incomingBytes = new ByteBudget(settings.limits.queueBytes);
    this.logsEveryRequest = ['trace', 'debug', 'info'].includes(log.level);
    const trusts = proxyAddress.compile(settings.trustProxy);
    this.isTrustedProxy = memoize((address) => trusts(address, 0));
  }

  setMedia(rules: MediaRule[]): void {
    this.media = rules;
    this.recentAnswers.clear();
    this.mediumOf = memoize((userAgent) => mediumOf(rules, userAgent));
  }

  setRoutes(routes: Route[]): void {
    this.routes = routes;
    this.recentAnswers.clear();
    this.transformer.setRoutes(routes);
  }

  async close(): Promise<void> {
    this.state = 'draining';
    await Promise.all([this.transformer.close(), this.site.close(), this.upstream?.close()]);
  }

  /** One broken stylesheet is no reason to withhold the rest of the site, so it does not block readiness. */
  private async preload(): Promise<void> {
    const errors = await this.transformer.preload();
    if (this.state !== 'starting') return;
    for (const { code, details, message } of errors) this.log.error({ code, ...details }, message);
    this.state = 'ready';
  }
}
