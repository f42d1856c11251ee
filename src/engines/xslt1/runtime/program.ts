// What the compiler hands to the run time.

import type { Place } from '../../../errors.js';
import type { Receiver } from '../../../xml/serialize/receiver.js';
import type { Value } from '../../../xpath/runtime/values.js';
import type { DecimalSymbols } from './format-number.js';
import type { KeyDefinition } from './keys.js';
import type { SpaceRule } from './strip-space.js';

export interface TracedPlace extends Place {
  template?: string;
}

/** Plain data: `CompiledStylesheet.program` is this as JSON. */
export interface Program {
  /** The body of a function that returns a LinkedProgram. */
  source: string;
  /** For each line of `source`, an index into `places`; 0 for a line that stands for no place. */
  origins: number[];
  places: TracedPlace[];
  spaceRules: SpaceRule[];
  decimalFormats: [name: string, symbols: Partial<DecimalSymbols>][];
}

/** A tail call that has been handed back to be made by the caller. */
export type PendingCall = (() => PendingCall) | undefined;
export type TemplateFunction = (
  out: Receiver,
  node: number,
  position: number,
  size: number,
  args?: object,
) => PendingCall;

export interface LinkedProgram {
  modes: Map<string, TemplateFunction>;
  templates: Map<string, TemplateFunction>;
  globals: Map<string, () => Value>;
  functions: Map<string, (node: number, position: number, size: number, ...args: Value[]) => Value>;
  keys: Map<string, KeyDefinition>;
  /** Forgets the last run's state, and takes the next `Run`. */
  attach(run: object | undefined): void;
}
