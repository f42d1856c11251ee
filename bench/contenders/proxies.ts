// Reverse proxies, and the upstream that they all ask.

import { join } from 'node:path';
import { projectRoot } from '../../test/support/processes.js';
import type { PeerName } from '../options.js';
import { outputOf } from '../processes.js';
import { addFile, type Case, site, urlPathOf } from '../site.js';
import { BASELINE, OURS } from './contender.js';
import { BUSY_URL, type Traffic } from './load.js';
import { nginxCommand, Server } from './servers.js';

/** Serves the site's files as they are. */
export class FileOrigin extends Server {
  readonly name = 'the upstream';
  readonly warming = { first: 0, each: 0 };
  readonly missing = outputOf('nginx', '-v') === undefined ? 'nginx' : undefined;

  constructor(private readonly directives = 'default_type application/octet-stream;') {
    super(BUSY_URL);
  }

  /** Gives its origin. */
  async prepare(): Promise<string> {
    const location = `root "${site}"; sendfile on; ${this.directives}`;
    if (!this.program?.isRunning) await this.start((port) => nginxCommand('origin', port, { location }));
    return this.origin;
  }
}

abstract class Proxy extends Server {
  constructor(
    private readonly upstream: FileOrigin,
    traffic: Traffic = BUSY_URL,
  ) {
    super(traffic);
  }

  protected abstract command(port: number, upstream: string): string[];

  async prepare({ source }: Case): Promise<string> {
    const upstream = await this.upstream.prepare();
    if (!this.program?.isRunning) await this.start((port) => this.command(port, upstream));
    return this.origin + urlPathOf(source);
  }
}

function ourCommand(checkout: string, port: number, upstream: string, logLevel: string): string[] {
  const serve = [process.execPath, join(checkout, 'dist/cli/main.js'), 'serve'];
  return [...serve, '--upstream', upstream, '--port', `${port}`, '--workers', '1', '--log-level', logLevel];
}

const nginxUpstream = (url: string): string =>
  `upstream origin { server ${new URL(url).host}; keepalive 32; keepalive_requests 100000000; }`;

const NGINX_PASS = 'proxy_pass http://origin; proxy_http_version 1.1; proxy_set_header Connection "";';

export class OurProxy extends Proxy {
  readonly name: string;
  readonly peer?: PeerName;
  readonly warming = { first: 0, each: 3 };

  /** With `baseline`, it runs that checkout. */
  constructor(
    upstream: FileOrigin,
    private readonly baseline?: string,
  ) {
    super(upstream);
    this.name = baseline === undefined ? OURS : BASELINE;
    this.peer = baseline === undefined ? undefined : 'baseline';
  }

  protected command(port: number, upstream: string): string[] {
    return ourCommand(this.baseline ?? projectRoot, port, upstream, 'error');
  }
}

export class NginxProxy extends Proxy {
  readonly name = 'nginx';
  readonly peer: PeerName = 'nginx';
  readonly warming = { first: 0, each: 0.05 };

  protected command(port: number, upstream: string): string[] {
    return nginxCommand('proxy', port, {
      http: nginxUpstream(upstream),
      location: `${NGINX_PASS} proxy_buffering off; proxy_buffer_size 64k; proxy_buffers 8 64k;`,
    });
  }
}

/** Makes pages of the upstream's XML, and logs. */
export class OurPageProxy extends Proxy {
  readonly name = OURS;
  readonly warming = { first: 0, each: 6 };

  protected command(port: number, upstream: string): string[] {
    return ourCommand(projectRoot, port, upstream, 'info');
  }
}

/** Keeps the same pages in `proxy_cache`, and logs. Its upstream has them ready, beside their sources. */
export class NginxPageCache extends Proxy {
  readonly name = 'nginx';
  readonly peer: PeerName = 'nginx';
  readonly warming = { first: 0, each: 0.5 };

  constructor(
    upstream: FileOrigin,
    private readonly traffic: Traffic,
    private readonly ours: Server,
  ) {
    super(upstream, traffic);
  }

  override async prepare(benchCase: Case): Promise<string> {
    const page = `${urlPathOf(benchCase.source)}.html`;
    for (let number = 0; number < this.traffic.urls; number++)
      addFile(page.replace('/0/', `/${number}/`), this.ours.result);
    return `${await super.prepare(benchCase)}.html`;
  }

  protected command(port: number, upstream: string): string[] {
    return nginxCommand('page-cache', port, {
      http: `${nginxUpstream(upstream)} proxy_cache_path pages keys_zone=pages:10m;`,
      accessLog: 'access.log combined buffer=64k',
      location: `${NGINX_PASS} proxy_cache pages;`,
    });
  }
}
