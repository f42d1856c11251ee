// V8 needs 35 MB to parse SaxonJS, and glibc never gives that back: each thread that has ever parsed it leaves as
// much behind. So one thread of a process parses it, and leaves the bytecode in shared memory for the others.

import { compileFunction } from 'node:vm';
import { getEnvironmentData, setEnvironmentData } from 'node:worker_threads';

const KEY = 'applyxslt: bytecode of SaxonJS';

/** Three times what it needs. Pages that are never touched cost nothing. */
const SPACE_BYTES = 8 * 1024 * 1024;

/** The memory starts with the length of the bytecode, or with one of these. */
const EMPTY = 0;
const BEING_WRITTEN = -1;
const HEADER_BYTES = 8;

/** Threads inherit the memory from the thread that starts them, so call this before starting one. */
export function reserveSharedBytecode(): SharedArrayBuffer {
  if (getEnvironmentData(KEY) === undefined) setEnvironmentData(KEY, new SharedArrayBuffer(SPACE_BYTES));
  return getEnvironmentData(KEY) as SharedArrayBuffer;
}

/** As `compileFunction`, for the one source that the memory is for. */
export function compileOnce(
  source: string,
  parameters: string[],
  filename: string,
): ReturnType<typeof compileFunction> {
  const memory = reserveSharedBytecode();
  const header = new Int32Array(memory, 0, 1);
  const space = Buffer.from(memory, HEADER_BYTES);
  const length = Atomics.load(header, 0);
  if (length > 0)
    return compileFunction(source, parameters, { filename, cachedData: space.subarray(0, length) });

  const compiled = compileFunction(source, parameters, { filename, produceCachedData: true });
  const { cachedData } = compiled;
  if (cachedData === undefined || cachedData.length > space.length) return compiled;
  if (Atomics.compareExchange(header, 0, EMPTY, BEING_WRITTEN) === EMPTY) {
    space.set(cachedData);
    Atomics.store(header, 0, cachedData.length);
  }
  return compiled;
}
