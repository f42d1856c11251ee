// The script for browsers (docs/xsltprocessor.md). It defines XSLTProcessor where the browser has none.

import { withOwnBuiltIns } from './built-ins.js';
import './own-script.js';
import type * as Engine from './transform.js';

/** The bundler makes this a call that sets the engine up, so a page that never transforms does not pay for that. */
// eslint-disable-next-line @typescript-eslint/no-require-imports
const setUp = (): typeof Engine => require('./transform.js');

let loaded: typeof Engine | undefined;

function engine(): typeof Engine {
  loaded ??= withOwnBuiltIns(setUp);
  return loaded;
}

function failCall(method: string, reason: string): never {
  throw new TypeError(`Failed to execute '${method}' on 'XSLTProcessor': ${reason}.`);
}

function expectCount(method: string, given: number, count: number): void {
  if (given < count) failCall(method, `${count} arguments required, but only ${given} present`);
}

/** Unlike `instanceof`, it knows the nodes of other frames. */
function nodeTypeOf(value: unknown): number | undefined {
  try {
    return Reflect.get(Node.prototype, 'nodeType', value) as number;
  } catch {
    return undefined;
  }
}

function expectNode(method: string, value: unknown): void {
  if (nodeTypeOf(value) === undefined) failCall(method, "parameter 1 is not of type 'Node'");
}

/** As in Chromium, a parameter's namespace is ignored, and its value becomes a string. */
class Processor {
  #stylesheet: Node | undefined;
  readonly #parameters = new Map<string, string>();

  /** The node is read at each transformation, so later edits to it count. */
  importStylesheet(stylesheet: Node): void {
    expectNode('importStylesheet', stylesheet);
    this.#stylesheet = stylesheet;
  }

  transformToFragment(source: Node, owner: Document): DocumentFragment | null {
    expectNode('transformToFragment', source);
    if (nodeTypeOf(owner) !== Node.DOCUMENT_NODE) {
      failCall('transformToFragment', "parameter 2 is not of type 'Document'");
    }
    return this.#transform(source, (job) => engine().toFragment(job, owner));
  }

  transformToDocument(source: Node): Document | null {
    expectNode('transformToDocument', source);
    return this.#transform(source, (job) => engine().toDocument(job));
  }

  setParameter(_namespace: unknown, name: unknown, value: unknown): void {
    expectCount('setParameter', arguments.length, 3);
    this.#parameters.set(`${name}`, `${value}`);
  }

  getParameter(_namespace: unknown, name: unknown): string | null {
    expectCount('getParameter', arguments.length, 2);
    return this.#parameters.get(`${name}`) ?? null;
  }

  removeParameter(_namespace: unknown, name: unknown): void {
    expectCount('removeParameter', arguments.length, 2);
    this.#parameters.delete(`${name}`);
  }

  clearParameters(): void {
    this.#parameters.clear();
  }

  reset(): void {
    this.#stylesheet = undefined;
    this.#parameters.clear();
  }

  #transform<T>(source: Node, run: (job: Engine.DomJob) => T): T | null {
    const stylesheet = this.#stylesheet;
    return stylesheet === undefined ? null : run({ stylesheet, source, parameters: this.#parameters });
  }
}

// A bundler may also load this file where there is no DOM, to render a page on a server.
if (typeof XSLTProcessor === 'undefined' && typeof document !== 'undefined') {
  const name = { value: 'XSLTProcessor', configurable: true };
  Object.defineProperty(Processor, 'name', name);
  Object.defineProperty(Processor.prototype, Symbol.toStringTag, name);
  for (const method of Object.getOwnPropertyNames(Processor.prototype)) {
    Object.defineProperty(Processor.prototype, method, { enumerable: method !== 'constructor' });
  }
  Object.defineProperty(globalThis, name.value, { value: Processor, configurable: true, writable: true });
}
