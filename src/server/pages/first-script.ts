// Puts a script first in a page as the page streams by.

import { XHTML_NAMESPACE } from '../../xml/names.js';
import { markup } from '../response/html.js';
import { ByteView } from './byte-view.js';
import { ScriptPlace } from './script-place.js';

export interface PageType {
  isXml: boolean;
  /** From the Content-Type. */
  charset?: string;
}

/** That of UTF-8, the longest. */
const BYTE_ORDER_MARK_BYTES = 3;

/** `url` is ASCII. Only a tag that is still incomplete, or a title, is ever held back. */
export async function* withFirstScript(
  chunks: Iterable<Uint8Array> | AsyncIterable<Uint8Array>,
  url: string,
  { isXml, charset }: PageType,
): AsyncGenerator<Uint8Array> {
  const place = new ScriptPlace(isXml);
  let view: ByteView | undefined;
  let held = Buffer.alloc(0);
  let sentBytes = 0;
  let scannedBytes = 0;

  function* scan(isLast: boolean): Generator<Uint8Array> {
    view ??= new ByteView(held, charset);
    const text = view.textOf(held.subarray(scannedBytes - sentBytes));
    scannedBytes += text.length * view.width;
    place.write(text);
    if (isLast) place.end();

    // What precedes the script's earliest place can be sent.
    const ready = held.subarray(0, place.index * view.width - sentBytes);
    held = held.subarray(ready.length);
    sentBytes += ready.length;
    if (place.outcome === 'found')
      yield Buffer.concat([ready, view.bytesOf(scriptElement(url, isXml)), held]);
    else if (place.outcome === 'none') yield Buffer.concat([ready, held]);
    else if (ready.length > 0) yield ready;
  }

  for await (const chunk of chunks) {
    if (place.outcome !== undefined) {
      yield chunk;
      continue;
    }
    held = Buffer.concat([held, chunk]);
    if (sentBytes + held.length >= BYTE_ORDER_MARK_BYTES) yield* scan(false);
  }
  if (place.outcome === undefined) yield* scan(true);
}

/** Without a charset of its own, a script is read in that of its page, which may be UTF-16. */
function scriptElement(url: string, isXml: boolean): string {
  const namespace = isXml && markup` xmlns="${XHTML_NAMESPACE}"`;
  return markup`<script${namespace} src="${url}" charset="utf-8"></script>`.markup;
}
