import { MessageChannel, type MessagePort, type Worker } from 'node:worker_threads';
import { toPortableError } from '../../errors.js';
import type { Awaitable } from '../../resources/gate.js';
import { launch } from './launch.js';
import {
  type Reply,
  Cell,
  type Job,
  type Question,
  type WorkerMessage,
  type WorkerSettings,
  type WorkerSetup,
} from './protocol.js';
import { type PackedOutcome, packJob, sendable, unpackOutcome } from './wire.js';

/** Chunks that may be on their way to a reader at once. */
const WINDOW = 3;

/** The main thread's end of one worker. */
export class Thread {
  readonly name: string;
  private readonly cells = new Int32Array(new SharedArrayBuffer(Cell.Count * Int32Array.BYTES_PER_ELEMENT));
  private readonly answers: MessagePort;
  private readonly worker: Worker;
  /** Both ends number the jobs that the worker performs, from 1. */
  private currentJob = 1;
  /** Chunks of the current job whose credit has not been given back. */
  private owed = 0;

  constructor(
    settings: WorkerSettings,
    onMessage: (message: WorkerMessage) => void,
    onEnd: (error: Error) => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.answers = port1;
    this.cells[Cell.Credit] = WINDOW;
    const { name, worker } = launch(settings.limits.maxMemoryBytes);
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
    this.worker.on('error', onEnd);
    this.worker.on('exit', (code) => onEnd(new Error(`A worker exited with code ${code}.`)));
    // Listening has made it keep the process alive again.
    this.worker.unref();
  }

  get isWaitingForReader(): boolean {
    return this.owed >= WINDOW;
  }

  /** Only for an idle worker. It performs the jobs in order. */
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

  /** Takes back the jobs that the worker has not begun, and tells how many they are. */
  recall(): number {
    return Math.max(0, Atomics.exchange(this.cells, Cell.Unstarted, 0));
  }

  async answer(question: Question, find: () => Awaitable<Reply['value']>): Promise<void> {
    const transfer: ArrayBuffer[] = [];
    let answer: Reply;
    try {
      const value = await find();
      if (value === undefined || !('bytes' in value)) answer = { value };
      else if (question.kind === 'read' && question.heldVersion === value.version) answer = { isHeld: true };
      else answer = { value: sendable(value, transfer) };
    } catch (error) {
      answer = { error: toPortableError(error) };
    }
    this.answers.postMessage(answer, transfer);
    Atomics.store(this.cells, Cell.Answered, 1);
    Atomics.notify(this.cells, Cell.Answered);
  }

  /** The reader has room for more. */
  resume(): void {
    if (this.owed === 0) return;
    if (Atomics.add(this.cells, Cell.Credit, this.owed) === 0) Atomics.notify(this.cells, Cell.Credit);
    this.owed = 0;
  }

  /** Ends the current job at its next chunk, which spares the worker. */
  cancel(): void {
    Atomics.store(this.cells, Cell.CancelledJob, this.currentJob);
    this.resume();
  }

  async terminate(): Promise<void> {
    this.answers.close();
    await this.worker.terminate();
  }
}
