// Upstreams and clients for the tests of the proxy.

import { once } from 'node:events';
import net, { type AddressInfo } from 'node:net';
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
