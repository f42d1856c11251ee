import type { Settings } from '../config/settings.js';
import { loadComponents } from '../config/tables.js';
import { Site } from '../resources/site.js';
import { Transformer } from '../transform/transformer.js';
import { Metrics } from './operations/metrics.js';
import { type Log, Service } from './service.js';
import { withoutQueries } from './without-queries.js';

/** Makes the parts that the settings ask for. Throws a ConfigError if the media or rule file is at fault. */
export async function createService(settings: Settings, log: Log): Promise<Service> {
  const { site: siteSettings, transform, media } = await loadComponents(settings);
  const metrics = settings.metrics ? new Metrics() : undefined;
  const site = new Site(siteSettings);
  const transformer = new Transformer(site, transform, {
    onWarning: ({ message, ...place }) =>
      log.warn({ ...place, file: withoutQueries(place.file) }, withoutQueries(message)),
    onWorkerRestart: (cause) => {
      metrics?.countRestart(cause);
      log.warn({ cause }, 'A worker was replaced');
    },
  });
  const service = new Service({ settings, log, site, transformer, metrics, routes: transform.routes, media });
  void service.preload();
  return service;
}
