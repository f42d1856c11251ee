// The entry of a child process. Its jobs run in a thread, since only a thread's stack can be made large enough.

import { writeFileSync } from 'node:fs';
import { RelayExit, type RelayOrder, type WorkerMessage } from '../pool/protocol.js';
import { Thread } from '../pool/thread.js';

let thread: Thread;
let isWorking = false;

function onMessage(message: WorkerMessage): void {
  if (message.kind === 'outcome') isWorking = false;
  process.send!(message);
}

function obey(order: RelayOrder): void {
  switch (order.kind) {
    case 'settings': {
      const onEnd = (cause: string): void =>
        process.exit(cause === 'memory' ? RelayExit.OutOfMemory : RelayExit.Crash);
      thread = new Thread(order.settings, { onMessage, onEnd }, 'fatal');
      break;
    }
    case 'start':
      isWorking = true;
      thread.start([order.job]);
      break;
    case 'reply':
      thread.reply(order.reply);
      break;
    case 'resume':
      thread.resume(order.chunks);
      break;
    case 'cancel':
      // It may have crossed the job's outcome, and must not hit the next job.
      if (isWorking) thread.cancel();
  }
}

try {
  // If the machine runs out of memory, Linux then ends this process and not the server.
  writeFileSync('/proc/self/oom_score_adj', '1000');
} catch {
  // Other systems have no such setting.
}

// A terminal or a supervisor signals the whole group, but the server needs its workers until it has drained.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => {});
// An orderly exit would wait for the thread, which may be inside one long call.
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
process.on('message', obey);
