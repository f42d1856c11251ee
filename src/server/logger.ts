import { pino, type DestinationStream, type Logger } from 'pino';
import type { Settings } from '../config/settings.js';

const FLUSH_MILLISECONDS = 100;

/** Writes to standard output: readable on a terminal, JSON otherwise. */
export async function createLogger({ logLevel, logFormat }: Settings): Promise<Logger> {
  const readable = logFormat === 'auto' ? process.stdout.isTTY : logFormat === 'pretty';
  const destination = readable ? await readableDestination() : batchingDestination();
  return pino(
    { level: logLevel, base: undefined, formatters: { level: (level) => ({ level }) } },
    destination,
  );
}

async function readableDestination(): Promise<DestinationStream> {
  const { build } = await import('pino-pretty');
  return build({
    sync: true,
    singleLine: true,
    translateTime: 'SYS:HH:MM:ss',
    ignore: 'method,path,status,ms,url',
    messageFormat: ({ method, path, status, ms, msg }) =>
      printable(method === undefined ? String(msg) : `${method} ${path} ${status} ${ms} ms`),
  });
}

/** A message may quote a client, whose text must not start a line or drive the terminal. */
function printable(text: string): string {
  return text.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** A system call for each line would cost as much as a small transformation. pino flushes at exit. */
function batchingDestination(): DestinationStream {
  return pino.destination({ sync: false, minLength: 8192, periodicFlush: FLUSH_MILLISECONDS });
}
