// How a run starts and where its results go, for callers that deal in XDM values (XSLT 3.0 §2.3).

import { double, type Item, type Sequence, untyped } from '../../xdm/items.js';
import type { Output } from '../../xdm/output/output.js';
import type { SequenceType } from '../../xdm/sequence-type.js';
import type { SerializationParameters } from '../../xdm/serialize/parameters.js';
import type { CompileContext, RunOptions } from '../engine.js';

/** By `local` or `{uri}local`. */
export type Values = ReadonlyMap<string, Sequence>;

export interface Xslt30CompileContext extends CompileContext {
  /** They override `staticParameters`. A run must be given again, in `values`, any that is not atomic. */
  staticValues?: Values;
  /** Whether a run may be given function items, of which nothing is known. */
  takesFunctionItems?: boolean;
}

/** With no source and no other start, a run starts at xsl:initial-template. */
export interface Invocation extends Omit<RunOptions, 'output'> {
  output?: SerializationParameters;
  /** They override `parameters`. */
  values?: Values;
  /** By default, the root of the source. */
  globalContextItem?: Item;
  /** By default, the root of the source. */
  initialMatchSelection?: Sequence;
  initialFunction?: { name: string; args: Sequence[] };
  templateParameters?: Values;
  tunnelParameters?: Values;
  /** Whether xsl:assert is checked; by default, as the stylesheet was compiled. */
  enablesAssertions?: boolean;
  defaultCollection?: string;
  /** Hears of each xsl:message as the document that it makes. */
  onMessageDocument?: (root: number) => void;
}

export interface ResultRequest {
  /** Absolute. For the principal result, it is absent if the run has no base output URI. */
  uri: string | undefined;
  /** As the stylesheet gave it. It is absent for the principal result. */
  href: string | undefined;
  parameters: SerializationParameters;
}

export interface Destination {
  out: Output;
  close(): void;
}

/** If xsl:result-document claims the principal result, that is asked for again, and the first is never closed. */
export type ResultOpener = (request: ResultRequest) => Destination;

/** A string is untyped, so that it takes the declared type; and so is a number, where a type is declared. */
export function itemOfParameter(value: string | number | boolean, as: SequenceType | undefined): Item {
  if (typeof value === 'boolean') return value;
  return typeof value === 'number' && as?.item.kind !== 'atomic' ? double(value) : untyped(String(value));
}
