import { Readable, type Writable } from 'node:stream';
import { freeAtOnce } from '../xml/platform.js';

/** Any more that a destination holds on to are left to the collector. */
const MAX_TRACKED_CHUNKS = 8;

/** A result that comes from a worker in chunks. */
export class ResultStream extends Readable {
  /** The chunks are also being gathered for the cache. */
  isKept = true;

  /**
   * Left to the collector, chunks set off a full collection for every 30 MB or so, which costs half as much as
   * making them. Call this just before piping, and only if the destination keeps no chunk that it has written.
   */
  freeOnceWrittenTo(destination: Writable): void {
    let given: ArrayBuffer[] = [];
    const free = (): void => {
      if (given.length === 0 || this.isKept || destination.writableLength > 0) return;
      freeAtOnce(given);
      given = [];
    };
    destination.once('finish', free);
    this.on('data', ({ buffer, length }: Buffer) => {
      free();
      // A short chunk may be a slice of memory that others use.
      if (length === buffer.byteLength && given.length < MAX_TRACKED_CHUNKS)
        given.push(buffer as ArrayBuffer);
    });
  }
}
