import type { Sequence } from '#dist/xdm/items.js';
import { openResult } from '#dist/xdm/serialize/result.js';
import type { ResultSink, ResultType } from '#dist/xml/serialize/output.js';
import { decodeText } from '#dist/xml/decode.js';

/** Keeps a result, to give it as text. */
export class TextSink implements ResultSink {
  private readonly chunks: Buffer[] = [];
  private charset: string | undefined;

  start({ encoding }: ResultType) {
    this.charset = encoding;
  }

  write(chunk: Uint8Array) {
    this.chunks.push(Buffer.from(chunk));
  }

  get text() {
    const bytes = Buffer.concat(this.chunks);
    // Cases look for the byte-order mark that UTF-8 has only on request.
    const mark = bytes.toString('utf8', 0, 3) === '\ufeff' ? '\ufeff' : '';
    return mark + decodeText({ uri: 'result:', bytes, charset: this.charset });
  }
}

/** With the catalogs' default parameters. */
export function serialized(items: Sequence) {
  const sink = new TextSink();
  const out = openResult({ method: 'xml', omitXmlDeclaration: true }, sink);
  out.items(items);
  out.end();
  return sink.text;
}
