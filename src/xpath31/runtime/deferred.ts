// A variable's error belongs where the variable is declared, however late it is evaluated. So xsl:try, or a pattern,
// recovers from it only if it began before that declaration was reached.

import { ApplyXsltError } from '../../errors.js';
import { XPathError } from '../../xdm/errors.js';
import { nodes } from '../../xml/tree.js';

let attemptsBegun = 0;

/** For the error of a variable, how many attempts had begun when the variable was declared. */
const declaredAfter = new WeakMap<object, number>();

/** Call it before code whose errors are recovered from, and give the number to `rethrowIfOuter`. */
export function beginAttempt(): number {
  return ++attemptsBegun;
}

export function rethrowIfOuter(error: unknown, attempt: number): void {
  if ((declaredAfter.get(error as object) ?? attempt) < attempt) throw error;
}

export class DeferredVariable {
  private readonly attemptsBefore = attemptsBegun;
  private failure: ApplyXsltError | undefined = undefined;

  /** `evaluate` assigns to the variable of the generated code. */
  constructor(private readonly evaluate: () => void) {}

  /** Evaluates it, and keeps a dynamic error for when it is read. */
  attempt(): void {
    if (this.failure !== undefined) return;
    try {
      this.evaluate();
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || error.code !== 'transform-failed') throw error;
      declaredAfter.set(error, Math.min(declaredAfter.get(error) ?? Infinity, this.attemptsBefore));
      this.failure = error;
      // The error's value may hold new nodes.
      if (error instanceof XPathError && error.value.length > 0) nodes.pin();
    }
  }

  force(): void {
    this.attempt();
    if (this.failure !== undefined) throw this.failure;
  }
}
