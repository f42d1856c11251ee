import { fail } from '../../../xdm/errors.js';
import { EMPTY, type Held, type Sequence } from '../../../xdm/items.js';

/** What a template takes from its caller without naming it (XSLT 3.0 §5.3.4). It never changes. */
export class Inherited {
  constructor(
    readonly tunnel: readonly (Held | undefined)[],
    /** Absent in temporary output state; empty where the result has no URI. */
    readonly outputUri: string | undefined,
    readonly group?: Sequence,
    readonly groupingKey?: Sequence,
    readonly captured?: readonly (string | undefined)[],
  ) {}
}

/** Where functions, global variables and patterns start. */
export const NOTHING_INHERITED = new Inherited(EMPTY, undefined);

export function noRule(): never {
  return fail(
    'XTDE0560',
    'xsl:next-match and xsl:apply-imports need a current template rule, and there is none here.',
  );
}
