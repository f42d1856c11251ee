import type { ApplyXsltError, Warning } from '../../../errors.js';
import type { Origin } from '../../../xml/outline.js';
import { invalid } from '../../shared/modules.js';

const MAX_WARNINGS = 100;

/** What compiling found short of a fatal error, including the evidence that engine choice goes by. */
export class Diagnostics {
  readonly warnings: Warning[] = [];
  /** Something that only a later XSLT can run is used with no guard or fallback. */
  needsLaterXslt = false;
  /** Something is used that this engine ignores and a later XSLT would not. */
  hintsAtLaterXslt = false;
  /** It calls or asks for a node-set extension, or asks which processor runs it, so it was written for 1.0 too. */
  suitsXslt1 = false;
  /** The first fault that is fatal here, though a later XSLT may accept what caused it. */
  fault: ApplyXsltError | undefined;
  private readonly seen = new Set<string>();

  warn(origin: Origin, w3cCode: string | undefined, message: string): void {
    if (this.seen.has(message) || this.seen.size === MAX_WARNINGS) return;
    this.seen.add(message);
    this.warnings.push({ message, w3cCode, ...origin.place });
  }

  failUnlessLaterXslt(origin: Origin, w3cCode: string, message: string): void {
    this.needsLaterXslt = true;
    this.fault ??= invalid(origin, w3cCode, message);
  }
}
