import type { Client, PoolClient, QueryArrayConfig, QueryArrayResult } from 'pg';
import { ApplyXsltError } from '../../errors.js';
import { contentOf } from '../content.js';
import type { Content } from '../gate.js';
import type { SqlSourceSettings } from '../settings.js';
import { CONNECT_SECONDS, type Databases } from './databases.js';
import { type Row, rowsToXml } from './rows-to-xml.js';
import type { NamedSource, SourceInputs } from './source.js';

/** How much longer than the statement's limit we wait for a server that does not answer at all. */
const SILENCE_MS = 1000;

/** For the messages around the rows. A row itself is shorter on the wire than as XML. */
const PROTOCOL_BYTES = 64 * 1024;

/** PostgreSQL's Appendix A. */
const QUERY_CANCELED = '57014';
const DATA_EXCEPTION_CLASS = '22';

/** Keeps every value as the text that the server sent, so that no number or time loses precision. */
const AS_TEXT = { getTypeParser: () => (text: string) => text } as unknown as QueryArrayConfig['types'];

type QueryError = Error & { code?: string; where?: string; severity?: string };

export class SqlSource implements NamedSource {
  constructor(
    private readonly subject: string,
    private readonly settings: SqlSourceSettings,
    private readonly databases: Databases,
  ) {}

  get inputNames(): readonly string[] {
    return this.settings.inputs;
  }

  async read(inputs: SourceInputs, uri: string): Promise<Content> {
    const { connectionEnv, inputs: names, timeout, maxRows, maxBytes = Infinity } = this.settings;
    const values = names.map((name) => inputs.get(name)?.toString() ?? null);
    const client = await this.databases.connect(connectionEnv, timeout).catch((error: QueryError) => {
      throw this.explain(error, CONNECT_SECONDS);
    });
    const { fields, rows } = await this.query(client, values);
    if (rows.length > maxRows) throw this.tooLarge(`${maxRows} rows`);
    const bytes = Buffer.from(rowsToXml(fields, rows));
    if (bytes.length > maxBytes) throw this.tooLarge(`${maxBytes} bytes`);
    return contentOf(uri, { bytes });
  }

  private async query(client: PoolClient, values: (string | null)[]): Promise<QueryArrayResult<Row>> {
    const { query, timeout, maxRows, maxBytes = Infinity } = this.settings;
    const milliseconds = Math.ceil(timeout * 1000);
    // pg gathers a whole answer, however long, so its bytes are counted as they arrive.
    const { stream } = (client as unknown as Client).connection;
    let received = 0;
    const count = ({ length }: Buffer): void => {
      received += length;
      if (received > maxBytes + PROTOCOL_BYTES) stream.destroy(this.tooLarge(`${maxBytes} bytes`));
    };
    stream.on('data', count);
    let isFetching = false;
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
      isFetching = true;
      const result = await send(`FETCH ${maxRows + 1} FROM source`);
      await send('ROLLBACK');
      client.release();
      return result;
    } catch (error) {
      // Only a connection on which the server itself reported the error is known to be in step.
      const isSound = 'severity' in (error as Error) && (await send('ROLLBACK').catch(() => false));
      client.release(!isSound);
      throw (
        this.blameInput(error as QueryError, values, isFetching) ?? this.explain(error as QueryError, timeout)
      );
    } finally {
      stream.off('data', count);
    }
  }

  private tooLarge(limit: string): ApplyXsltError {
    return new ApplyXsltError('document-too-large', `${this.subject} gives more than its limit of ${limit}.`);
  }

  /** Once rows are being made, a bad value is the table's unless the error quotes an input. That stays out of the log. */
  private blameInput(
    { code, message, where = '' }: QueryError,
    values: (string | null)[],
    isFetching: boolean,
  ): ApplyXsltError | undefined {
    if (!code?.startsWith(DATA_EXCEPTION_CLASS)) return undefined;
    const { inputs } = this.settings;
    const quoted = values.findIndex((value) => value !== null && message.includes(`"${value}"`));
    if (inputs.length === 0 || (isFetching && quoted < 0)) return undefined;
    const name = inputs[Number(/\$(\d+)/.exec(where)?.[1]) - 1] ?? inputs[quoted];
    const culprit = name === undefined ? 'A parameter' : `The parameter "${name}"`;
    return new ApplyXsltError('bad-parameter', `${culprit} has a value that the query cannot use.`);
  }

  /** The database's own words may tell of its tables, so they go to the log alone. */
  private explain(cause: QueryError, seconds: number): ApplyXsltError {
    if (cause instanceof ApplyXsltError) return cause;
    const { subject } = this;
    const { code = 'no answer', message, severity } = cause;
    // pg's own time-outs have no code. An error of the server has a severity, and may quote any text.
    if (code === QUERY_CANCELED || (severity === undefined && /timeout/i.test(message))) {
      return new ApplyXsltError(
        'upstream-timeout',
        `${subject} did not answer within ${seconds} s.`,
        {},
        { cause },
      );
    }
    const hint = /CERT|SIGNATURE/.test(code)
      ? ' Its certificate is not trusted: add sslrootcert to the connection string.'
      : '';
    return new ApplyXsltError(
      'upstream-failed',
      `${subject} could not be queried (${code}).${hint}`,
      {},
      { cause },
    );
  }
}
