import type { Settings } from '../config/settings.js';
import { loadComponents } from '../config/tables.js';
import { Site } from '../resources/gates/site.js';
import { PostedStylesheets } from '../transform/posted-stylesheets.js';
import type { RestartCause } from '../transform/request.js';
import type { ScenarioSet } from '../transform/scenarios/scenario.js';
import { Transformer } from '../transform/transformer.js';
import { buildDigest } from './build-digest.js';
import { Metrics } from './operations/metrics.js';
import { type Log, Service } from './service.js';
import { withoutQueries } from './without-queries.js';

async function scenariosOf({ scenarios, repository }: Settings): Promise<ScenarioSet | undefined> {
  if (scenarios.length === 0) return undefined;
  return (await import('../config/scenario-file.js')).loadScenarios(scenarios, repository);
}

/** Makes the parts that the settings ask for. Throws a ConfigError if a file that they name is at fault. */
export async function createService(settings: Settings, log: Log): Promise<Service> {
  const { site: siteSettings, transform, media } = await loadComponents(settings);
  const scenarioSet = await scenariosOf(settings);
  const metrics = settings.metrics ? new Metrics() : undefined;
  const site = new Site(siteSettings);
  const onWorkerRestart = (cause: RestartCause): void => {
    metrics?.countRestart(cause);
    log.warn({ cause }, 'A worker was replaced');
  };
  const transformer = new Transformer(
    site,
    { ...transform, buildDigest: buildDigest() },
    {
      onWarning: ({ message, ...place }) =>
        log.warn({ ...place, file: withoutQueries(place.file) }, withoutQueries(message)),
      onWorkerRestart,
    },
  );
  const limits = {
    maxBytes: settings.limits.postedStylesheet,
    compileTimeout: settings.timeouts.postedCompile,
  };
  const posted = settings.allowPostedStylesheets
    ? new PostedStylesheets(transform, limits, transformer.warden, onWorkerRestart)
    : undefined;
  const scenarios =
    scenarioSet &&
    new (await import('../transform/scenarios/checker.js')).ScenarioChecker(
      scenarioSet,
      transformer.machinery,
    );
  const service = new Service({
    settings,
    log,
    site,
    transformer,
    posted,
    scenarios,
    metrics,
    routes: transform.routes,
    media,
  });
  void service.preload();
  return service;
}
