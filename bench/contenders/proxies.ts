// Reverse proxies, and the upstream that they all ask.

import { join } from 'node:path';
import { projectRoot } from '../../test/support/processes.js';
import type { PeerName } from '../options.js';
import { outputOf } from '../processes.js';
import { type Case, site, urlPathOf } from '../site.js';
import { BASELINE, OURS } from './contender.js';
import { BUSY_URL } from './load.js';
import { nginxCommand, Server } from './servers.js';

/** Serves the site's files as they are. */
export class FileOrigin extends Server {
  readonly name = 'the upstream';
  readonly warming = { first: 0, each: 0 };
  readonly missing = outputOf('nginx', '-v') === undefined ? 'nginx' : undefined;

  /** Gives its origin. */
  async prepare(): Promise<string> {
    const location = `root "${site}"; default_type application/octet-stream; sendfile on;`;
    if (!this.program?.isRunning) await this.start((port) => nginxCommand('origin', port, { location }));
    return this.origin;
  }
}

abstract class Proxy extends Server {
  constructor(private readonly upstream: FileOrigin) {
    super(BUSY_URL);
  }

  protected abstract command(port: number, upstream: string): string[];

  async prepare({ source }: Case): Promise<string> {
    const upstream = await this.upstream.prepare();
    if (!this.program?.isRunning) await this.start((port) => this.command(port, upstream));
    return this.origin + urlPathOf(source);
  }
}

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
    const serve = [process.execPath, join(this.baseline ?? projectRoot, 'dist/cli/main.js'), 'serve'];
    return [...serve, '--upstream', upstream, '--port', `${port}`, '--workers', '1', '--log-level', 'error'];
  }
}

export class NginxProxy extends Proxy {
  readonly name = 'nginx';
  readonly peer: PeerName = 'nginx';
  readonly warming = { first: 0, each: 0.05 };

  protected command(port: number, upstream: string): string[] {
    return nginxCommand('proxy', port, {
      http: `upstream origin { server ${new URL(upstream).host}; keepalive 32; keepalive_requests 100000000; }`,
      location: `
        proxy_pass http://origin;
        proxy_http_version 1.1;
        proxy_set_header Connection "";
        proxy_buffering off;
        proxy_buffer_size 64k;
        proxy_buffers 8 64k;`,
    });
  }
}
