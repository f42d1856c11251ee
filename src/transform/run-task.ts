import type { Readable } from 'node:stream';
import type { Awaitable } from '../resources/gate.js';
import type { Recorder } from './cache/dependencies.js';
import type { Reply, Chunk, Question, RunJob } from './pool/protocol.js';
import type { Task } from './pool/task.js';
import { asBuffer } from './pool/wire.js';
import { ResultStream } from './result-stream.js';
import type { PreparedStep } from './stylesheets.js';

export interface RunContext {
  steps: readonly PreparedStep[];
  recorder: Recorder;
  /** A streamed result up to this length is also kept whole. */
  keepUpTo: number;
  hasLeft(): boolean;
  /** The result proves too long to send whole. */
  onStream(first: Chunk, stream: Readable): void;
  /** There will be no whole result, or not soon. */
  onUnshareable(): void;
}

/** The main thread's side of one transformation in a worker. */
export class RunTask implements Task {
  queueTime = 0;
  stream?: ResultStream;
  private kept?: Buffer[] = [];
  private length = 0;

  constructor(
    readonly job: RunJob,
    readonly timeout: number,
    private readonly context: RunContext,
  ) {}

  get isAbandoned(): boolean {
    return this.stream?.destroyed === true || this.context.hasLeft();
  }

  onStart(millisecondsQueued: number): void {
    this.queueTime = millisecondsQueued;
  }

  onQuestion(question: Question): Awaitable<Reply['value']> {
    const { recorder, steps } = this.context;
    if (question.kind === 'source') return this.job.source;
    if (question.kind === 'stylesheet') return steps.find(({ id }) => id === question.id)?.compiled;
    return recorder.answer(question);
  }

  onChunk(chunk: Chunk, resume: () => void): void {
    if (this.stream === undefined) {
      // It may fail before its reader listens, and the reader can still tell from its state.
      this.stream = new ResultStream({ read: resume }).on('error', () => {});
      this.context.onStream(chunk, this.stream);
    }
    this.stream.push(this.keep(chunk.bytes));
  }

  /** With nothing left unread, the worker only waits for this thread, which a busy machine may have held up. */
  onStall(): void {
    if (this.stream?.readableLength) this.context.onUnshareable();
  }

  /** Takes the last bytes, and gives the whole result if it was kept. */
  finish(rest: Uint8Array): Buffer | undefined {
    if (this.stream === undefined) return asBuffer(rest);
    if (rest.length > 0) this.stream.push(this.keep(rest));
    this.stream.push(null);
    const whole = this.kept && Buffer.concat(this.kept, this.length);
    this.stopKeeping();
    return whole;
  }

  private keep(bytes: Uint8Array): Buffer {
    const chunk = asBuffer(bytes);
    this.kept?.push(chunk);
    if ((this.length += chunk.length) > this.context.keepUpTo && this.kept !== undefined) {
      this.stopKeeping();
      this.context.onUnshareable();
    }
    return chunk;
  }

  private stopKeeping(): void {
    this.kept = undefined;
    this.stream!.isKept = false;
  }
}
