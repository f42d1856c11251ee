// Starts the real server on a temporary site, and takes both away when the test ends.

import { once } from 'node:events';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import http from 'node:http';
import type { AddressInfo } from 'node:net';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { pino } from 'pino';
import { createServer } from '#dist/server/server.js';

/** What Chromium sends when it loads a page. */
export const BROWSER = {
  accept: 'text/html,application/xhtml+xml,application/xml;q=0.9,*/*;q=0.8',
  'sec-fetch-dest': 'document',
  'user-agent': 'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 Chrome/140.0.0.0 Safari/537.36',
};

/** Writes files, given by their relative paths, into a folder. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content as string | Uint8Array);
  }
}

/** A folder with these files. Its parent is the test's own too, so `../name` lies outside the site. */
export function makeSite(t, files = {}) {
  const parent = realpathSync(mkdtempSync(join(tmpdir(), 'applyxslt-')));
  t.teardown(() => rmSync(parent, { recursive: true, force: true }));
  const root = join(parent, 'site');
  mkdirSync(root);
  writeFiles(root, files);
  return root;
}

/**
 * Sends exactly the path and headers given, which fetch() would not, and leaves the body as it came. With a `body`,
 * the method is POST. It fails if the answer is cut short.
 */
export async function request(origin, path, { body, method, headers, agent = false }: RequestOptions = {}) {
  const options = { path, method: method ?? (body === undefined ? 'GET' : 'POST'), headers, agent };
  const sent = http.request(origin, options).end(body);
  const [response] = await once(sent, 'response');
  sent.on('error', () => {});
  const bytes = Buffer.concat(await response.toArray());
  return {
    status: response.statusCode,
    headers: response.headers,
    bytes,
    text: bytes.toString(),
    get json() {
      return JSON.parse(this.text);
    },
  };
}

interface RequestOptions {
  method?: string;
  headers?: http.OutgoingHttpHeaders;
  body?: string | Uint8Array;
  agent?: http.Agent | false;
}

/**
 * `settings` has the keys of the YAML file. If `files` holds `applyxslt.yaml`, that is the configuration.
 * `logs` gathers the lines of the log, as objects.
 */
export async function startServer(t, files = {}, settings = {}) {
  const root = makeSite(t, files);
  const logs = [];
  const log = pino({ level: 'info' }, { write: (line) => logs.push(JSON.parse(line)) });
  const config = 'applyxslt.yaml' in files ? join(root, 'applyxslt.yaml') : undefined;
  const options = { root, config, workers: 1, ...settings };
  const server = await createServer({ options, environment: process.env }, log);
  t.teardown(() => server.app.close());
  const url = await server.app.listen({ host: '127.0.0.1', port: 0 });
  return {
    ...server,
    url,
    root,
    logs,
    request: (path, options?: RequestOptions) => request(url, path, options),
    write: (changed) => writeFiles(root, changed),
  };
}

/** A plain HTTP server on loopback, to play an upstream or another origin. `requests` gathers what it was asked. */
export async function startOrigin(t, handler: http.RequestListener) {
  const requests: http.IncomingMessage[] = [];
  const server = http.createServer((incoming, response) => {
    requests.push(incoming);
    handler(incoming, response);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close().closeAllConnections());
  return { server, requests, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** Waits until `check` gives something truthy, and gives that. */
export async function until(check, seconds = 30) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const value = await check();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Still not true after ${seconds} s: ${check}`);
    await delay(20);
  }
}
