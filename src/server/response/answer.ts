// What a handler gives, and the stack sends.

import type { Readable } from 'node:stream';
import type { Headers } from '../../resources/network/client/message.js';

export type { Headers };

export interface Answer {
  status: number;
  headers: Headers;
  /** With the status 101, the connection that the client's is joined to. */
  body?: Uint8Array | Readable;
}

/** Adds names to a Vary header, each once. */
export function addVary(headers: Headers, names: Iterable<string>): void {
  for (const name of names) {
    if (headers.vary === undefined) {
      headers.vary = name;
      continue;
    }

    const present = String(headers.vary);
    const presentNames = present.toLowerCase().split(/\s*,\s*/);
    if (!presentNames.includes(name.toLowerCase())) headers.vary = `${present}, ${name}`;
  }
}

/** Lets go of a body that will not be sent. */
export function discard(body: Answer['body']): void {
  if (body !== undefined && !(body instanceof Uint8Array)) body.on('error', () => {}).destroy();
}

/** Whether a browser shows its body: it is whole, and no redirect leads away from it. */
export function holdsDocument({ status, headers }: Pick<Answer, 'status' | 'headers'>): boolean {
  if ([204, 205, 206, 304].includes(status)) return false;
  return !([301, 302, 303, 307, 308].includes(status) && headers.location !== undefined);
}
