import { getHeapStatistics } from 'node:v8';
import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import { LRUCache } from 'lru-cache';
import type { ReadPurpose } from '../../engines/engine.js';
import { ApplyXsltError, fromPortableError } from '../../errors.js';
import { ENTRY_OVERHEAD, isSmallFile } from '../../resources/content.js';
import type { Content } from '../../resources/gate.js';
import { MIB } from '../../resources/settings.js';
import {
  type Reply,
  Cell,
  type Chunk,
  type Compiled,
  type Job,
  type Outcome,
  type Question,
  type WorkerSetup,
} from '../pool/protocol.js';
import { type PackedJob, packOutcome, sendable, unpackJob } from '../pool/wire.js';

/**
 * Waking from Atomics.wait is cheaper than waking the event loop, so a worker waits there for more work. It goes
 * back to the loop this often all the same, since the collector has tasks on it.
 */
const LINGER_MS = 25;

/** A heap grows little in this time, and asking for its size before every small job would show. */
const HEAP_NOTE_INTERVAL_MS = 5;

/** A worker's end of its link to the main thread. Engines are synchronous, so it blocks where it must wait. */
export class Channel {
  private readonly cells: Int32Array;
  private readonly answers: MessagePort;
  private currentJob = 0;
  private heapNotedAt = -Infinity;
  /** Copies of small files: sources by version, and others by URI. */
  private readonly files = new LRUCache<string, Content>({
    maxSize: 16 * MIB,
    sizeCalculation: ({ bytes, uri }, key) => ENTRY_OVERHEAD + key.length + uri.length + bytes.length,
  });

  constructor(
    private readonly port: MessagePort,
    { cells, answers }: WorkerSetup,
  ) {
    this.cells = cells;
    this.answers = answers;
  }

  serve(perform: (job: Job) => Promise<Outcome>): void {
    const work = async (first: PackedJob[]): Promise<void> => {
      const until = performance.now() + LINGER_MS;
      for (let batch: PackedJob[] | undefined = first; batch !== undefined; batch = this.nextBatch(until)) {
        Atomics.store(this.cells, Cell.Posted, 0);
        for (let index = 0, hasMore = true; hasMore; index++) {
          this.currentJob = (this.currentJob + 1) | 0;
          this.noteHeap();
          const outcome = await perform(unpackJob(batch[index], this.source));
          // The next job is claimed first: once the last outcome is out, the cell belongs to the next batch.
          hasMore = Atomics.sub(this.cells, Cell.Unstarted, 1) > 0;
          this.sendOutcome(outcome);
        }
      }
      // Listening again from a later turn lets the event loop run even if the port is never empty.
      setImmediate(listen);
    };
    const listen = (): void => void this.port.once('message', work);
    listen();
    this.port.postMessage({ kind: 'ready' });
  }

  /** Copies the bytes. Waits while the reader is behind, and throws once it has left. */
  sendChunk(chunk: Chunk): void {
    const { cells } = this;
    while (Atomics.load(cells, Cell.Credit) === 0) Atomics.wait(cells, Cell.Credit, 0);
    if (Atomics.load(cells, Cell.CancelledJob) === this.currentJob) {
      throw new ApplyXsltError('request-timeout', 'Nobody wants the rest of the result.');
    }
    Atomics.sub(cells, Cell.Credit, 1);
    this.sendBytes(chunk);
  }

  /** It always asks, since the main thread notes each read and decides who may make it. */
  readonly read = (uri: string, purpose: ReadPurpose): Content | undefined => {
    const held = this.files.get(uri);
    const { isHeld, value } = this.ask({ kind: 'read', uri, purpose, heldVersion: held?.version });
    const content = isHeld ? held : (value as Content | undefined);
    if (!isHeld && content !== undefined && isSmallFile(content)) this.files.set(uri, content);
    return content;
  };

  readonly admitModule = (digest: string, byteLength: number): void => {
    this.ask({ kind: 'admit-module', digest, byteLength });
  };

  readonly noteTrees = (bytes: number): void => {
    Atomics.store(this.cells, Cell.TreeKib, bytes / 1024);
  };

  /** The current job's source, which is a small file. */
  private readonly source = (version: string): Content => {
    let content = this.files.get(version);
    if (content === undefined)
      this.files.set(version, (content = this.ask({ kind: 'source' }).value as Content));
    return content;
  };

  stylesheet(id: string): Compiled {
    return this.ask({ kind: 'stylesheet', id }).value as Compiled;
  }

  /** So that a job is not charged for what earlier ones have left. */
  private noteHeap(): void {
    const now = performance.now();
    if (now < this.heapNotedAt + HEAP_NOTE_INTERVAL_MS) return;
    this.heapNotedAt = now;
    Atomics.store(this.cells, Cell.HeapKib, getHeapStatistics().used_heap_size / 1024);
  }

  private nextBatch(until: number): PackedJob[] | undefined {
    const left = until - performance.now();
    if (left <= 0) return undefined;
    Atomics.wait(this.cells, Cell.Posted, 0, left);
    return receiveMessageOnPort(this.port)?.message as PackedJob[] | undefined;
  }

  private sendOutcome(outcome: Outcome): void {
    const packed = packOutcome(outcome);
    if (packed === undefined && outcome.bytes !== undefined)
      this.sendBytes(outcome as Outcome & { bytes: Uint8Array });
    else this.port.postMessage(packed ?? outcome);
  }

  private sendBytes(message: { bytes: Uint8Array }): void {
    const transfer: ArrayBuffer[] = [];
    this.port.postMessage(sendable(message, transfer), transfer);
  }

  private ask(question: Question): Reply {
    const { cells } = this;
    Atomics.store(cells, Cell.Answered, 0);
    this.port.postMessage(question);
    while (Atomics.load(cells, Cell.Answered) === 0) Atomics.wait(cells, Cell.Answered, 0);
    const answer = receiveMessageOnPort(this.answers)!.message as Reply;
    if (answer.error !== undefined) throw fromPortableError(answer.error);
    return answer;
  }
}
