// Cloning an object or a typed array between threads costs more than a small transformation does; a string or a
// flat array costs little. So the common job and the common outcome travel in those forms.

import { toPortableError } from '../../errors.js';
import { isSmallFile, MAX_SMALL_FILE_BYTES } from '../../resources/content.js';
import type { Awaitable, Content } from '../../resources/gate.js';
import { PADDING } from '../../xml/input.js';
import type { OutputMethod } from '../../xml/serialize/output.js';
import type { Job, Outcome, Question, Reply, RunJob } from './protocol.js';

/** From this size on, handing memory over costs less than copying it. */
const TRANSFER_FROM_BYTES = 32 * 1024;

export type PackedJob = Job | string | [job: string, source: Content];

/** A small file travels as its version, since the worker keeps a copy. */
export function packJob(job: Job, transfer: ArrayBuffer[]): PackedJob {
  if (job.kind !== 'run' || job.source === undefined) return job;
  const { source } = job;
  if (!isSmallFile(source))
    return [JSON.stringify({ ...job, source: undefined }), sendable(source, transfer)];
  return JSON.stringify({ ...job, source: source.version });
}

export function unpackJob(packed: PackedJob, sourceOf: (version: string) => Content): Job {
  if (Array.isArray(packed)) return Object.assign(JSON.parse(packed[0]) as RunJob, { source: packed[1] });
  if (typeof packed !== 'string') return packed;
  const job = JSON.parse(packed) as Omit<RunJob, 'source'> & { source: string };
  return Object.assign(job, { source: sourceOf(job.source) });
}

/** A failure to find the answer is the worker's to raise. */
export async function replyTo(
  question: Question,
  find: () => Awaitable<Reply['value']>,
  transfer: ArrayBuffer[] = [],
): Promise<Reply> {
  try {
    const value = await find();
    if (value === undefined || !('bytes' in value)) return { value };
    if (question.kind === 'read' && question.heldVersion === value.version) return { isHeld: true };
    return { value: sendable(value, transfer) };
  } catch (error) {
    return { error: toPortableError(error) };
  }
}

/** Cloning a view copies all the memory behind it, and copies it twice. */
export function sendable<T extends { bytes: Uint8Array }>(holder: T, transfer: ArrayBuffer[]): T {
  const { buffer, length } = holder.bytes;
  if (buffer instanceof SharedArrayBuffer || (length === buffer.byteLength && length < TRANSFER_FROM_BYTES)) {
    return holder;
  }
  const padding = length > MAX_SMALL_FILE_BYTES ? PADDING : 0;
  const bytes = Buffer.allocUnsafeSlow(length + padding)
    .fill(0, length)
    .subarray(0, length);
  bytes.set(holder.bytes);
  transfer.push(bytes.buffer);
  return { ...holder, bytes };
}

export type PackedOutcome = [
  latin1Bytes: string,
  method: OutputMethod,
  mediaType: string,
  encoding: string,
  parseTime: number | undefined,
  runTime: number | undefined,
  documents: Outcome['documents'],
];

/** Gives nothing for an outcome that has more to say than a short result. */
export function packOutcome(outcome: Outcome): PackedOutcome | undefined {
  const { type, bytes, parseTime, runTime, documents, error, isVolatile, messages, warnings } = outcome;
  if (outcome.validation || outcome.resultDocuments || outcome.scenario) return undefined;
  if (!type || !bytes || bytes.length >= TRANSFER_FROM_BYTES || error || isVolatile || messages || warnings) {
    return undefined;
  }
  return [
    asBuffer(bytes).toString('latin1'),
    type.method,
    type.mediaType,
    type.encoding,
    parseTime,
    runTime,
    documents,
  ];
}

export function unpackOutcome([
  text,
  method,
  mediaType,
  encoding,
  parseTime,
  runTime,
  documents,
]: PackedOutcome): Outcome {
  const type = { method, mediaType, encoding };
  return { kind: 'outcome', type, bytes: Buffer.from(text, 'latin1'), parseTime, runTime, documents };
}

export function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}
