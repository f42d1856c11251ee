// Upstreams and clients for the tests of the proxy.

import { once } from 'node:events';
import http from 'node:http';
import net, { type AddressInfo } from 'node:net';
import { pipeline } from 'node:stream';
import { startOrigin, startServer } from './server.js';

export const NAVIGATING = { 'sec-fetch-dest': 'document' };

/** Each page, by its path, is a body, `[body, headers, status]`, or a function of the request that gives either. */
export function startSite(t, pages) {
  return startOrigin(t, (request, response) => {
    const page = pages[request.url.split('?')[0]] ?? ['', {}, 404];
    const [body, headers, status = 200] = [typeof page === 'function' ? page(request) : page].flat();
    response.writeHead(status, { 'content-type': 'text/xml', ...headers }).end(body);
  });
}

/** For what Node's server would not send. `answer` gets each request's path, its socket and its number there. */
export async function startRawOrigin(t, answer) {
  const sockets = new Set<net.Socket>();
  const requests = [];
  const server = net.createServer({ noDelay: true }, (socket) => {
    let count = 0;
    sockets.add(socket.on('error', () => {}).on('close', () => sockets.delete(socket)));
    socket.on('data', (bytes) => {
      const [, method, path] = /^([A-Z]+) (\S+) HTTP/.exec(bytes.toString('latin1')) ?? [];
      if (path === undefined) return;
      requests.push(`${method} ${path}`);
      answer(path, socket, ++count);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.teardown(() => server.close() && sockets.forEach((socket) => socket.destroy()));
  return { requests, sockets, url: `http://127.0.0.1:${(server.address() as AddressInfo).port}` };
}

/** `browse` asks as a navigating browser. */
export async function startProxy(t, upstream, settings = {}, files = {}) {
  const proxy = await startServer(t, files, { upstream: upstream.url, ...settings });
  const browse = (path, headers = {}, more = {}) =>
    proxy.request(path, { headers: { ...NAVIGATING, ...headers }, ...more });
  return { ...proxy, browse };
}

/**
 * A forward proxy that wants the user `ann` with the password `se@cret`. Every host name leads to loopback, so a
 * name that does not exist can be reached only through it. `seen` gathers each request's method and target.
 */
export async function startForwardProxy(t) {
  const seen = [];
  const admits = ({ method, url, headers }) => {
    seen.push(`${method} ${url}`);
    return headers['proxy-authorization'] === `Basic ${btoa('ann:se@cret')}`;
  };
  const { server, url } = await startOrigin(t, (request, response) => {
    if (!admits(request)) return response.writeHead(407).end(request.headers['proxy-authorization']);
    const { port, pathname, search } = new URL(request.url);
    const headers = { ...request.headers };
    delete headers['proxy-authorization'];
    const options = { host: '127.0.0.1', port, path: pathname + search, method: request.method, headers };
    const relay = (given) => given.pipe(response.writeHead(given.statusCode, given.headers));
    request.pipe(http.request({ ...options, agent: false }, relay));
  });
  server.on('connect', (request, socket) => {
    socket.on('error', () => {});
    if (!admits(request)) return socket.end('HTTP/1.1 407 Who\r\n\r\n');
    const other = net.connect(Number(request.url.split(':').at(-1)), '127.0.0.1');
    socket.write('HTTP/1.0 200 Connection established\r\n\r\n');
    pipeline(socket, other, socket, () => {});
  });
  return { seen, urlWith: (password = 'se%40cret') => url.replace('//', `//ann:${password}@`) };
}
