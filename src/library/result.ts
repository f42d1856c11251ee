import { decodeText } from '../xml/decode.js';
import type { ResultSink, ResultType } from '../xml/serialize/output.js';
import type { Result } from './types.js';

/** Gathers what `produce` writes. */
export function collectResult(produce: (sink: ResultSink) => void): Result {
  const chunks: Uint8Array[] = [];
  let type!: ResultType;
  produce({
    start(started) {
      type = started;
    },
    write(chunk) {
      chunks.push(Buffer.from(chunk));
    },
  });
  return resultOf(chunks.length === 1 ? chunks[0] : Buffer.concat(chunks), type);
}

export function resultOf(bytes: Uint8Array, type: ResultType): Result {
  let text: string | undefined;
  return {
    bytes,
    get text() {
      text ??= decodeText({ uri: 'result:', bytes, charset: type.encoding });
      return text;
    },
    contentType: `${type.mediaType}; charset=${type.encoding}`,
  };
}
