import { ApplyXsltError } from '../../errors.js';
import { findingCountsOf } from '../../validation/report.js';
import { CHUNK_BYTES, type ResultSink, type ResultType } from '../../xml/serialize/output.js';
import type { Outcome } from '../pool/protocol.js';
import type { Channel } from './channel.js';

/** Each chunk wakes the HTTP thread and costs a write, so those that follow in quick succession are joined. */
const MAX_JOINED_BYTES = 2.5 * CHUNK_BYTES;
const JOINING_MS = 2;

/** Serves every job of the worker in turn, so that a short result allocates nothing. */
const scratch = Buffer.allocUnsafeSlow(MAX_JOINED_BYTES + 2 * CHUNK_BYTES);

/** Holds a result back until it proves long, and from then on sends it in chunks. */
export class ChunkSink implements ResultSink {
  type?: ResultType;
  private buffer = scratch;
  private heldLength = 0;
  private length = 0;
  private joinsUntil = 0;

  constructor(
    private readonly channel: Channel,
    private readonly outcome: Outcome,
    private readonly maxBytes: number,
    private sendFrom = CHUNK_BYTES,
  ) {}

  /** What has not been sent. It is valid until the next write of any sink. */
  get held(): Buffer {
    return this.buffer.subarray(0, this.heldLength);
  }

  start(type: ResultType): void {
    this.type = type;
  }

  write(chunk: Uint8Array): void {
    if ((this.length += chunk.length) > this.maxBytes) {
      throw new ApplyXsltError(
        'output-limit',
        `The result is longer than the limit of ${this.maxBytes} bytes.`,
      );
    }
    const heldLength = this.heldLength + chunk.length;
    if (heldLength > this.buffer.length) this.buffer = Buffer.concat([this.held], 2 * heldLength);
    this.buffer.set(chunk, this.heldLength);
    this.heldLength = heldLength;
    if (heldLength < this.sendFrom) return;
    if (heldLength < MAX_JOINED_BYTES && performance.now() < this.joinsUntil) return;
    const findingCounts = findingCountsOf(this.outcome.validation);
    this.channel.sendChunk({ kind: 'chunk', type: this.type!, bytes: this.held, findingCounts });
    this.sendFrom = CHUNK_BYTES / 2;
    this.joinsUntil = performance.now() + JOINING_MS;
    this.heldLength = 0;
  }
}
