// Holds libxml2 to the limit on memory. Its WebAssembly memory lies outside the heap, and the package gives no handle
// on it, so the method that grows it is replaced for the length of one synchronous call.

import { nodes } from '../../xml/tree.js';

interface Memory {
  readonly buffer: ArrayBuffer;
  grow(this: Memory, pages: number): number;
}

/** Node's types lack it. */
declare const WebAssembly: { Memory: { prototype: Memory } };

const PAGE_BYTES = 65_536;

/** Throws a RangeError if libxml2 was refused memory, since what it says after that cannot be trusted. */
export function withinMemory<T>(work: () => T): T {
  const { prototype } = WebAssembly.Memory;
  const { grow } = prototype;
  let refusal: RangeError | undefined;
  prototype.grow = function (pages) {
    if (!nodes.hasRoomFor(this.buffer.byteLength + pages * PAGE_BYTES))
      refusal ??= new RangeError('libxml2 is out of memory.');
    if (refusal !== undefined) throw refusal;
    return grow.call(this, pages);
  };

  try {
    const result = work();
    if (refusal !== undefined) throw refusal;
    return result;
  } finally {
    prototype.grow = grow;
  }
}
