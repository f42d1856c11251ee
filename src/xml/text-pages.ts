// Decoding a short byte range costs a native call, slicing a string far less. So the store's text is decoded a
// page at a time, on demand, one character per byte; a range that is all ASCII is then a slice of its page.

import { isAscii } from './platform.js';

const PAGE_BITS = 12;
const PAGE_SIZE = 1 << PAGE_BITS;

/** Text added since the last release may soon be released too. So no page is made for it until there is this much. */
const FLEETING_BYTES = 1024;
/** Up to this length, joining characters beats a native call. */
const MAX_SPELLED_BYTES = 6;

let fleetingFrom = Infinity;
const pages: string[] = [];
const pageIsAscii: boolean[] = [];

/** The UTF-8 in `text` from `start` to `end`, where `text` holds `length` bytes. */
export function decodeText(text: Buffer, length: number, start: number, end: number): string {
  if (start === end) return '';
  const index = start >> PAGE_BITS;
  const pageStart = index << PAGE_BITS;
  if (end - pageStart > PAGE_SIZE) return text.toString('utf8', start, end);

  while (pages.length <= index) {
    pages.push('');
    pageIsAscii.push(false);
  }
  if (pages[index].length < end - pageStart) {
    if (start >= fleetingFrom && length - fleetingFrom < FLEETING_BYTES) return decodeAlone(text, start, end);
    const pageEnd = Math.min(pageStart + PAGE_SIZE, length);
    pages[index] = text.toString('latin1', pageStart, pageEnd);
    pageIsAscii[index] = isAscii(text.subarray(pageStart, pageEnd));
  }

  if (!pageIsAscii[index]) {
    for (let at = start; at < end; at++) if (text[at] > 0x7f) return text.toString('utf8', start, end);
  }
  return pages[index].slice(start - pageStart, end - pageStart);
}

function decodeAlone(text: Buffer, start: number, end: number): string {
  if (end - start > MAX_SPELLED_BYTES) return text.toString('utf8', start, end);
  let value = '';
  for (let at = start; at < end; at++) {
    if (text[at] > 0x7f) return text.toString('utf8', start, end);
    value += String.fromCharCode(text[at]);
  }
  return value;
}

/** Call when the bytes from `offset` on change. */
export function forgetTextFrom(offset: number, isRelease = false): void {
  const index = offset >> PAGE_BITS;
  fleetingFrom = isRelease ? offset : Infinity;
  if (index >= pages.length) return;
  const kept = offset & (PAGE_SIZE - 1);
  if (pages.length > index + 1) pages.length = pageIsAscii.length = index + 1;
  if (pages[index].length > kept) pages[index] = pages[index].slice(0, kept);
}
