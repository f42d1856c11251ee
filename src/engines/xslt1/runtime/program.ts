// What the compiler hands to the run time.

import type { Receiver } from '../../../xml/serialize/receiver.js';
import type { Value } from '../../../xpath1/runtime/values.js';
import type { PendingCall } from '../../shared/calls.js';
import type { SpaceRule } from '../../shared/strip-space.js';
import type { SourceMap } from '../../shared/tracing.js';
import type { DecimalSymbols } from './format-number.js';
import type { KeyDefinition } from './keys.js';

/** Plain data: `CompiledStylesheet.program` is this as JSON. */
export interface Program extends SourceMap {
  /** The body of a function that returns a LinkedProgram. */
  source: string;
  /** The prefixes that the principal module declares, for naming an initial template or mode. */
  namespaces: [prefix: string, uri: string][];
  spaceRules: SpaceRule[];
  decimalFormats: [name: string, symbols: Partial<DecimalSymbols>][];
  browserRules?: boolean;
}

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
