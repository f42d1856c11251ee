// A worker's entry.

import { constants, getPriority, setPriority } from 'node:os';
import { parentPort } from 'node:worker_threads';
import { nodes } from '../../xml/tree.js';
import type { WorkerSetup } from '../pool/protocol.js';
import { Channel } from './channel.js';
import { Jobs } from './jobs.js';

const NICENESS = 5;

/**
 * With every core busy, the HTTP thread must still accept, refuse and watch in good time. Only on Linux does a thread
 * have a priority of its own.
 */
function giveWay(): void {
  if (process.platform !== 'linux') return;
  try {
    setPriority(Math.min(getPriority() + NICENESS, constants.priority.PRIORITY_LOW));
  } catch {
    // A sandbox may forbid it.
  }
}

parentPort!.once('message', (setup: WorkerSetup) => {
  if (setup.givesWay) giveWay();
  const channel = new Channel(parentPort!, setup);
  const jobs = new Jobs(channel, setup);

  nodes.byteLimit = setup.limits.maxMemoryBytes;
  nodes.onResize = channel.noteTrees;
  channel.serve((job) => jobs.perform(job));
});
