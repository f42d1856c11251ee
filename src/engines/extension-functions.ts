// Functions in JavaScript that the operator or a library's caller lends to stylesheets (docs/extensions.md).

import { ApplyXsltError } from '../errors.js';
import { splitQName } from '../xml/qname.js';

export interface ExtensionFunction {
  call: (...args: unknown[]) => unknown;
  /** Its result depends on its arguments alone, so a result that used it may be cached. */
  isPure: boolean;
}

/** By `{uri}local`. */
export type ExtensionFunctions = ReadonlyMap<string, ExtensionFunction>;

const W3C_NAMESPACE = /^http:\/\/www\.w3\.org\//;

function extensionOf(name: string, declared: unknown): ExtensionFunction {
  const [, uri, local = ''] = /^\{([^{}]+)\}(.*)$/s.exec(name) ?? [];
  if (splitQName(local)?.prefix !== '' || W3C_NAMESPACE.test(uri))
    throw new TypeError(`"${name}" must be written as {uri}name, with a namespace of your own.`);
  const { call, pure } = (typeof declared === 'function' ? { call: declared } : Object(declared)) as Record<
    string,
    unknown
  >;
  if (typeof call !== 'function') throw new TypeError(`${name} must be a function, or { call, pure }.`);
  return { call: call as ExtensionFunction['call'], isPure: pure === true };
}

/** Throws a TypeError that says what is wrong with the table. */
export function extensionFunctionsOf(table: unknown): ExtensionFunctions {
  if (typeof table !== 'object' || table === null)
    throw new TypeError('The functions must be an object whose keys are {uri}name.');
  return new Map(Object.entries(table).map(([name, declared]) => [name, extensionOf(name, declared)]));
}

/** What a function gets for the values of a sequence. Most arguments are one value, so that is not wrapped. */
export function argumentOf(values: unknown[]): unknown {
  return values.length > 1 ? values : values[0];
}

export function extensionFault(name: string, fault: string, cause?: unknown): ApplyXsltError {
  return new ApplyXsltError(
    'transform-failed',
    `The function ${name} ${fault}`,
    { w3cCode: 'XTDE1420' },
    { cause },
  );
}

export function callExtension(
  name: string,
  args: unknown[],
  { functions, onVolatile }: { functions?: ExtensionFunctions; onVolatile?: () => void },
): unknown {
  const extension = functions?.get(name);
  if (extension === undefined) throw extensionFault(name, 'is not available here.');
  if (!extension.isPure) onVolatile?.();

  let result: unknown;
  try {
    result = extension.call(...args);
  } catch (error) {
    throw extensionFault(name, `failed: ${error instanceof Error ? error.message : String(error)}`, error);
  }
  if (!(result instanceof Promise)) return result;
  // Nobody will wait for it, and a rejection would end the thread.
  result.catch(() => {});
  throw extensionFault(name, 'returned a promise, but it must be synchronous.');
}
