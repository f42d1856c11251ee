// What xsl:catch, patterns and xsl:message may recover from (XSLT 3.0 §8.3).

import { ApplyXsltError } from '../../../errors.js';
import { fail, XPathError } from '../../../xdm/errors.js';
import type { Output } from '../../../xdm/output/output.js';
import { nodes } from '../../../xml/tree.js';
import { traced } from '../../shared/tracing.js';
import type { Run } from './run.js';

const fromGlobals = new WeakSet<object>();

/** Limits, refusals and the errors of global variables are thrown again. */
export function caught(error: unknown): XPathError {
  if (!(error instanceof ApplyXsltError) || error.code !== 'transform-failed' || fromGlobals.has(error))
    throw error;
  if (error instanceof XPathError) return error;
  if (error.details.w3cCode === undefined) throw error;
  return Object.assign(new XPathError(error.details.w3cCode, error.message), { stack: error.stack });
}

export function placeOfError(error: XPathError, run: Run): XPathError['details'] {
  return (traced(error, run.host.program) as XPathError).details;
}

/** Holds back what the body of xsl:try writes, where text without escaping must survive. */
export class Recording {
  private readonly calls: [method: keyof Output, args: unknown[]][] = [];
  /** It frees no tree, since the calls may refer to any. */
  readonly out = new Proxy(
    {},
    {
      get:
        (_, method: keyof Output) =>
        (...args: unknown[]) => {
          if (method === 'sweep') return args[1];
          if (method !== 'release') this.calls.push([method, args]);
        },
    },
  );

  replay(out: Output): void {
    for (const [method, args] of this.calls) Reflect.apply(out[method] as () => void, out, args);
  }
}

export function raise(error: XPathError): never {
  throw error;
}

export class GlobalValue {
  /** `null` until it is known. */
  private value: unknown = null;
  private isBusy = false;

  constructor(
    private readonly name: string,
    private readonly compute: () => unknown,
  ) {}

  get(): unknown {
    return this.value === null ? this.evaluate() : this.value;
  }

  forget(): void {
    this.value = null;
  }

  private evaluate(): unknown {
    if (this.isBusy) fail('XTDE0640', `The global variable $${this.name} depends on itself.`);
    const mark = nodes.count;
    this.isBusy = true;
    try {
      return (this.value = this.compute());
    } catch (error) {
      if (error instanceof ApplyXsltError) fromGlobals.add(error);
      throw error;
    } finally {
      this.isBusy = false;
      if (nodes.count !== mark) nodes.pin();
    }
  }
}
