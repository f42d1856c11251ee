// The entry of the thread that runs xslt3 once.

import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { type CompilerOutcome, type ModuleText, runCompiler } from './saxonjs.js';

export interface CompilerJob {
  principal: ModuleText;
  /** The answer to each `read` arrives here, and then `answered[0]` becomes 1. */
  answers: MessagePort;
  answered: Int32Array;
}

export type CompilerMessage = { read: string } | CompilerOutcome;

const { principal, answers, answered } = workerData as CompilerJob;
const send = (message: CompilerMessage): void => parentPort!.postMessage(message);

function readModule(uri: string): ModuleText | undefined {
  Atomics.store(answered, 0, 0);
  send({ read: uri });
  while (Atomics.load(answered, 0) === 0) Atomics.wait(answered, 0, 0);
  return receiveMessageOnPort(answers)?.message;
}

runCompiler(principal, readModule, send);
