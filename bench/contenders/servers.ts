// HTTP servers on loopback, timed by their CPU or by their rate.

import { existsSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { freePort, projectRoot } from '../../test/support/processes.js';
import type { PeerName } from '../options.js';
import { outputOf, Program } from '../processes.js';
import { addFile, type Case, site, urlPathOf } from '../site.js';
import { type Contender, OURS } from './contender.js';
import { nodeCommand } from './engines.js';
import { requestsPerSecond, sendRequests, type Traffic } from './load.js';

const NGINX_MODULE = process.env.NGINX_XSLT_MODULE ?? '/usr/lib/nginx/modules/ngx_http_xslt_filter_module.so';
const START_SECONDS = 60;

export const PLAIN_HEADERS = { 'accept-encoding': 'identity' };

/** The server's CPU time under this traffic, or else the inverse of its rate at a busy URL. */
export type Measure = Traffic | 'rate';

export abstract class Server implements Contender {
  abstract readonly name: string;
  abstract readonly warming: Contender['warming'];
  program?: Program;
  /** The current case's. */
  url = '';
  result = Buffer.alloc(0);
  /** The share of its CPU time that the main thread had in the last batch. */
  mainThreadShare = NaN;
  protected origin = '';
  /** Of the result as it is sent, perhaps compressed. */
  private sentBytes = 0;
  /** From the last batch. It sets the number of requests in the next. */
  private secondsEach = 0;

  constructor(private readonly measure: Measure) {}

  protected get headers(): Record<string, string> {
    return { ...PLAIN_HEADERS, ...(this.measure !== 'rate' && this.measure.headers) };
  }

  /** Gets ready to serve the case, and gives its URL. */
  abstract prepare(benchCase: Case): Promise<string>;

  async load(benchCase: Case): Promise<Buffer> {
    this.url = await this.prepare(benchCase);
    await this.fetchResult();
    const start = performance.now();
    await this.fetchResult();
    this.secondsEach = (performance.now() - start) / 1000;
    return this.result;
  }

  async time(seconds: number): Promise<number> {
    const { measure } = this;
    if (measure === 'rate') return 1 / (await requestsPerSecond(this.url, seconds));
    let [count, used] = [0, 0];
    // A server that is still warming ends its batch early, and gets another.
    while (used < seconds * 0.8) {
      const batch = Math.max(measure.urls, Math.ceil((seconds - used) / this.secondsEach));
      const { all: cpu, main } = await this.program!.threadsDuring(() =>
        sendRequests(this.url, batch, this.sentBytes, measure),
      );
      this.mainThreadShare = main / cpu;
      this.secondsEach = cpu / batch;
      count += batch;
      used += cpu;
    }
    return used / count;
  }

  async stop(): Promise<void> {
    await this.program?.stop();
  }

  protected async start(
    command: (port: number) => string[],
    variables?: Record<string, string>,
  ): Promise<void> {
    await this.stop();
    const port = await freePort();
    const program = (this.program = new Program(command(port), variables));
    program.child.stdout.resume();
    this.origin = `http://127.0.0.1:${port}`;
    const deadline = Date.now() + START_SECONDS * 1000;
    while (!(await fetch(`${this.origin}/healthz`, { method: 'HEAD' }).catch(() => undefined))) {
      if (!program.isRunning || Date.now() > deadline) throw program.failure();
      await delay(20);
    }
  }

  private async fetchResult(): Promise<void> {
    const response = await fetch(this.url, { headers: this.headers });
    this.result = Buffer.from(await response.arrayBuffer());
    this.sentBytes = Number(response.headers.get('content-length') ?? this.result.length);
    if (!response.ok) throw new Error(`status ${response.status}: ${this.result.subarray(0, 200)}`);
  }
}

export class OurServer extends Server {
  readonly name = OURS;
  readonly warming = { first: 6, each: 0.5 };

  constructor(
    measure: Measure,
    private readonly flags: string[],
    private readonly variables?: Record<string, string>,
  ) {
    super(measure);
  }

  async prepare({ source, stylesheet }: Case): Promise<string> {
    if (!this.program?.isRunning) {
      const serve = [process.execPath, join(projectRoot, 'dist/cli/main.js'), 'serve', site];
      const flags = ['--workers', '1', '--log-level', 'error', ...this.flags];
      await this.start((port) => [...serve, '--port', `${port}`, ...flags], this.variables);
    }
    return `${this.origin}/transform${urlPathOf(source)}?xslURL=${urlPathOf(stylesheet)}`;
  }
}

/** They go at the top, into `http`, and into the one location. */
interface NginxDirectives {
  main?: string;
  http?: string;
  accessLog?: string;
  location: string;
}

/** `folder` is its own, in the site. */
export function nginxCommand(
  folder: string,
  port: number,
  { main = '', http = '', accessLog = 'off', location }: NginxDirectives,
): string[] {
  const scratch = ['client_body', 'proxy', 'fastcgi', 'scgi', 'uwsgi'];
  const configuration = `
    ${main}
    daemon off;
    master_process off;
    pid nginx.pid;
    events {}
    http {
      ${scratch.map((name) => `${name}_temp_path ${name};`).join(' ')}
      access_log ${accessLog};
      log_not_found off;
      keepalive_requests 100000000;
      open_file_cache max=4096;
      default_type text/xml;
      ${http}
      server {
        listen 127.0.0.1:${port};
        location / { ${location} }
      }
    }`;
  return [
    'nginx',
    '-e',
    'stderr',
    '-p',
    join(site, folder),
    '-c',
    addFile(`${folder}/nginx.conf`, configuration),
  ];
}

export class Nginx extends Server {
  readonly name = 'nginx';
  readonly peer: PeerName = 'nginx';
  readonly warming = { first: 0, each: 0.05 };
  readonly missing = outputOf('nginx', '-v') && existsSync(NGINX_MODULE) ? undefined : "nginx's XSLT filter";

  /** nginx compiles stylesheets as it starts, so one that it refuses must not share a start with the others. */
  async prepare({ source, stylesheet }: Case): Promise<string> {
    const location = `root "${site}"; xslt_stylesheet "${stylesheet}";`;
    await this.start((port) =>
      nginxCommand('nginx', port, { main: `load_module "${NGINX_MODULE}";`, location }),
    );
    return this.origin + urlPathOf(source);
  }
}

/** Serves each case at its source's own URL, so the source must name its stylesheet. */
export class OurSite extends OurServer {
  override async prepare(benchCase: Case): Promise<string> {
    await super.prepare(benchCase);
    return this.origin + urlPathOf(benchCase.source);
  }
}

/** Sends the bytes that our server last gave, at any URL. */
export class BareFastify extends Server {
  readonly name: string;
  readonly peer: PeerName = 'fastify';
  readonly warming = { first: 0, each: 2 };

  constructor(
    measure: Measure,
    private readonly ours: Server,
    private readonly logging: 'none' | 'usual' | 'lean' = 'none',
  ) {
    super(measure);
    this.name = logging === 'lean' ? 'lean Fastify' : 'Fastify';
  }

  async prepare(): Promise<string> {
    const { result, url } = this.ours;
    const isZipped = this.headers['accept-encoding'] === 'gzip';
    const file = isZipped ? addFile('body.gz', gzipSync(result)) : addFile('body', result);
    await this.start((port) => [...nodeCommand('fastify.ts'), `${port}`, file, this.logging]);
    const { pathname, search } = new URL(url);
    return this.origin + pathname + search;
  }
}
