// The operator's settings, as the site and the transformer take them.

import { join } from 'node:path';
import { Catalogs } from '../resources/catalogs.js';
import type { SiteSettings } from '../resources/settings.js';
import { checkedExtensions, type ExtensionModule } from '../transform/extension-module.js';
import type { Route } from '../transform/routes.js';
import { defaultTransformSettings, type TransformSettings } from '../transform/settings.js';
import { loading } from './problems.js';
import type { Settings } from './settings.js';
import { parseHttpUrl } from './values.js';

/** The files that settings are read from. */
export function configurationFiles({ config, mediaURL, rules }: Settings): string[] {
  return [config, mediaURL, rules].filter(
    (file): file is string => file !== undefined && !parseHttpUrl(file),
  );
}

/** Hidden even when not in use, so that forgetting --config does not publish them. */
export function usualConfigFiles({ root }: Settings): string[] {
  return root === undefined ? [] : [join(root, 'applyxslt.yaml'), join(root, 'applyxslt.yml')];
}

export function upstreamTimeout({ timeouts, timeout }: Settings): number {
  return timeouts.upstream ?? timeout;
}

function catalogsOf({ catalogs, catalogVariable }: Settings): Catalogs | undefined {
  if (catalogs !== undefined) return loading(() => Catalogs.named(catalogs));
  return catalogVariable === undefined ? undefined : loading(() => Catalogs.listedIn(catalogVariable));
}

function extensionsOf({ extensions }: Settings): ExtensionModule | undefined {
  return extensions === undefined ? undefined : loading(() => checkedExtensions(extensions));
}

export function siteSettings(settings: Settings): SiteSettings {
  const { root, limits, cache } = settings;
  return {
    root,
    upstream: settings.upstream,
    stylesheets: settings.stylesheets,
    indexFiles: settings.indexFiles,
    hiddenFiles: [
      ...configurationFiles(settings),
      ...usualConfigFiles(settings),
      settings.extensions ?? [],
    ].flat(),
    catalogs: catalogsOf(settings),
    allowOrigins: settings.allowOrigins,
    trustUpstream: settings.trustUpstream,
    upstreamTimeout: upstreamTimeout(settings),
    outboundProxy: settings.outboundProxy,
    maxUpstreamConnections: limits.upstreamConnections,
    maxDocumentBytes: limits.document,
    fileCacheBytes: cache.files,
    upstreamCacheBytes: cache.upstream,
  };
}

export function transformSettings(settings: Settings, routes: Route[]): TransformSettings {
  const { timeouts, limits, cache } = settings;
  return {
    defaultSource: settings.URL,
    defaultStylesheet: settings.xslURL,
    stylesheetChoice: settings.stylesheetChoice,
    engine: settings.engine,
    xsdVersion: settings.xsdVersion,
    parameters: settings.parameters,
    staticParameters: settings.staticParameters,
    assertions: settings.assertions,
    extensions: extensionsOf(settings),
    output: settings.output,
    pdf: settings.pdf,
    allowXslUrl: settings.allowXslURL,
    allowSchemaUrl: settings.allowSchemaURL,
    allowSelect: settings.allowSelect,
    xinclude: settings.xinclude,
    conflictWarnings: !settings.noConflictWarnings,
    routes,
    sources: Object.fromEntries(
      Object.entries(settings.sources).map(([name, source]) => [
        name,
        { ...source, maxBytes: source.maxBytes ?? limits.document },
      ]),
    ),
    outboundProxy: settings.outboundProxy,
    preload: settings.preload,
    workers: settings.workers,
    timeout: settings.timeout,
    selectTimeout: timeouts.select,
    compileTimeout: timeouts.compile,
    queueTimeout: timeouts.queue,
    limits: {
      maxDepth: limits.depth,
      maxEntityExpansion: limits.entityExpansion,
      maxBodyBytes: limits.body,
      maxDocumentBytes: limits.document,
      maxOutputBytes: limits.output,
      maxMemoryBytes: limits.memory,
      maxTotalBytes: limits.totalMemory ?? defaultTransformSettings.limits.maxTotalBytes,
      maxQueue: limits.queue,
      maxQueueBytes: limits.queueBytes,
      maxChain: limits.chain,
      maxSelectLength: limits.selectLength,
      maxReads: limits.reads,
      maxPages: limits.pages,
      maxFindings: limits.findings,
    },
    cache: {
      // An author wants the messages and timings of a real run.
      enabled: cache.enabled && !settings.dev,
      stylesheetBytes: cache.stylesheets,
      documentBytes: cache.documents,
      resultBytes: cache.results,
    },
    saxon: settings.saxon,
  };
}
