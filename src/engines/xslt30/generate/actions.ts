// Plans that are evaluated only for what they do.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { NOTHING } from '../../../xdm/sequence-type.js';
import { Effects } from '../../../xpath31/effects.js';
import { eachPiece, valueOf } from '../../../xpath31/plan/generate.js';
import { computed, type Plan, type Traits } from '../../../xpath31/plan/plan.js';

/** A plan that only does something. Its value is empty. */
export function action(
  parts: readonly Traits[],
  write: (emit: Emitter) => void,
  effects = Effects.None,
): Plan {
  const value = (emit: Emitter): Code => {
    write(emit);
    return js`undefined`;
  };
  return computed(NOTHING, parts, value, Effects.Acts | effects);
}

export function perform(actions: Plan, emit: Emitter): void {
  eachPiece(actions, emit, (piece) => emit.constant(valueOf(piece, emit)));
}
