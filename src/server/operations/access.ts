// CORS, the rate limit and the bearer token. Each costs nothing unless it is set.

import { hash, timingSafeEqual } from 'node:crypto';
import type { FastifyInstance, onRequestHookHandler } from 'fastify';
import { ApplyXsltError } from '../../errors.js';
import { clientAddress } from '../request/peer.js';
import type { Service } from '../service.js';

const EXPOSED_HEADERS = 'ETag, Retry-After, Server-Timing, X-XSLT-Engine, X-XSLT-Error, X-XSLT-Findings';
const PREFLIGHT_SECONDS = 600;

export async function restrictAccess(app: FastifyInstance, service: Service): Promise<void> {
  const { corsOrigins, rateLimit, token } = service.settings;
  // First, because a preflight carries no token, and a script may read a refusal only if it has CORS headers.
  if (corsOrigins.length > 0) app.addHook('onRequest', allowOrigins(corsOrigins));
  if (rateLimit.requests !== undefined) {
    await app.register(import('@fastify/rate-limit'), {
      global: false,
      max: rateLimit.requests,
      timeWindow: Math.ceil(rateLimit.window * 1000),
      keyGenerator: (request) => networkOf(clientAddress(request.raw, service)),
      errorResponseBuilder: (_request, { after }) =>
        new ApplyXsltError('rate-limited', `This client has made too many requests. Try again in ${after}.`),
    });
    app.addHook('onRequest', app.rateLimit());
  }
  if (token !== undefined) app.addHook('onRequest', requireToken(token));
}

/** An IPv6 client has a whole /64 to pick addresses from. */
function networkOf(address: string): string {
  if (!address.includes(':')) return address;
  const [head, tail = []] = address.split('::').map((half) => half.split(':').filter(Boolean));
  const zeros = Array<string>(Math.max(0, 8 - head.length - tail.length)).fill('0');
  return [...head, ...zeros, ...tail].slice(0, 4).join(':');
}

/** The Fetch Standard's CORS protocol. @fastify/cors would claim every OPTIONS request, WebDAV's included. */
function allowOrigins(origins: string[]): onRequestHookHandler {
  const allowsAny = origins.includes('*');
  return ({ method, headers }, reply, done) => {
    if (!allowsAny) reply.header('vary', 'Origin');
    const origin = allowsAny ? '*' : origins.find((allowed) => allowed === headers.origin);
    if (origin === undefined) return done();
    reply.header('access-control-allow-origin', origin);
    if (method !== 'OPTIONS' || headers['access-control-request-method'] === undefined) {
      reply.header('access-control-expose-headers', EXPOSED_HEADERS);
      return done();
    }
    reply.code(204).headers({
      'access-control-allow-methods': 'GET, HEAD, POST',
      'access-control-allow-headers': headers['access-control-request-headers'] ?? '',
      'access-control-max-age': PREFLIGHT_SECONDS,
      vary: 'Origin, Access-Control-Request-Headers',
    });
    reply.send();
  };
}

function requireToken(token: string): onRequestHookHandler {
  // Digests have one length, so the comparison gives neither the token nor its length away.
  const expected = hash('sha256', token, 'buffer');
  return ({ headers }, reply, done) => {
    const given = /^Bearer +(\S+)$/i.exec(headers.authorization ?? '')?.[1] ?? '';
    if (timingSafeEqual(hash('sha256', given, 'buffer'), expected)) {
      // It is for this server, and not for the upstream or a stylesheet.
      delete headers.authorization;
      return done();
    }
    reply.header('www-authenticate', 'Bearer realm="applyxslt"');
    done(new ApplyXsltError('unauthorized', 'Send the header "Authorization: Bearer" with the token.'));
  };
}
