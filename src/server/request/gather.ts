// Reading a stream into memory, within limits.

import { finished, type Readable } from 'node:stream';
import { ApplyXsltError } from '../../errors.js';

export class ByteBudget {
  used = 0;

  constructor(readonly limit: number) {}
}

/**
 * Gives nothing for a stream past `maxBytes`, which is left paused, with what was read put back. Fails as
 * `overloaded` if the streams that share the budget exceed it together. One alone never does.
 */
export async function gather(
  stream: Readable,
  maxBytes: number,
  budget: ByteBudget,
): Promise<Buffer | undefined> {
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
        if (length <= maxBytes) {
          return reject(
            new ApplyXsltError('overloaded', 'The server is receiving too much at once. Try again.'),
          );
        }
        // At once, since a stream that has ended takes nothing back.
        for (const read of chunks.toReversed()) stream.unshift(read);
        resolve(false);
      };
      finished(stream.on('data', onData), (error) => (error ? reject(error) : resolve(true)));
    });
    if (!isComplete) return undefined;
    return chunks.length === 1 ? chunks[0] : Buffer.concat(chunks, length);
  } finally {
    budget.used -= length;
    // The listeners keep the array for as long as the stream lives.
    chunks.length = 0;
  }
}
