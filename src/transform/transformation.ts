import type { Reader } from '../resources/gate.js';
import type { Restriction } from '../resources/network/restriction.js';
import type { Dependency } from './cache/dependencies.js';
import type { JobParameter } from './pool/protocol.js';
import type { RequestRecord, TransformRequest } from './request.js';
import type { SteeredReads } from './steered-reads.js';

/** One request on its way through the transformer. */
export interface Transformation {
  readonly request: TransformRequest;
  readonly record: RequestRecord;
  readonly reader: Reader;
  /** Set if the source was read through the gate, or found missing. */
  sourceUri?: string;
  /** What a named source was given. */
  sourceInputs?: JobParameter[];
  /** Those of the stylesheets' and schemas' modules that came from the network. */
  restrictions?: Restriction[];
  /** Set while the client may have a say in what the run reads from the network. */
  steered?: SteeredReads;
  /** What each stylesheet was made from, and then the result. */
  readonly reads: (readonly Dependency[])[];
}
