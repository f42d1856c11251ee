import { ApplyXsltError } from '../../errors.js';
import { CHUNK_BYTES, type ResultSink, type ResultType } from '../../xml/serialize/output.js';
import type { Channel } from './channel.js';

/** Holds a result back until it proves long, and from then on sends it in chunks. */
export class ChunkSink implements ResultSink {
  type?: ResultType;
  private held: Uint8Array[] = [];
  private heldLength = 0;
  private length = 0;

  constructor(
    private readonly channel: Channel,
    private readonly maxBytes: number,
    private sendFrom = CHUNK_BYTES,
  ) {}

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
    this.held.push(new Uint8Array(chunk));
    if ((this.heldLength += chunk.length) < this.sendFrom) return;
    this.sendFrom = CHUNK_BYTES / 2;
    this.channel.sendChunk({ kind: 'chunk', type: this.type!, bytes: this.take() });
  }

  /** What has not been sent, in memory of its own. */
  take(): Uint8Array {
    const { held, heldLength } = this;
    this.held = [];
    this.heldLength = 0;
    if (held.length === 1) return held[0];
    const bytes = new Uint8Array(heldLength);
    let offset = 0;
    for (const part of held) {
      bytes.set(part, offset);
      offset += part.length;
    }
    return bytes;
  }
}
