// What the pool runs, and the ways in which the pool itself may end it.

import { ApplyXsltError } from '../../errors.js';
import type { Awaitable } from '../../resources/gate.js';
import type { EndCause } from './link.js';
import type { Reply, Chunk, Job, Question } from './protocol.js';

export interface Task {
  readonly job: Job;
  /** Seconds from the moment that a worker takes it. */
  readonly timeout: number;
  readonly isAbandoned: boolean;
  onStart?(millisecondsQueued: number): void;
  onQuestion(question: Question): Awaitable<Reply['value']>;
  /** After a few chunks the worker waits, until `resume` is called. */
  onChunk?(chunk: Chunk, resume: () => void): void;
  /** The worker is waiting for the reader of the result. */
  onStall?(): void;
}

export function overloaded(): ApplyXsltError {
  return new ApplyXsltError('overloaded', 'Too many transformations are waiting. Try again shortly.');
}

export function shortOfMemory(): ApplyXsltError {
  return new ApplyXsltError('overloaded', 'The server is short of memory. Try again shortly.');
}

export function cancelled(): ApplyXsltError {
  return new ApplyXsltError('request-timeout', 'The client left before the result was complete.');
}

export function outOfMemory(): ApplyXsltError {
  return new ApplyXsltError('memory-limit', 'The transformation exceeded the memory limit (limits.memory).');
}

/** For the job that a worker was on when it ended. */
export function errorOfEnd(cause: EndCause, reason?: Error): ApplyXsltError {
  if (cause === 'memory') return outOfMemory();
  if (cause === 'killed')
    return new ApplyXsltError('overloaded', 'A worker was stopped from outside. Try again.');
  return new ApplyXsltError('internal', 'A worker failed.', {}, { cause: reason });
}

export function closing(): ApplyXsltError {
  return new ApplyXsltError('overloaded', 'The server is shutting down.');
}

export function timedOut({ job, timeout }: Task): ApplyXsltError {
  const limit = `took longer than the limit of ${timeout} s`;
  if (job.kind === 'run') return new ApplyXsltError('transform-timeout', `The transformation ${limit}.`);

  const mayBeSaxon =
    !job.isSchema && job.xslt2And3Engine === undefined && (job.engine ?? 'saxon') === 'saxon';
  const advice = mayBeSaxon ? ' If it is XSLT 2.0 or 3.0, try --engine native, which compiles faster.' : '';
  const subject = job.isSchema ? 'schema' : 'stylesheet';
  const setting = job.xslt2And3Engine === undefined ? ' (timeouts.compile)' : '';
  return new ApplyXsltError('transform-timeout', `Compiling the ${subject} ${limit}${setting}.${advice}`);
}
