// A worker's entry: it takes one job at a time and ends each with an outcome.

import { parentPort, workerData } from 'node:worker_threads';
import { nodes } from '../../xml/tree.js';
import type { Job, WorkerSetup } from '../pool/protocol.js';
import { Channel } from './channel.js';
import { Jobs } from './jobs.js';

const setup = workerData as WorkerSetup;
const channel = new Channel(parentPort!, setup);
const jobs = new Jobs(channel, setup);

nodes.byteLimit = setup.limits.maxMemoryBytes;
parentPort!.on('message', async (job: Job) => channel.send(await jobs.perform(job)));
channel.send({ kind: 'ready' });
