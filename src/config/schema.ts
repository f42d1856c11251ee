// Every setting, with its default. docs/configuration.md explains each.

import { z } from 'zod';
import { defaultSiteSettings as site, MIB } from '../resources/settings.js';
import { defaultTransformSettings as transform } from '../transform/settings.js';
import { engine, output, parameters, pdfChoices, route, source, xsdVersion } from './route-schema.js';
import { section } from './section.js';
import * as value from './values.js';

const timeouts = section({
  upstream: value.timeLimit.optional(),
  select: value.timeLimit.default(transform.selectTimeout),
  compile: value.timeLimit.default(transform.compileTimeout),
  postedCompile: value.timeLimit.default(10),
  queue: value.timeLimit.default(transform.queueTimeout),
  headers: value.timeLimit.default(15),
  body: value.timeLimit.default(120),
  send: value.timeLimit.default(60),
  // Longer than a balancer's usual 60 s, so that it is the balancer that closes an idle connection.
  keepAlive: value.timeLimit.default(75),
  drainDelay: value.duration.default(0),
  drain: value.timeLimit.optional(),
});

const limits = section({
  body: value.size.default(transform.limits.maxBodyBytes),
  headers: value.size.default(32 * 1024),
  parameters: value.integer(1).default(1000),
  parameterBytes: value.size.default(MIB),
  postedStylesheet: value.size.default(4 * MIB),
  document: value.size.default(site.maxDocumentBytes),
  depth: value.integer(1).default(transform.limits.maxDepth),
  entityExpansion: value.size.default(transform.limits.maxEntityExpansion),
  output: value.size.default(transform.limits.maxOutputBytes),
  memory: value.size.default(transform.limits.maxMemoryBytes),
  totalMemory: value.size.optional(),
  queue: value.integer(0).default(transform.limits.maxQueue),
  queueBytes: value.size.default(transform.limits.maxQueueBytes),
  chain: value.integer(1).default(transform.limits.maxChain),
  selectLength: value.integer(1).default(transform.limits.maxSelectLength),
  findings: value.integer(1).default(transform.limits.maxFindings),
  pages: value.integer(1).default(transform.limits.maxPages),
  reads: value.integer(1).default(transform.limits.maxReads),
  upstreamConnections: value.integer(1).optional(),
});

const cache = section({
  enabled: value.boolean.default(transform.cache.enabled),
  stylesheets: value.size.default(transform.cache.stylesheetBytes),
  documents: value.size.default(transform.cache.documentBytes),
  results: value.size.default(transform.cache.resultBytes),
  files: value.size.default(site.fileCacheBytes),
  upstream: value.size.default(site.upstreamCacheBytes),
});

export const schema = section({
  version: value.matching(/^1$/, '1, the only format that this release reads').optional(),

  host: value.text.default('127.0.0.1'),
  port: value.integer(0, 65_535).default(8080),
  prefix: value.pathPrefix.default(''),
  workers: value.integer(1, 1024).optional(),
  logLevel: value.oneOf('trace', 'debug', 'info', 'warn', 'error', 'fatal', 'silent').default('info'),
  logFormat: value.oneOf('auto', 'json', 'pretty').default('auto'),
  dev: value.boolean.default(false),
  debug: value.boolean.default(false),

  root: value.text.optional(),
  upstream: value.baseUrl.optional(),
  stylesheets: value.text.optional(),
  indexFiles: value
    .commaList(value.matching(/^[^./\\][^/\\]*$/, 'the name of a file, such as index.html'))
    .default(site.indexFiles),
  allowOrigins: value.commaList(value.origin).default([]),
  trustUpstream: value.boolean.default(site.trustUpstream),
  preserveHost: value.boolean.default(false),
  outboundProxy: value.proxy.optional(),
  xsltProcessor: value.boolean.default(false),
  fallback: value.oneOf('upstream', 'always', 'never').default('upstream'),

  URL: value.reference.optional(),
  xslURL: value.reference.optional(),
  mediaURL: value.text.optional(),
  noConflictWarnings: value.boolean.default(!transform.conflictWarnings),
  stylesheetChoice: value.oneOf('first', 'last', 'cascade').optional(),
  engine: engine.optional(),
  xsdVersion: xsdVersion.optional(),
  parameters: parameters.default({}),
  staticParameters: parameters.default({}),
  assertions: value.boolean.default(false),
  catalogs: value.commaList(value.text).optional(),
  extensions: value.text.optional(),
  output: output.default({}),
  pdf: section({
    fonts: value.commaList(value.text).default([]),
    ...pdfChoices,
    attachSource: value.boolean.default(false),
  }).prefault({}),
  allowXslURL: value.boolean.default(transform.allowXslUrl),
  allowSchemaURL: value.boolean.optional(),
  allowPostedStylesheets: value.boolean.default(false),
  allowSelect: value.boolean.default(transform.allowSelect),
  xinclude: value.boolean.default(false),
  preload: value.commaList(value.reference).default([]),
  routes: z.array(route).default([]),
  rules: value.text.optional(),
  scenarios: value.commaList(value.text).default([]),
  repository: value.commaList(value.text).default([]),
  uploadPage: value.boolean.default(false),
  sources: z.record(z.string(), source).default({}),

  cacheControl: value.headerValue.optional(),
  compression: value.boolean.default(true),
  serverTiming: value.boolean.default(true),
  postedContentSecurityPolicy: value.headerValue.default('sandbox'),
  composedContentSecurityPolicy: value.headerValue.default('sandbox allow-scripts allow-forms allow-popups'),

  trustProxy: value.commaList(value.addressRange).default([]),
  remoteUserHeader: value.headerName.optional(),
  lookUpHosts: value.boolean.default(false),
  credentialHeaders: value.commaList(value.headerName).default(['cookie', 'authorization']),
  exposeCredentials: value.boolean.default(false),
  token: value.matching(/^[!-~]+$/, 'ASCII text with no spaces').optional(),
  corsOrigins: value.commaList(value.originOrAny).default([]),
  rateLimit: section({
    requests: value.integer(1).optional(),
    window: value.timeLimit.default(60),
  }).prefault({}),
  metrics: value.boolean.default(true),

  timeout: value.timeLimit.default(transform.timeout),
  timeouts: timeouts.prefault({}),
  limits: limits.prefault({}),
  cache: cache.prefault({}),
  saxon: section({
    cacheDirectory: value.text.optional(),
    allowJavaScript: value.boolean.default(false),
  }).prefault({}),
});

/** The path of each setting, such as `['limits', 'body']`. */
export const settingPaths: string[][] = Object.entries(schema.shape).flatMap(([key, type]) => {
  const inner = 'unwrap' in type ? type.unwrap() : type;
  return inner instanceof z.ZodObject ? Object.keys(inner.shape).map((name) => [key, name]) : [[key]];
});
