import { MessageChannel, type MessagePort, type Worker } from 'node:worker_threads';
import type { Awaitable } from '../../resources/gate.js';
import type { HeapGauge } from './heap-gauge.js';
import { type HeapLimit, launch } from './launch.js';
import { CHUNK_WINDOW, type WorkerLink, type WorkerListener, type WorkerSize } from './link.js';
import {
  type Reply,
  Cell,
  type Job,
  type Question,
  type WorkerMessage,
  type WorkerSettings,
  type WorkerSetup,
} from './protocol.js';
import { type PackedOutcome, packJob, replyTo, unpackOutcome } from './wire.js';

const MAX_BATCH = 16;

/** The main thread's end of one worker thread. */
export class Thread implements WorkerLink {
  readonly maxBatch = MAX_BATCH;
  readonly outsideBytes = 0;
  private readonly name: string;
  private readonly cells = new Int32Array(new SharedArrayBuffer(Cell.Count * Int32Array.BYTES_PER_ELEMENT));
  private readonly answers: MessagePort;
  private readonly worker: Worker;
  /** Both ends number the jobs that the worker performs, from 1. */
  private currentJob = 1;
  /** Chunks of the current job whose credit has not been given back. */
  private owed = 0;

  constructor(settings: WorkerSettings, { onMessage, onEnd }: WorkerListener, heap: HeapLimit = 'watched') {
    const { port1, port2 } = new MessageChannel();
    this.answers = port1;
    this.cells[Cell.Credit] = CHUNK_WINDOW;
    const { name, worker } = launch(settings.limits.maxMemoryBytes, heap);
    this.name = name;
    this.worker = worker;
    worker.postMessage({ ...settings, cells: this.cells, answers: port2 } satisfies WorkerSetup, [port2]);
    this.worker.on('message', (packed: WorkerMessage | PackedOutcome) => {
      const message = Array.isArray(packed) ? unpackOutcome(packed) : packed;
      if (message.kind === 'chunk') this.owed++;
      if (message.kind === 'outcome') {
        this.currentJob = (this.currentJob + 1) | 0;
        this.resume();
      }
      onMessage(message);
    });
    this.worker.on('error', (error: NodeJS.ErrnoException) =>
      onEnd(error.code === 'ERR_WORKER_OUT_OF_MEMORY' ? 'memory' : 'crash', error),
    );
    this.worker.on('exit', (code) => onEnd('crash', new Error(`A worker exited with code ${code}.`)));
    // Listening has made it keep the process alive again.
    this.worker.unref();
  }

  get isWaitingForReader(): boolean {
    return this.owed >= CHUNK_WINDOW;
  }

  start(jobs: Job[]): void {
    const { cells } = this;
    const transfer: ArrayBuffer[] = [];
    Atomics.store(cells, Cell.Unstarted, jobs.length - 1);
    this.worker.postMessage(
      jobs.map((job) => packJob(job, transfer)),
      transfer,
    );
    Atomics.store(cells, Cell.Posted, 1);
    Atomics.notify(cells, Cell.Posted);
  }

  recall(): number {
    return Math.max(0, Atomics.exchange(this.cells, Cell.Unstarted, 0));
  }

  async answer(question: Question, find: () => Awaitable<Reply['value']>): Promise<void> {
    const transfer: ArrayBuffer[] = [];
    this.reply(await replyTo(question, find, transfer), transfer);
  }

  reply(reply: Reply, transfer: ArrayBuffer[] = []): void {
    this.answers.postMessage(reply, transfer);
    Atomics.store(this.cells, Cell.Answered, 1);
    Atomics.notify(this.cells, Cell.Answered);
  }

  resume(chunks = this.owed): void {
    const credit = Math.min(chunks, this.owed);
    if (credit === 0) return;
    this.owed -= credit;
    if (Atomics.add(this.cells, Cell.Credit, credit) === 0) Atomics.notify(this.cells, Cell.Credit);
  }

  cancel(): void {
    Atomics.store(this.cells, Cell.CancelledJob, this.currentJob);
    this.resume();
  }

  measure(gauge: HeapGauge, listener: (size: WorkerSize) => void): void {
    const bytesIn = (cell: Cell): number => 1024 * Atomics.load(this.cells, cell);
    gauge.measure(this.name, (now) =>
      listener({ total: now + bytesIn(Cell.TreeKib), heap: { now, beforeJob: bytesIn(Cell.HeapKib) } }),
    );
  }

  async terminate(): Promise<void> {
    this.answers.close();
    await this.worker.terminate();
  }
}
