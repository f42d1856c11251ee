// Takes up edits to media.properties, the rule file and the routes while the server runs.

import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { configurationFiles } from '../../config/components.js';
import { ConfigError } from '../../config/problems.js';
import type { Settings } from '../../config/settings.js';
import { loadMedia, loadRoutes } from '../../config/tables.js';
import { parseHttpUrl } from '../../config/values.js';
import type { Service } from '../service.js';

/** Polling, because file events miss the swapped links of Kubernetes and most network mounts. */
const POLL_MILLISECONDS = 250;
const URL_REFRESH_MILLISECONDS = 60_000;

export class Reloader {
  private readonly timers: NodeJS.Timeout[] = [];
  private latest = Promise.resolve();

  /** `readSettings` reads the configuration afresh. */
  constructor(
    private readonly service: Service,
    private readonly readSettings: () => Settings,
  ) {
    const { settings } = service;
    const files = configurationFiles(settings);
    let loaded = fingerprint(files);
    let previous = loaded;
    const poll = (): void => {
      const now = fingerprint(files);
      // A file that is still being written is left until it has settled.
      if (now !== loaded && now === previous) {
        loaded = now;
        void this.reload();
      }
      previous = now;
    };
    if (files.length > 0) this.timers.push(setInterval(poll, POLL_MILLISECONDS).unref());
    if ([settings.mediaURL, settings.rules].some((location) => location && parseHttpUrl(location))) {
      this.timers.push(setInterval(() => this.reload(), URL_REFRESH_MILLISECONDS).unref());
    }
  }

  /** Never fails: what is broken is logged, and its last good version stays. */
  reload(): Promise<void> {
    const { service } = this;
    // Each reload waits for the one before it, so an older table never replaces a newer one.
    this.latest = this.latest.then(async () => {
      await this.update(
        'media',
        () => loadMedia(service.settings),
        (rules) => service.setMedia(rules),
      );
      await this.update(
        'routes',
        () => loadRoutes(this.withFreshRoutes()),
        (routes) => service.setRoutes(routes),
      );
    });
    return this.latest;
  }

  close(): void {
    this.timers.forEach(clearInterval);
  }

  private async update<Table>(
    name: 'media' | 'routes',
    load: () => Promise<Table>,
    apply: (table: Table) => void,
  ): Promise<void> {
    const { log, metrics } = this.service;
    try {
      const table = await load();
      if (isDeepStrictEqual(table, this.service[name])) return;
      apply(table);
      metrics?.countReload('applied');
      log.info(`Reloaded the ${name}`);
    } catch (error) {
      metrics?.countReload('refused');
      log.error(`Kept the last good ${name}: ${(error as Error).message}`);
    }
  }

  private withFreshRoutes(): Settings {
    const { settings, log } = this.service;
    const fresh = this.readSettings();
    const keys = Object.keys({ ...settings, ...fresh }) as (keyof Settings)[];
    const changed = keys.filter((key) => key !== 'routes' && !isDeepStrictEqual(settings[key], fresh[key]));
    if (changed.length > 0) log.warn(`A change to ${changed.join(', ')} takes effect at the next start`);

    const isNew = (name: string): boolean =>
      Object.hasOwn(fresh.sources, name) && !Object.hasOwn(settings.sources, name);
    const added = fresh.routes.find(({ source }) => source !== undefined && isNew(source))?.source;
    if (added !== undefined) {
      throw new ConfigError([
        { file: settings.config, message: `The source "${added}" is new. Restart to use it.` },
      ]);
    }
    return { ...settings, routes: fresh.routes };
  }
}

function fingerprint(files: string[]): string {
  const describe = (file: string): string => {
    try {
      const { ino, size, mtimeMs, ctimeMs } = statSync(file);
      return `${ino} ${size} ${mtimeMs} ${ctimeMs}`;
    } catch {
      return 'missing';
    }
  };
  return files.map(describe).join();
}
