// What xml/platform.ts offers, made of a browser's own parts. The bundler puts this file in its place.

import type * as Node from '../xml/platform.js';
import { scriptNonce } from './own-script.js';

const strictUtf8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

export function isUtf8(bytes: Uint8Array): boolean {
  try {
    strictUtf8.decode(bytes);
    return true;
  } catch {
    return false;
  }
}

export function isAscii(bytes: Uint8Array): boolean {
  for (let at = 0; at < bytes.length; at++) if (bytes[at] > 0x7f) return false;
  return true;
}

export const percentDecode: typeof Node.percentDecode = (text) => {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
};

/** TextDecoder reads every encoding that the browser's XSLT did, and results are always UTF-8. */
export const loadIconv: typeof Node.loadIconv = () => undefined;

export const htmlEntityText: typeof Node.htmlEntityText = (name) => {
  const text = new DOMParser().parseFromString(`<pre>.&${name};`, 'text/html').body.textContent.slice(1);
  // A name that is unknown, or only starts with a known one, leaves its semicolon behind.
  return text.endsWith(';') && name !== 'semi' ? undefined : text;
};

let mayEvaluate = true;

/** A Content-Security-Policy that forbids eval may still allow an inline script, or one with our nonce. */
function evaluateInline(expression: string, trailer: string): unknown {
  const script: HTMLScriptElement & { value?: unknown } = Object.assign(
    document.createElementNS('http://www.w3.org/1999/xhtml', 'script') as HTMLScriptElement,
    { nonce: scriptNonce, text: `document.currentScript.value = ${expression}${trailer}` },
  );
  document.documentElement.append(script);
  script.remove();
  if (script.value !== undefined) return script.value;
  throw new Error(
    "This page's Content-Security-Policy forbids compiling a stylesheet. " +
      "Add 'unsafe-eval' to its script-src, or give the script element of applyxslt a nonce.",
  );
}

export function makeFunction<T>(parameter: string, body: string, filename: string): (argument: object) => T {
  // Generated code names these globals, which the page may have declared for itself.
  const expression = `((Map, Set, JSON) => function (${parameter}) { ${body}\n})`;
  type WithGlobals = (...globals: unknown[]) => (argument: object) => T;
  const withGlobals = evaluate(expression, `\n//# sourceURL=${filename}`) as WithGlobals;
  return withGlobals(Map, Set, JSON);
}

function evaluate(expression: string, trailer: string): unknown {
  try {
    if (mayEvaluate) return globalThis.eval(expression + trailer);
  } catch (error) {
    if (!(error instanceof EvalError)) throw error;
    mayEvaluate = false;
  }
  return evaluateInline(expression, trailer);
}

export const idleTimer: typeof Node.idleTimer = (action, delayMs) => {
  let timer = setTimeout(action, delayMs);
  return {
    refresh(): void {
      clearTimeout(timer);
      timer = setTimeout(action, delayMs);
    },
  };
};

/** A browser collects when a page is idle. */
export const freeAtOnce: typeof Node.freeAtOnce = () => {};
