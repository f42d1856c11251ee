// A worker in a process of its own, for strangers' code. V8 aborts a whole process when one value is far too large,
// and no list of checks will ever be complete. worker/relay.ts is the other end.

import { type ChildProcess, fork } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import type { Awaitable } from '../../resources/gate.js';
import type { HeapGauge } from './heap-gauge.js';
import { workerEnvironment } from './launch.js';
import {
  CHUNK_WINDOW,
  type EndCause,
  type WorkerLink,
  type WorkerListener,
  type WorkerSize,
} from './link.js';
import {
  type Job,
  type Question,
  RelayExit,
  type RelayOrder,
  type Reply,
  type WorkerMessage,
  type WorkerSettings,
} from './protocol.js';
import { replyTo } from './wire.js';

const ENTRY = new URL('../worker/relay.js', import.meta.url);

/** These decide the time zone and the default language, which a thread would have from its process. */
const INHERITED_VARIABLE = /^(TZ|LANG|LC_\w+|NODE_ICU_DATA|LD_LIBRARY_PATH)$/;

function childEnvironment(): NodeJS.ProcessEnv {
  const inherited = Object.entries(process.env).filter(([name]) => INHERITED_VARIABLE.test(name));
  return { ...Object.fromEntries(inherited), ...workerEnvironment() };
}

/** V8 aborts with a signal or a code that depends on the platform, so that is whatever nothing else explains. */
function causeOf(code: number | null, signal: NodeJS.Signals | null): EndCause {
  if (signal === 'SIGKILL' || signal === 'SIGTERM' || signal === 'SIGINT') return 'killed';
  return code === RelayExit.Crash ? 'crash' : 'memory';
}

export class Child implements WorkerLink {
  /** One job at a time, so that the end of the process costs one request. */
  readonly maxBatch = 1;
  private readonly process: ChildProcess;
  private readonly ended: Promise<void>;
  /** Chunks of the current job whose credit has not been given back. */
  private owed = 0;

  constructor(settings: WorkerSettings, { onMessage, onEnd }: WorkerListener) {
    const child = fork(fileURLToPath(ENTRY), {
      env: childEnvironment(),
      execArgv: [],
      serialization: 'advanced',
      // V8's last words would land among the lines of the log.
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    this.process = child;
    child.on('message', (message: WorkerMessage) => {
      if (message.kind === 'chunk') this.owed++;
      if (message.kind === 'outcome') this.owed = 0;
      onMessage(message);
    });
    this.ended = new Promise((resolve) => {
      child.on('error', (error) => {
        onEnd('crash', error);
        resolve();
      });
      child.on('exit', (code, signal) => {
        onEnd(causeOf(code, signal), new Error(`A worker's process ended with ${signal ?? code}.`));
        resolve();
      });
    });
    this.send({ kind: 'settings', settings });
    child.unref();
    child.channel?.unref();
  }

  get isWaitingForReader(): boolean {
    return this.owed >= CHUNK_WINDOW;
  }

  /** Without the pages of Node's own code, which all its processes share. Only Linux tells. */
  get outsideBytes(): number {
    try {
      const status = readFileSync(`/proc/${this.process.pid}/status`, 'latin1');
      return 1024 * Number(/^RssAnon:\s*(\d+)/m.exec(status)?.[1] ?? 0);
    } catch {
      return 0;
    }
  }

  start([job]: Job[]): void {
    this.send({ kind: 'start', job });
  }

  recall(): number {
    return 0;
  }

  async answer(question: Question, find: () => Awaitable<Reply['value']>): Promise<void> {
    this.send({ kind: 'reply', reply: await replyTo(question, find) });
  }

  resume(): void {
    if (this.owed > 0) this.send({ kind: 'resume', chunks: this.owed });
    this.owed = 0;
  }

  cancel(): void {
    this.send({ kind: 'cancel' });
    this.owed = 0;
  }

  measure(_gauge: HeapGauge, listener: (size: WorkerSize) => void): void {
    listener({ total: this.outsideBytes });
  }

  terminate(): Promise<void> {
    this.process.ref();
    this.process.kill('SIGKILL');
    return this.ended;
  }

  /** Sending fails only if the process has ended, which its exit tells. */
  private send(order: RelayOrder): void {
    if (this.process.connected) this.process.send(order, () => {});
  }
}
