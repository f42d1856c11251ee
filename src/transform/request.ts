// What a Transformer is asked, and what it answers.

import type { Readable } from 'node:stream';
import type {
  EngineChoice,
  EngineName,
  Xslt2And3Engine,
  Message,
  ParameterValue,
} from '../engines/engine.js';
import type { MadeDocument } from '../engines/shared/result-documents.js';
import type { Warning } from '../errors.js';
import type { Content, Payload } from '../resources/gate.js';
import type { Grounds } from '../resources/grounds.js';
import type { Headers } from '../resources/network/client/message.js';
import type { Visitor } from '../resources/network/visitor.js';
import type { Marks } from '../resources/sharing.js';
import type { AnnotatedReport } from '../validation-report.js';
import type { ReportFormat } from '../validation/report.js';
import type { OutputProperties, ResultType } from '../xml/serialize/output.js';
import type { TreeDocument } from '../xml/tree.js';
import type { Route, RoutedClient } from './routes.js';

/** A source whose media type is JSON, or a file named *.json, is read as `json-to-xml` reads it. */
export type Source =
  /** To be read through the gate. The site forces the reference to the local host. */
  | { kind: 'reference'; reference: string }
  /** From a request's body, so untrusted. */
  | ({ kind: 'posted' } & Payload)
  /** A document of the site that is already in hand, such as a proxied answer with its `headers`. */
  | ({ kind: 'fetched'; reference: string; headers?: Headers; isPrivate?: boolean } & Payload);

/** A site document may load entities; the other two may not, and their faults are not the site's. */
export type Provenance = 'site' | 'posted' | 'named';

export interface OpenSource {
  content: Content;
  provenance: Provenance;
  /** Set if the content was taken out of a PDF or a signed file. */
  sourceNote?: string;
}

/** The `servlet-Request` parameter. */
export interface RequestDescription {
  method: string;
  path: string;
  headers: [name: string, value: string][];
  parameters: [name: string, value: string][];
}

/** Each fact is read only if it matters, so a getter may work it out on demand. */
export interface Client extends Visitor, RoutedClient {
  /** The stylesheet is told nothing of it. */
  readonly isAnonymous?: boolean;
  readonly remoteAddress?: string;
  readonly remoteHost?: string | Promise<string>;
  readonly remoteUser?: string;
  readonly description?: RequestDescription;
}

export type ParameterInput = Exclude<ParameterValue, TreeDocument>;

export interface TransformRequest {
  /** At a document's own URL there is no default source or stylesheet, and the first instruction wins. */
  entry: 'transform' | 'own-url';
  /** The percent-encoded path that routes match; by default, that of the source. */
  path?: string;
  /** The source is an answer such as an error, which only its own instruction may make a page of. */
  isInstructionOnly?: boolean;
  /** A matching route's own source replaces it, unless it is posted. */
  source?: Source;
  /** References, as for the source; several make a pipeline. */
  stylesheets?: readonly string[];
  /** References too. The source must pass them, after those of its route. */
  schemas?: readonly string[];
  /** Asks for the validation's report in place of a transformation. For `html`, it is the page's data. */
  report?: ReportFormat;
  client: Client;
  /** By `local` or `{uri}local`, without the reserved ones. */
  parameters?: ReadonlyMap<string, ParameterInput>;
  /** Chooses among xml-stylesheet instructions. */
  title?: string;
  template?: string;
  mode?: string;
  select?: string;
  output?: Pick<OutputProperties, 'indent' | 'encoding'>;
  /** Formats the result, which must be XSL-FO. */
  format?: 'pdf';
  /** For an author: it beats the route's engine and the setting. */
  engine?: EngineChoice;
  /** For an author: a stylesheet that is in no folder. It is read at its URI. */
  scratch?: Content;
  /** Overrides xsl:output, of a stylesheet that is the client's own. `xslt30` also takes the parameters of XSLT 3.0. */
  serialization?: OutputProperties;
  /** Holds a long result back, up to a point, so that a late failure is still an error. */
  wantsWhole?: boolean;
  /** Asks for the secondary results, in the report. The cache of results must be off, as it does not keep them. */
  baseOutputUri?: string;
  noConflictWarnings?: boolean;
  /** This engine runs whatever needs XSLT 2.0 or 3.0, and no other gets a turn. */
  xslt2And3Engine?: Xslt2And3Engine;
  /** Only the routes that make a PDF count, and without one there is no result. */
  wantsPdfRoute?: boolean;
  /** Has the verdict in the record quote the source's lines. */
  annotates?: boolean;
  /** Hears of the source, once it has been read and unpacked. */
  onSource?: (source: OpenSource) => void;
  /** Tells whether the client already holds the result with this tag. Absent if it holds none. */
  holds?: (tag: string) => boolean;
  /** Gathers what the result is made from. The caller vouches for a source that it has fetched itself. */
  grounds?: Grounds;
  /** It is polled, so any object will do in place of an AbortSignal. */
  signal?: { readonly aborted: boolean };
}

export interface TransformResult extends Marks {
  /** Absent if the client `holds` the result. A stream that fails is destroyed with an ApplyXsltError. */
  body?: Uint8Array | Readable;
  /** Absent only if `body` is. */
  type?: ResultType;
  /** An entity tag, without its quotes. */
  tag?: string;
  /** What the source's validation found, if anything. */
  findingCounts?: string;
  /** For a cached result: a place to keep its compressed forms, by content coding. */
  compressed?: Map<string, Uint8Array>;
}

/** What others than the site's authors had a part in. */
export interface Authorship {
  /** The client sent the source. */
  isPosted: boolean;
  /** A link could have put markup or script into the result. */
  isComposed: boolean;
  /** The policies and the Content-Disposition with which the upstream confined what the result is made from. */
  sandboxes: string[];
  attachment?: string;
}

/** Why the stylesheets were chosen. */
export type Reason =
  'request' | 'route' | 'instruction' | 'configured' | 'default' | 'selection' | 'report' | 'source';

/** Milliseconds. A phase that did not happen is absent. */
export interface Timings {
  read?: number;
  compile?: number;
  queue?: number;
  parse?: number;
  transform?: number;
}

/** Filled in as a request goes, so it also tells of one that fails. It is complete when the body has ended. */
export class RequestRecord {
  source?: string;
  stylesheets: readonly string[] = [];
  reason?: Reason;
  /** The reason, as a sentence. */
  explanation?: string;
  route?: Route;
  /** Set if the source is validated. `verdict` is absent until then, and for a result from the cache. */
  validation?: { schemas: string[]; format?: ReportFormat; verdict?: AnnotatedReport };
  authorship?: Authorship;
  /** Whether the browser's rules decide the result's type. */
  hasBrowserType = false;
  isPdf = false;
  /** One for each step of the pipeline. */
  engines: EngineName[] = [];
  cache: 'hit' | 'miss' | 'bypass' = 'bypass';
  /** The request headers, in lower case, that planning and reading depended on. */
  vary = new Set<string>();
  timings: Timings = {};
  resultDocuments?: MadeDocument[];
  messages: readonly Message[] = [];
  warnings: readonly Warning[] = [];
  /** Lists all that was read or found missing. */
  dependencies: () => string[] = () => [];
}

export type RestartCause = 'timeout' | 'cancelled' | 'memory' | 'crash';

export interface CacheStatistics {
  hits: number;
  misses: number;
  bytes: number;
}

export interface Statistics {
  workers: number;
  busyWorkers: number;
  queued: number;
  queuedBytes: number;
  caches: Record<'stylesheets' | 'documents' | 'results', CacheStatistics>;
}
