import { on } from 'node:events';
import { MessageChannel, Worker } from 'node:worker_threads';
import { ApplyXsltError } from '../../errors.js';
import type { CompilerJob, CompilerMessage } from './compiler-worker.js';
import type { CompilerOutcome, ModuleText } from './saxonjs.js';

/**
 * Runs xslt3 in a thread of its own, because it is a command and not a library, and because static expressions
 * are the stylesheet's code. Whatever `readModule` throws ends the compilation.
 */
export async function compileInThread(
  principal: ModuleText,
  readModule: (uri: string) => ModuleText | undefined,
): Promise<CompilerOutcome> {
  const { port1: answering, port2: answers } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(new URL('./compiler-worker.js', import.meta.url), {
    workerData: { principal, answers, answered } satisfies CompilerJob,
    transferList: [answers],
    env: {},
    execArgv: [],
    resourceLimits: { stackSizeMb: 64 },
  });

  try {
    const messages = on(worker, 'message', { close: ['exit'] }) as AsyncIterable<[CompilerMessage]>;
    for await (const [message] of messages) {
      if (!('read' in message)) return message;
      answering.postMessage(readModule(message.read));
      Atomics.store(answered, 0, 1);
      Atomics.notify(answered, 0);
    }
    throw new Error('The XSLT compiler ended without a result.');
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
    throw new ApplyXsltError('memory-limit', 'Compiling the stylesheet exceeds the memory limit.', {
      file: principal.uri,
    });
  } finally {
    answering.close();
    await worker.terminate();
  }
}
