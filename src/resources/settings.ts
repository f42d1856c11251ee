import type { Catalogs } from './catalogs.js';

export const MIB = 1024 * 1024;

export const SHIPPED_STYLESHEETS = new URL('../../stylesheets/', import.meta.url);

/** A default size: `mebibytes`, or a share of the container's memory limit if that is less. */
export function withinMemoryLimit(mebibytes: number, share: number): number {
  return Math.min(mebibytes, Math.ceil(((process.constrainedMemory() || Infinity) * share) / MIB)) * MIB;
}

export const DEFAULT_WORKER_BYTES = withinMemoryLimit(1024, 1 / 4);

export interface SiteSettings {
  /** The folder that is read first. */
  root?: string;
  /** The http(s) URL that is asked for whatever `root` lacks. */
  upstream?: string;
  /** A folder that appears at /stylesheets/, in front of the shipped stylesheets. */
  stylesheets?: string;
  /** The names that may stand for a folder; the first that it has wins. */
  indexFiles: string[];
  /** Files that are never part of the site, such as the configuration. */
  hiddenFiles: string[];
  catalogs?: Catalogs;
  /** Other origins that may be read, such as `https://example.org`. */
  allowOrigins: string[];
  /** Whether the upstream may supply modules to the saxon engine, which can run JavaScript. */
  trustUpstream: boolean;
  /** Seconds for one read over HTTP, redirects and body included. */
  upstreamTimeout: number;
  /** The URL of a forward proxy for all outgoing HTTP, or `env` for the one that the environment names. */
  outboundProxy?: string;
  /** Connections to the upstream that may be open at once. By default, any number. */
  maxUpstreamConnections?: number;
  /** For one file or answer, after decompression. */
  maxDocumentBytes: number;
  /** For the bytes of files. */
  fileCacheBytes: number;
  /** For answers that HTTP lets a cache keep. */
  upstreamCacheBytes: number;
}

export const defaultSiteSettings: SiteSettings = {
  indexFiles: ['index.html', 'index.htm', 'index.xhtml', 'index.xml'],
  hiddenFiles: [],
  allowOrigins: [],
  trustUpstream: false,
  upstreamTimeout: 15,
  maxDocumentBytes: 256 * MIB,
  fileCacheBytes: withinMemoryLimit(128, 1 / 8),
  upstreamCacheBytes: withinMemoryLimit(32, 1 / 32),
};

export interface HttpSourceSettings {
  type: 'http';
  /** Each `{name}` in its path or query is replaced by that input, URL-encoded. */
  url: string;
  /** By default, JSON if the answer's Content-Type says so. */
  format?: 'xml' | 'json';
  headers?: Record<string, string>;
  /** Seconds for which a copy is used without asking again. */
  lifetime: number;
  /** Seconds past its lifetime for which the last good copy stands in for a failing origin. */
  staleIfError: number;
  /** Seconds. */
  timeout: number;
  maxBytes: number;
}

export const defaultHttpSource = { lifetime: 60, staleIfError: 86_400, timeout: 10, maxBytes: 16 * MIB };

export interface SqlSourceSettings {
  type: 'sql';
  /** The name of the environment variable that holds the connection string. */
  connectionEnv: string;
  /** One statement, with `$1`, `$2` and so on. */
  query: string;
  /** The names of the inputs that are bound to `$1`, `$2` and so on. An absent input is NULL. */
  inputs: string[];
  /** Seconds. */
  timeout: number;
  maxRows: number;
  /** For the rows as XML. */
  maxBytes?: number;
}

export const defaultSqlSource = {
  connectionEnv: 'DATABASE_URL',
  inputs: [] as string[],
  timeout: 5,
  maxRows: 10_000,
};

export type NamedSourceSettings = HttpSourceSettings | SqlSourceSettings;
