// What the compiler hands to the run time, and how generated routines are called.

import type { Place } from '../../../errors.js';
import type { Held, Item } from '../../../xdm/items.js';
import type { Output } from '../../../xdm/output/output.js';
import type { ItemType, SequenceType, Signature } from '../../../xdm/sequence-type.js';
import type { SerializationParameters } from '../../../xdm/serialize/parameters.js';
import type { XmlLimits } from '../../../xml/input.js';
import type { DecimalSymbols } from '../../../xpath31/decimal-symbols.js';
import type { PendingCall } from '../../shared/calls.js';
import type { SpaceRule } from '../../shared/strip-space.js';
import type { SourceMap } from '../../shared/tracing.js';
import type { AccumulatorDefinition, AccumulatorNames } from './accumulators.js';
import type { Inherited } from './inherited.js';
import type { KeyDefinition } from './keys.js';

export interface ParameterFacts {
  name: string;
  as: SequenceType | undefined;
  isMandatory: boolean;
  /** Whether it says so, with required="yes". */
  isRequired: boolean;
  place: Place;
}

export interface FunctionFacts extends Signature {
  /** The type in whose form the generated function gives its result. */
  stored: SequenceType;
  isPublic: boolean;
}

/** Plain data: `CompiledStylesheet.program` is this as JSON. Names are `local` or `{uri}local`. */
export interface Program extends SourceMap {
  /** The body of a function that returns a LinkedProgram. */
  source: string;
  /** For the documents and stylesheets that a run itself parses. */
  limits?: XmlLimits;
  /** Of the operator's functions that it was compiled with. */
  extensionNames?: string[];
  enablesAssertions?: boolean;
  /** Those of the principal module, for a caller that names a template or a mode with a prefix. */
  namespaces: [prefix: string, uri: string][];
  spaceRules: SpaceRule[];
  decimalFormats: [name: string, symbols: Partial<DecimalSymbols>][];
  outputs: [name: string, parameters: SerializationParameters][];
  /** Whether an XHTML root element leaves the principal result's method as xml (XSLT 3.0 §26.1). */
  defaultsToXml: boolean;
  parameters: ParameterFacts[];
  globalContextItem: { as?: ItemType; use?: 'required' | 'optional' | 'absent' };
  defaultMode: string;
  /** Those that a run may start in. */
  modes: [name: string, accumulators: AccumulatorNames][];
  /** Those that a run may start at. One that is no rule takes its parameters as arguments, in this order. */
  templates: [name: string, parameters: ParameterFacts[] | undefined][];
  functions: [key: string, facts: FunctionFacts][];
  /** The parameter at index n of the first list is `pn` in an Arguments, and that of the second is `tunnel[n]`. */
  argumentNames: string[];
  tunnelNames: string[];
}

export type Arguments = Readonly<Record<string, Held>>;

/** Where xsl:next-match and xsl:apply-imports go on from a rule, as indexes among its mode's rules. */
export interface CurrentRule {
  next: number;
  firstImported: number;
  lastImported: number;
}

/** Applies the best rule for an item, among those from `first` to `last` where the mode allows for that. */
export type ModeFunction = (
  out: Output,
  item: Item,
  position: number,
  size: number,
  inherited: Inherited,
  args: Arguments,
  first?: number,
  last?: number,
) => PendingCall;

/** What follows `rule` is an Arguments, or each parameter's value in its stored form and `null` for the default. */
export type TemplateFunction = (
  out: Output,
  item: Item | undefined,
  position: number,
  size: number,
  inherited: Inherited,
  mode: ModeFunction,
  rule: CurrentRule | undefined,
  ...args: unknown[]
) => PendingCall;

export interface LinkedProgram {
  modes: Map<string, ModeFunction>;
  templates: Map<string, TemplateFunction>;
  functions: Map<string, (...args: unknown[]) => unknown>;
  keys: Map<string, KeyDefinition>;
  accumulators: Map<string, AccumulatorDefinition>;
  /** Forgets the last run's state, and takes the next `Run`. */
  attach(run: object | undefined): void;
}
