// Connections to PostgreSQL.

import type { ClientConfig, Pool, PoolClient } from 'pg';
import { ApplyXsltError } from '../../errors.js';

const CONNECTIONS = 8;
export const CONNECT_SECONDS = 5;
const MAX_WAITING = 256;

/** A pool of connections for each environment variable that names a database. */
export class Databases {
  private readonly pools = new Map<string, Promise<Pool>>();

  /** Fails as `overloaded` if all connections stay busy for longer than a query of `seconds` could hold one. */
  async connect(variable: string, seconds: number): Promise<PoolClient> {
    const pool = await this.poolFor(variable);
    const busy = (): Error =>
      new ApplyXsltError('overloaded', 'Too many queries are waiting. Try again shortly.');
    if (pool.waitingCount >= MAX_WAITING) throw busy();
    const connecting = pool.connect();
    return new Promise((resolve, reject) => {
      const giveUp = (): void => {
        reject(busy());
        connecting.then(
          (client) => client.release(),
          () => {},
        );
      };
      const timer = setTimeout(giveUp, (seconds + CONNECT_SECONDS) * 1000);
      void connecting.then(resolve, reject).finally(() => clearTimeout(timer));
    });
  }

  private poolFor(variable: string): Promise<Pool> {
    let pool = this.pools.get(variable);
    if (pool === undefined) {
      pool = openPool(variable);
      this.pools.set(variable, pool);
    }
    return pool;
  }

  async close(): Promise<void> {
    const pools = [...this.pools.values()];
    this.pools.clear();
    await Promise.allSettled(pools.map(async (pool) => (await pool).end()));
  }
}

async function openPool(variable: string): Promise<Pool> {
  const connectionString = process.env[variable];
  if (!connectionString) {
    throw new ApplyXsltError(
      'upstream-failed',
      `This URL shows data from PostgreSQL, but the server was started without a database. Put a connection string such as postgres://localhost/name in the environment variable ${variable}, and start it again.`,
    );
  }
  const { default: pg } = await import('pg').catch((cause: unknown) => {
    throw new ApplyXsltError(
      'upstream-failed',
      'An sql source needs the package "pg": install it.',
      {},
      { cause },
    );
  });
  // The pool's own time limit would also count the wait for a free connection.
  class Client extends pg.Client {
    constructor(config?: ClientConfig) {
      super({ ...config, connectionTimeoutMillis: CONNECT_SECONDS * 1000 });
    }
  }
  const pool = new pg.Pool({
    Client,
    connectionString: withPlainSslMode(connectionString),
    application_name: 'applyxslt',
    max: CONNECTIONS,
    allowExitOnIdle: true,
  });
  // A broken connection fails the query that is using it, if any, and the pool then drops it.
  const ignore = (): void => {};
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

/** pg verifies the certificate in these modes too, but warns of that on standard error unless it is spelled out. */
function withPlainSslMode(connectionString: string): string {
  if (/[?&]uselibpqcompat=true\b/.test(connectionString)) return connectionString;
  return connectionString.replace(/(?<=[?&]sslmode=)(prefer|require|verify-ca)\b/, 'verify-full');
}
