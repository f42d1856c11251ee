import { type MessagePort, receiveMessageOnPort } from 'node:worker_threads';
import type { CompiledStylesheet, ReadPurpose } from '../../engines/engine.js';
import { ApplyXsltError, fromPortableError } from '../../errors.js';
import type { Content } from '../../resources/gate.js';
import {
  type Answer,
  Cell,
  type Chunk,
  type Question,
  type WorkerMessage,
  type WorkerSetup,
} from '../pool/protocol.js';

/** A worker's end of its link to the main thread. Engines are synchronous, so it blocks where it must wait. */
export class Channel {
  private readonly cells: Int32Array;
  private readonly answers: MessagePort;

  constructor(
    private readonly port: MessagePort,
    { cells, answers }: WorkerSetup,
  ) {
    this.cells = cells;
    this.answers = answers;
  }

  /** It gives away the memory of the message's bytes. */
  send(message: WorkerMessage): void {
    const buffer = 'bytes' in message ? (message.bytes?.buffer as ArrayBuffer | undefined) : undefined;
    this.port.postMessage(message, buffer && [buffer]);
  }

  /** Waits while the reader is behind, and throws once it has left. */
  sendChunk(chunk: Chunk): void {
    const { cells } = this;
    while (Atomics.load(cells, Cell.Credit) === 0) Atomics.wait(cells, Cell.Credit, 0);
    if (Atomics.load(cells, Cell.Cancelled) === 1) {
      throw new ApplyXsltError('request-timeout', 'Nobody wants the rest of the result.');
    }
    Atomics.sub(cells, Cell.Credit, 1);
    this.send(chunk);
  }

  readonly read = (uri: string, purpose: ReadPurpose): Content | undefined =>
    this.ask({ kind: 'read', uri, purpose }) as Content | undefined;

  stylesheet(id: string): CompiledStylesheet {
    return this.ask({ kind: 'stylesheet', id }) as CompiledStylesheet;
  }

  private ask(question: Question): Answer['value'] {
    const { cells } = this;
    Atomics.store(cells, Cell.Answered, 0);
    this.send(question);
    while (Atomics.load(cells, Cell.Answered) === 0) Atomics.wait(cells, Cell.Answered, 0);
    const { value, error } = receiveMessageOnPort(this.answers)!.message as Answer;
    if (error !== undefined) throw fromPortableError(error);
    return value;
  }
}
