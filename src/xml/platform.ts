// All that xml/, xpath1/ and engines/xslt1/ need of Node, apart from the global Buffer. The browser's script is
// bundled with browser/platform.ts in place of this file, and browser/buffer.ts in place of Buffer.

import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { MessageChannel, type MessagePort } from 'node:worker_threads';
import type Iconv from 'iconv-lite';

export { isAscii, isUtf8 } from 'node:buffer';
export { unescape as percentDecode } from 'node:querystring';

export type { Iconv };

/** Its tables take a while to load, and most servers never meet anything but UTF-8. Browsers do without it. */
export const loadIconv = (): typeof Iconv | undefined => createRequire(import.meta.url)('iconv-lite');

let htmlEntities: Record<string, string> | undefined;

/** The text of one of HTML's named character references. */
export function htmlEntityText(name: string): string | undefined {
  htmlEntities ??= createRequire(import.meta.url)('character-entities').characterEntities as Record<
    string,
    string
  >;
  return Object.hasOwn(htmlEntities, name) ? htmlEntities[name] : undefined;
}

/** A function of one parameter. Stack traces show its body's lines under `filename`. */
export function makeFunction<T>(parameter: string, body: string, filename: string): (argument: object) => T {
  return compileFunction(body, [parameter], { filename }) as (argument: object) => T;
}

/** A timer that does not keep the thread alive. */
export function idleTimer(action: () => void, delayMs: number): { refresh(): void } {
  return setTimeout(action, delayMs).unref();
}

let closedPort: MessagePort | undefined;

/** An idle thread may not collect for a long time. Memory that is sent to a closed port is freed at once. */
export function freeAtOnce(buffers: ArrayBuffer[]): void {
  if (closedPort === undefined) {
    closedPort = new MessageChannel().port1;
    closedPort.close();
  }
  closedPort.postMessage(undefined, buffers);
}
