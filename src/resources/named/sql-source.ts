import type { Pool, QueryArrayConfig, QueryArrayResult } from 'pg';
import { ApplyXsltError } from '../../errors.js';
import { contentOf } from '../content.js';
import type { Content } from '../gate.js';
import type { SqlSourceSettings } from '../settings.js';
import { type Row, rowsToXml } from './rows-to-xml.js';
import type { NamedSource, SourceInputs } from './source.js';

const CONNECTIONS = 8;
const CONNECT_TIMEOUT_MS = 5000;
const MAX_WAITING = 256;

/** How much longer than the statement's limit we wait for a server that does not answer at all. */
const SILENCE_MS = 1000;

/** PostgreSQL's Appendix A. */
const QUERY_CANCELED = '57014';
const DATA_EXCEPTION_CLASS = '22';

/** Keeps every value as the text that the server sent, so that no number or time loses precision. */
const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as QueryArrayConfig['types'];

/** A pool of connections for each environment variable that names a database. */
export class Databases {
  private readonly pools = new Map<string, Promise<Pool>>();

  poolFor(variable: string): Promise<Pool> {
    let pool = this.pools.get(variable);
    if (pool === undefined) this.pools.set(variable, (pool = openPool(variable)));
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
  const pool = new pg.Pool({
    connectionString,
    application_name: 'applyxslt',
    max: CONNECTIONS,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    allowExitOnIdle: true,
  });
  // A broken connection fails the query that is using it, if any, and the pool then drops it.
  const ignore = (): void => {};
  return pool.on('error', ignore).on('connect', (client) => client.on('error', ignore));
}

export class SqlSource implements NamedSource {
  constructor(
    private readonly subject: string,
    private readonly settings: SqlSourceSettings,
    private readonly databases: Databases,
  ) {}

  async read(inputs: SourceInputs, uri: string): Promise<Content> {
    const { connectionEnv, inputs: names, maxRows } = this.settings;
    const pool = await this.databases.poolFor(connectionEnv);
    if (pool.waitingCount >= MAX_WAITING) {
      throw new ApplyXsltError('overloaded', 'Too many queries are waiting. Try again shortly.');
    }
    const values = names.map((name) => inputs.get(name)?.toString() ?? null);
    const { fields, rows } = await this.query(pool, values).catch((error: unknown) => {
      throw this.explain(error as Error);
    });
    if (rows.length > maxRows) {
      throw new ApplyXsltError(
        'document-too-large',
        `${this.subject} gives more than its limit of ${maxRows} rows.`,
      );
    }
    return contentOf(uri, { bytes: Buffer.from(rowsToXml(fields, rows)) });
  }

  private async query(pool: Pool, values: (string | null)[]): Promise<QueryArrayResult<Row>> {
    const { query, timeout, maxRows } = this.settings;
    const milliseconds = Math.ceil(timeout * 1000);
    const client = await pool.connect();
    const send = (text: string, more = {}): Promise<QueryArrayResult<Row>> =>
      client.query({
        text,
        rowMode: 'array',
        types: AS_TEXT,
        query_timeout: milliseconds + SILENCE_MS,
        ...more,
      } as QueryArrayConfig);
    try {
      await send(`BEGIN READ ONLY; SET LOCAL statement_timeout = ${milliseconds}; SET LOCAL DateStyle = ISO`);
      // A cursor takes nothing but a query, and stops at the row limit; the extended protocol takes only one.
      await send(`DECLARE source NO SCROLL CURSOR FOR ${query}`, { values, queryMode: 'extended' });
      const result = await send(`FETCH ${maxRows + 1} FROM source`);
      await send('ROLLBACK');
      client.release();
      return result;
    } catch (error) {
      // Only a connection on which the server itself reported the error is known to be in step.
      const isSound = 'severity' in (error as Error) && (await send('ROLLBACK').catch(() => false));
      client.release(!isSound);
      throw error;
    }
  }

  /** The database's own words may tell of its tables, so they go to the log alone. */
  private explain(cause: Error & { code?: string; where?: string }): ApplyXsltError {
    const { subject, settings } = this;
    const { code = 'no answer', message, where = '' } = cause;
    if (code === QUERY_CANCELED || /timeout/i.test(message)) {
      return new ApplyXsltError(
        'upstream-timeout',
        `${subject} did not answer within ${settings.timeout} s.`,
        {},
        { cause },
      );
    }
    if (code.startsWith(DATA_EXCEPTION_CLASS) && settings.inputs.length > 0) {
      const name = settings.inputs[Number(/\$(\d+)/.exec(where)?.[1]) - 1];
      const culprit = name === undefined ? 'A parameter' : `The parameter "${name}"`;
      return new ApplyXsltError(
        'bad-parameter',
        `${culprit} has a value that the query cannot use.`,
        {},
        { cause },
      );
    }
    return new ApplyXsltError('upstream-failed', `${subject} could not be queried (${code}).`, {}, { cause });
  }
}
