// A bare Fastify route that sends one file's bytes from memory. Arguments: the port and the file.

import { readFileSync } from 'node:fs';
import Fastify from 'fastify';

const [port, file] = process.argv.slice(2);
const body = readFileSync(file);

await Fastify()
  .get('/', (_request, reply) => void reply.type('text/html; charset=utf-8').send(body))
  .listen({ host: '127.0.0.1', port: Number(port) });
