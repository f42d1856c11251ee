import { MessageChannel, type MessagePort, Worker } from 'node:worker_threads';
import { toPortableError } from '../../errors.js';
import type { Awaitable, Content } from '../../resources/gate.js';
import { MIB } from '../../resources/settings.js';
import {
  type Answer,
  Cell,
  type Job,
  type WorkerMessage,
  type WorkerSettings,
  type WorkerSetup,
} from './protocol.js';

const ENTRY = new URL('../worker/main.js', import.meta.url);

/** Enough for about 100,000 levels of templates. Only the pages that are touched cost memory. */
const STACK_MIB = 64;

/** Chunks that may be on their way to a reader at once. */
const WINDOW = 8;

const TRANSFER_FROM_BYTES = 64 * 1024;

/** Cloning a view copies all the memory behind it, and copies it twice. */
function sendable(content: Content, transfer: ArrayBuffer[]): Content {
  const { buffer, length } = content.bytes;
  if (buffer instanceof SharedArrayBuffer || (length === buffer.byteLength && length < TRANSFER_FROM_BYTES)) {
    return content;
  }
  const bytes = new Uint8Array(content.bytes);
  transfer.push(bytes.buffer);
  return { ...content, bytes };
}

/** The main thread's end of one worker. */
export class Thread {
  private readonly cells = new Int32Array(new SharedArrayBuffer(Cell.Count * Int32Array.BYTES_PER_ELEMENT));
  private readonly answers: MessagePort;
  private readonly worker: Worker;

  constructor(
    settings: WorkerSettings,
    onMessage: (message: WorkerMessage) => void,
    onEnd: (error: Error) => void,
  ) {
    const { port1, port2 } = new MessageChannel();
    this.answers = port1;
    this.worker = new Worker(ENTRY, {
      workerData: { ...settings, cells: this.cells, answers: port2 } satisfies WorkerSetup,
      transferList: [port2],
      env: {},
      execArgv: [],
      resourceLimits: {
        stackSizeMb: STACK_MIB,
        maxOldGenerationSizeMb: Math.ceil(settings.limits.maxMemoryBytes / MIB),
      },
    });
    this.worker.on('message', onMessage).on('error', onEnd);
    this.worker.on('exit', (code) => onEnd(new Error(`A worker exited with code ${code}.`)));
    this.worker.unref();
  }

  get isWaitingForReader(): boolean {
    return Atomics.load(this.cells, Cell.Credit) <= 0;
  }

  start(job: Job): void {
    this.cells[Cell.Credit] = WINDOW;
    this.cells[Cell.Cancelled] = 0;
    const transfer: ArrayBuffer[] = [];
    if (job.kind === 'run' && job.source !== undefined) job.source = sendable(job.source, transfer);
    this.worker.postMessage(job, transfer);
  }

  async answer(find: () => Awaitable<Answer['value']>): Promise<void> {
    const transfer: ArrayBuffer[] = [];
    let answer: Answer;
    try {
      const value = await find();
      answer = { value: value && 'bytes' in value ? sendable(value, transfer) : value };
    } catch (error) {
      answer = { error: toPortableError(error) };
    }
    this.answers.postMessage(answer, transfer);
    Atomics.store(this.cells, Cell.Answered, 1);
    Atomics.notify(this.cells, Cell.Answered);
  }

  grant(chunks: number): void {
    if (Atomics.add(this.cells, Cell.Credit, chunks) <= 0) Atomics.notify(this.cells, Cell.Credit);
  }

  /** Ends the job at its next chunk, which spares the worker. */
  cancel(): void {
    Atomics.store(this.cells, Cell.Cancelled, 1);
    this.grant(WINDOW);
  }

  async terminate(): Promise<void> {
    this.answers.close();
    await this.worker.terminate();
  }
}
