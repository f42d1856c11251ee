import { setTimeout as delay } from 'node:timers/promises';
import { pino, type DestinationStream, type Logger } from 'pino';
import type { Settings } from '../config/settings.js';
import type { Place } from '../errors.js';
import type { RequestLine } from './exchange.js';
import type { Log } from './service.js';

const FLUSH_MILLISECONDS = 100;
const BATCH_LENGTH = 15_000;
const LAST_FLUSH_MILLISECONDS = 2000;

/** Writes to standard output: readable on a terminal, JSON otherwise. */
export async function createLogger({ logLevel, logFormat }: Settings): Promise<Logger> {
  const readable = logFormat === 'auto' ? process.stdout.isTTY : logFormat === 'pretty';
  const destination = readable ? await readableDestination() : batchingDestination();
  return pino(
    { level: logLevel, base: undefined, formatters: { level: (level) => ({ level }) } },
    destination,
  );
}

/** To exit while a batch is being written would lose it, or put it after the last lines. */
export async function flushLog(log: Log): Promise<void> {
  const flushed = new Promise((resolve) => (log as Logger).flush(resolve));
  await Promise.race([flushed, delay(LAST_FLUSH_MILLISECONDS)]);
}

async function readableDestination(): Promise<DestinationStream> {
  const { build } = await import('pino-pretty');
  return build({
    sync: true,
    hideObject: true,
    translateTime: 'SYS:HH:MM:ss',
    messageFormat: (line) => printable(describe(line as Line)),
  });
}

interface Line extends Partial<RequestLine>, Place {
  msg?: string;
  cause?: string;
}

function describe(line: Line): string {
  if (line.method === undefined) return placed(line, `${line.msg}${line.cause ? ` (${line.cause})` : ''}`);
  const { method, path, status, ms, stylesheet, engine, cache, messages = [], error } = line;
  const how = [engine, cache === 'hit' && 'cached'].filter(Boolean).join(', ');
  return [
    `${method} ${path} ${status} ${ms} ms${line.aborted ? ', cut short' : ''}`,
    stylesheet && `${stylesheet}${how && ` (${how})`}`,
    ...messages.map((message) => `xsl:message: ${placed(message, message.text)}`),
    error && `${error.code}: ${placed(error, error.message)}`,
    error?.stack ?? error?.cause,
    `#${line.requestId}`,
  ]
    .filter(Boolean)
    .join('  ');
}

function placed({ file, line, column }: Place, text: string): string {
  const place = [file, line, column].filter(Boolean).join(':');
  return place === '' || (line === undefined && text.includes(place)) ? text : `${place}: ${text}`;
}

/** A message may quote a client, whose text must not start a line or drive the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/**
 * A system call for each line would cost as much as a small transformation. pino's destination can gather lines, but
 * measures all that it holds at every write. It flushes at exit.
 */
function batchingDestination(): DestinationStream & Pick<Logger, 'flush'> {
  // Without a least length, its flush would not wait for a write that is under way.
  const destination = pino.destination({ sync: false, minLength: 1 });
  let lines = '';
  const handOver = (): void => {
    if (lines !== '') destination.write(lines);
    lines = '';
  };
  const timer = setTimeout(handOver, FLUSH_MILLISECONDS).unref();
  process.prependListener('exit', handOver);
  return {
    write(line) {
      if (lines === '') timer.refresh();
      lines += line;
      if (lines.length >= BATCH_LENGTH) handOver();
    },
    flush(done) {
      handOver();
      destination.flush(done);
    },
  };
}
