// The two parts of the configuration that can change while the server runs: media rules and routes.

import { fileURLToPath, pathToFileURL } from 'node:url';
import { ApplyXsltError } from '../errors.js';
import { fetchUrl } from '../resources/network/http.js';
import type { SiteSettings } from '../resources/settings.js';
import type { Route } from '../transform/routes.js';
import type { TransformSettings } from '../transform/settings.js';
import type { Resource } from '../xml/input.js';
import { siteSettings, transformSettings, upstreamTimeout } from './components.js';
import { type MediaRule, parseMediaProperties } from './media.js';
import { ConfigError } from './problems.js';
import type { Settings } from './settings.js';
import { decodeConfigText, readConfigFile } from './text-file.js';
import { parseHttpUrl } from './values.js';

const SHIPPED_MEDIA = fileURLToPath(new URL('../../config/media.properties', import.meta.url));

export async function loadMedia(settings: Settings): Promise<MediaRule[]> {
  const { file, bytes } = await readLocation(settings.mediaURL ?? SHIPPED_MEDIA, settings);
  return parseMediaProperties(decodeConfigText(bytes, file), file);
}

/** Those of the YAML file, then those of the rule file. */
export async function loadRoutes(settings: Settings): Promise<Route[]> {
  const routes = settings.routes.map(({ allowXslURL, allowSchemaURL, ...route }) => ({
    ...route,
    allowXslUrl: allowXslURL,
    allowSchemaUrl: allowSchemaURL,
  }));
  if (settings.rules === undefined) return routes;
  const { parseRuleFile } = await import('./rule-file.js');
  const resource = await readLocation(settings.rules, settings);
  return [...routes, ...parseRuleFile(resource, resource.file)];
}

export interface Components {
  site: SiteSettings;
  transform: TransformSettings;
  media: MediaRule[];
}

/** All that it takes to run a site. The faults of both tables are reported together. */
export async function loadComponents(settings: Settings): Promise<Components> {
  const [media, routes] = await Promise.allSettled([loadMedia(settings), loadRoutes(settings)]);
  if (media.status === 'fulfilled' && routes.status === 'fulfilled') {
    return {
      site: siteSettings(settings),
      transform: transformSettings(settings, routes.value),
      media: media.value,
    };
  }
  const errors = [media, routes].flatMap((outcome) =>
    outcome.status === 'rejected' ? [outcome.reason] : [],
  );
  throw (
    errors.find((error) => !(error instanceof ConfigError)) ??
    new ConfigError(errors.flatMap((e) => e.problems))
  );
}

async function readLocation(location: string, settings: Settings): Promise<Resource & { file: string }> {
  const url = parseHttpUrl(location);
  if (!url) return { file: location, uri: pathToFileURL(location).href, bytes: readConfigFile(location) };
  const file = url.origin + url.pathname;
  try {
    return {
      file,
      uri: file,
      ...(await fetchUrl(location, upstreamTimeout(settings), settings.outboundProxy)),
    };
  } catch (error) {
    if (!(error instanceof ApplyXsltError)) throw error;
    throw new ConfigError([{ message: `${error.message} Check the URL, or name a file.` }]);
  }
}
