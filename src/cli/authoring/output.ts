// Where the commands put their results.

import { randomUUID } from 'node:crypto';
import { createWriteStream, mkdirSync, openSync, rmSync } from 'node:fs';
import { chmod, rename } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { findOnDisk } from '../../resources/disk/folder.js';
import { errorText, isSystemError } from './diagnostics.js';

export type Body = Uint8Array | Readable;

export function chunksOf(body: Body): Iterable<Uint8Array> | AsyncIterable<Uint8Array> {
  return body instanceof Uint8Array ? [body] : body;
}

/** As in `applyxslt transform a.xml | head`: the reader has all that it wants. */
export function isClosedPipe(error: unknown): boolean {
  return (error as NodeJS.ErrnoException).code === 'EPIPE';
}

const drafts = new Set<string>();

function discard(draft: string): void {
  rmSync(draft, { force: true });
  drafts.delete(draft);
}

function discardDraftsOn(signal: NodeJS.Signals): void {
  process.once(signal, () => {
    drafts.forEach(discard);
    process.kill(process.pid, signal);
  });
}

/** Makes a closed pipe quiet, and lets an interruption leave no half-written file. */
export function prepareOutput(): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', (error) => {
      if (isClosedPipe(error)) return;
      process.stderr.write(errorText(error));
      process.exit(1);
    });
  }
  discardDraftsOn('SIGINT');
  discardDraftsOn('SIGTERM');
}

/** Writes a file so that it has either its old content or all of the new. A link to it stays a link. */
export async function replaceFile(path: string, body: Body): Promise<void> {
  // Nothing is awaited before the pipeline listens for the body's errors.
  const existing = findOnDisk(path);
  const target = existing?.path ?? path;
  const draft = join(dirname(target), `.applyxslt-${randomUUID()}`);
  try {
    mkdirSync(dirname(target), { recursive: true });
    const fd = openSync(draft, 'wx');
    drafts.add(draft);
    await pipeline(chunksOf(body), createWriteStream(draft, { fd }));
    if (existing !== undefined) await chmod(draft, existing.stats.mode);
    await rename(draft, target);
  } catch (error) {
    if (!(body instanceof Uint8Array)) body.on('error', () => {}).destroy();
    if (isSystemError(error))
      error.message = error.message.replace(`' -> '${target}`, '').replace(draft, path);
    throw error;
  } finally {
    if (drafts.has(draft)) discard(draft);
  }
}
