// A bare Fastify route that sends one file's bytes from memory, at any URL. Arguments: the port, the file, and how
// it logs. `usual` is Fastify's own logger, and `lean` is one line for each request in place of its two.

import { readFileSync } from 'node:fs';
import Fastify from 'fastify';
import { pino } from 'pino';

const [port, file, mode] = process.argv.slice(2);
const body = readFileSync(file);
const headers = {
  'content-type': 'text/html; charset=utf-8',
  ...(file.endsWith('.gz') && { 'content-encoding': 'gzip' }),
};

const stream = pino.destination({ sync: false, minLength: 4096 });
const app = Fastify({ logger: mode === 'usual' && { stream } });
if (mode === 'lean') {
  const log = pino({ base: undefined }, stream);
  app.addHook('onResponse', ({ id, method, url, ip }, { statusCode, elapsedTime }, done) => {
    log.info({ id, method, url, ip, statusCode, elapsedTime }, 'request');
    done();
  });
}
await app
  .get('/*', (_request, reply) => void reply.headers(headers).send(body))
  .listen({ host: '127.0.0.1', port: Number(port) });
