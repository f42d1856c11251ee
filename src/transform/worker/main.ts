// A worker's entry.

import { parentPort } from 'node:worker_threads';
import { nodes } from '../../xml/tree.js';
import type { WorkerSetup } from '../pool/protocol.js';
import { Channel } from './channel.js';
import { Jobs } from './jobs.js';

parentPort!.once('message', (setup: WorkerSetup) => {
  const channel = new Channel(parentPort!, setup);
  const jobs = new Jobs(channel, setup);

  nodes.byteLimit = setup.limits.maxMemoryBytes;
  nodes.onResize = channel.noteTrees;
  channel.serve((job) => jobs.perform(job));
});
