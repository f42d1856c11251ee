// Reading a stream into memory, within limits.

import { finished, type Readable } from 'node:stream';
import { ApplyXsltError } from '../../errors.js';

export class ByteBudget {
  used = 0;

  constructor(readonly limit: number) {}
}

export interface Gathered {
  bytes: Buffer;
  /** If not, the stream went past `maxBytes`, and is paused just after `bytes`. */
  isComplete: boolean;
}

/** Fails as `overloaded` if the streams that share the budget exceed it together. One alone never does. */
export async function gather(stream: Readable, maxBytes: number, budget: ByteBudget): Promise<Gathered> {
  const chunks: Buffer[] = [];
  let length = 0;
  try {
    const isComplete = await new Promise<boolean>((resolve, reject) => {
      const onData = (chunk: Buffer): void => {
        chunks.push(chunk);
        length += chunk.length;
        budget.used += chunk.length;
        const isOverBudget = budget.used > Math.max(budget.limit, length);
        if (length <= maxBytes && !isOverBudget) return;
        stream.pause().off('data', onData);
        if (length > maxBytes) resolve(false);
        else reject(new ApplyXsltError('overloaded', 'The server is receiving too much at once. Try again.'));
      };
      finished(stream.on('data', onData), (error) => (error ? reject(error) : resolve(true)));
    });
    return { bytes: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, length), isComplete };
  } finally {
    budget.used -= length;
    // The listeners keep the array for as long as the stream lives.
    chunks.length = 0;
  }
}
