// What the HTTP client is asked, and what it gives.

import { unescape } from 'node:querystring';
import type { Readable } from 'node:stream';

/** By name in lower case. A value is a header's bytes, read as Latin-1. */
export type Headers = Record<string, string | string[] | undefined>;

export interface HttpRequest {
  method: string;
  /** The path and the query. */
  target: string;
  /** With `upgrade`, the response may be a 101. */
  headers: Headers;
  body?: Readable;
  /** For the wait for the response's head, and then for each silence, except in an event stream. */
  milliseconds: number;
  /** Gets the function that ends the request early. */
  onStart?(cancel: (cause: Error) => void): void;
  /** Makes the error with which the request, or its response's body, fails. */
  explain(cause: NodeJS.ErrnoException): Error;
}

export interface HttpResponse {
  status: number;
  headers: Headers;
  /** It must be read or destroyed. After a 101, it is the connection itself. */
  body: Readable;
}

/** As in `OPTIONS *` (RFC 9112 §3.2.4). undici takes it only after a slash, which TidySocket removes again. */
export function isAsterisk({ target }: HttpRequest): boolean {
  return target.startsWith('*');
}

/** The code is all that a client is told, since a message might give an inner address away. */
export function httpFault(code: string, message: string): NodeJS.ErrnoException {
  return Object.assign(new Error(message), { code });
}

/** The user and password in a URL that the operator wrote, as the value of a header. */
export function basicCredentials({ username, password }: URL): string | undefined {
  if (username === '' && password === '') return undefined;
  return `Basic ${Buffer.from(`${unescape(username)}:${unescape(password)}`).toString('base64')}`;
}

/** A header that is repeated means the same as one with commas (RFC 9110 §5.3). */
export function headerText(value: Headers[string]): string {
  return typeof value === 'string' ? value : (value?.join(', ') ?? '');
}

/** The items of a header that lists names, in lower case. */
export function headerNames(value: Headers[string]): string[] {
  return (
    headerText(value)
      .toLowerCase()
      .match(/[^\s,]+/g) ?? []
  );
}
