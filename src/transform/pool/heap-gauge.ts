// V8's own heap limit cannot confine a worker: if one large string or array overshoots it by 16 MiB, the whole
// process aborts. So that limit is set far off, and the pool measures heaps itself. In Node 20 only the inspector
// can ask a busy worker for its size. The session is internal to the process; it opens no port.

import type { Session } from 'node:inspector';
import { createRequire } from 'node:module';

const NAME_IN_TITLE = /applyxslt-\d+$/;

export function workerName(serial: number): string {
  return `applyxslt-${serial}`;
}

export class HeapGauge {
  private session?: Session;
  private readonly sessionIds = new Map<string, string>();
  private readonly listeners = new Map<string, (bytes: number) => void>();

  /** Calls back at most once, with the bytes in use, garbage included. A later call replaces an earlier one. */
  measure(name: string, listener: (bytes: number) => void): void {
    if (!process.features.inspector) return;
    this.session ??= this.connect();
    const sessionId = this.sessionIds.get(name);
    if (sessionId === undefined) return;
    this.listeners.set(sessionId, listener);
    const message = JSON.stringify({ id: 1, method: 'Runtime.getHeapUsage' });
    this.session.post('NodeWorker.sendMessageToWorker', { sessionId, message });
  }

  /** Has this thread collect its garbage soon, so that what its caches have dropped is really free. */
  collectOwnGarbage(): void {
    if (!process.features.inspector) return;
    this.session ??= this.connect();
    this.session.post('HeapProfiler.collectGarbage');
  }

  disconnect(): void {
    this.session?.disconnect();
    this.session = undefined;
    this.sessionIds.clear();
    this.listeners.clear();
  }

  private connect(): Session {
    const inspector = createRequire(import.meta.url)('node:inspector') as typeof import('node:inspector');
    const session = new inspector.Session();
    session.connect();
    session.on('NodeWorker.attachedToWorker', ({ params: { sessionId, workerInfo } }) => {
      const name = NAME_IN_TITLE.exec(workerInfo.title)?.[0];
      if (name !== undefined) this.sessionIds.set(name, sessionId);
    });
    session.on('NodeWorker.receivedMessageFromWorker', ({ params: { sessionId, message } }) => {
      const { result } = JSON.parse(message) as { result?: { usedSize: number } };
      const listener = this.listeners.get(sessionId);
      this.listeners.delete(sessionId);
      // This event interrupts whatever the thread is running.
      if (listener !== undefined && result !== undefined) setImmediate(listener, result.usedSize);
    });
    session.post('NodeWorker.enable', { waitForDebuggerOnStart: false });
    return session;
  }
}
