// The results of a run besides the principal one.

import { ApplyXsltError } from '../../errors.js';
import type { ResultSink, ResultType } from '../../xml/serialize/output.js';
import type { ResultDocument, RunOptions } from '../engine.js';

/** Stands in for the base output URI of a run that has none. Nothing is ever read from it or written to it. */
export const NOWHERE = 'result:/';

const DISCARD: ResultSink = { start: () => {}, write: () => {} };

/** A result that nobody takes is still made, for its errors and for the results inside it. */
export function sinkFor(
  result: ResultDocument,
  { onResultDocument, onWarning }: Pick<RunOptions, 'onResultDocument' | 'onWarning'>,
): ResultSink {
  const sink = onResultDocument?.(result);
  if (sink === undefined)
    onWarning?.({
      message: `The result document "${result.href}" is dropped: only the principal result is kept.`,
    });
  return sink ?? DISCARD;
}

export interface MadeDocument extends Pick<ResultDocument, 'href' | 'uri'> {
  type: ResultType;
  bytes: Uint8Array;
}

/** Keeps the secondary results of one or more runs in memory. */
export class ResultCollector {
  private readonly byUri = new Map<string, { href: string; type?: ResultType; chunks: Uint8Array[] }>();
  private length = 0;

  constructor(private readonly maxBytes = Infinity) {}

  readonly open = ({ href, uri, appends }: ResultDocument): ResultSink => {
    const result = (appends && this.byUri.get(uri)) || { href, chunks: [] };
    this.byUri.set(uri, result);
    return {
      start: (type) => void (result.type ??= type),
      write: (chunk) => {
        this.length += chunk.length;
        if (this.length > this.maxBytes)
          throw new ApplyXsltError('output-limit', `The results are longer than ${this.maxBytes} bytes.`);
        result.chunks.push(new Uint8Array(chunk));
      },
    };
  };

  /** In the order in which they were begun. */
  documents(): MadeDocument[] {
    return [...this.byUri].flatMap(([uri, { href, type, chunks }]) =>
      type === undefined
        ? []
        : { href, uri, type, bytes: chunks.length === 1 ? chunks[0] : Buffer.concat(chunks) },
    );
  }
}
