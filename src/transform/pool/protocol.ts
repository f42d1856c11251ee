// What passes between the main thread and a worker. wire.ts packs the common cases.

import type { MessagePort } from 'node:worker_threads';
import type {
  CompiledStylesheet,
  EngineChoice,
  Xslt2And3Engine,
  Message,
  ReadPurpose,
  SaxonSettings,
} from '../../engines/engine.js';
import type { MadeDocument } from '../../engines/shared/result-documents.js';
import type { PortableError, Warning } from '../../errors.js';
import type { Content } from '../../resources/gate.js';
import { MIB } from '../../resources/settings.js';
import type { AnnotatedReport } from '../../validation-report.js';
import type { ReportFormat } from '../../validation/report.js';
import type { CompiledSchema, XsdVersion } from '../../validation/validator.js';
import type { UnpackingLimit } from '../../wrappers/faults.js';
import type { Prolog } from '../../xml/prolog.js';
import type { OutputProperties, ResultType } from '../../xml/serialize/output.js';
import type { PdfChoices } from '../pdf/choices.js';
import type { ParameterInput, Provenance, RequestDescription } from '../request.js';
import type { CheckJob, ScenarioOutcome } from '../scenarios/scenario.js';
import type { CacheSettings, TransformLimits } from '../settings.js';

/** A healthy worker can reach this, whatever it runs. */
export const HEALTHY_WORKER_BYTES = 96 * MIB;

/** The cells of the memory that a worker shares with the main thread. */
export const enum Cell {
  /** 1 once the answer to the worker's question is on its port. */
  Answered,
  /** The chunks that the worker may send before it must wait. */
  Credit,
  /** The number of a job whose result nobody wants any more. */
  CancelledJob,
  /** 1 once a batch of jobs is on the worker's port. */
  Posted,
  /** The jobs at the end of the batch that the worker has not claimed, and the main thread may take back. */
  Unstarted,
  /** The size of the worker's heap shortly before its current job began, in KiB. */
  HeapKib,
  /** The size of its tree store, which is outside the heap, in KiB. */
  TreeKib,
  Count,
}

export interface WorkerSettings {
  limits: TransformLimits;
  cache: CacheSettings;
  saxon: SaxonSettings;
  assertions?: boolean;
  /** The path of the module with extension functions. */
  extensions?: string;
  /** Whether it lets the thread that started it have the processor first. */
  givesWay?: boolean;
}

export interface WorkerSetup extends WorkerSettings {
  cells: Int32Array;
  answers: MessagePort;
}

export interface CompileJob {
  kind: 'compile';
  /** Several are imported in order. */
  uris: string[];
  fromInstruction: boolean;
  /** The URI is a schema's. Several are the files of one XSD. */
  isSchema?: boolean;
  xsdVersion?: XsdVersion;
  browserRules?: boolean;
  engine?: EngineChoice;
  xslt2And3Engine?: Xslt2And3Engine;
  /** Absent if there are none. */
  staticParameters?: Record<string, string>;
}

export type JobParameter = [name: string, value: ParameterInput | RequestDescription];

export type Compiled = CompiledStylesheet | CompiledSchema;

export interface ValidationChoices {
  /** Of the schemas, as findings show them. So many of the job's steps, from the first on, are schemas. */
  names: string[];
  /** Absent for a posted source. */
  documentName?: string;
  report?: ReportFormat;
  /** Whether a report may quote the source's lines. */
  showsSource: boolean;
  sourceNote?: string;
  /** Whether the outcome's report quotes them. */
  annotates?: boolean;
}

export interface PdfJob extends PdfChoices {
  /** How many the setting `pdf.fonts` names. */
  fontFolders: number;
  /** The request asked for it, and not the route. */
  isAsked: boolean;
}

/** All that decides a result, besides what is read. What has its usual value is left out. */
export interface RunChoices {
  unwrap?: string;
  validation?: ValidationChoices;
  selections?: string[];
  parameters?: JobParameter[];
  template?: string;
  mode?: string;
  output?: OutputProperties;
  pdf?: PdfJob;
  browserRules?: boolean;
  sortsLikeBrowser?: boolean;
  xinclude?: boolean;
  /** Asks for the secondary results. */
  baseOutputUri?: string;
}

export interface RunJob extends RunChoices {
  kind: 'run';
  source?: Content;
  provenance?: Provenance;
  /** The ids of compiled stylesheets. Without any, the source or selection is the result. */
  steps: string[];
  /** Tests of routes. With them, even if there are none, the job gives an Inspection and no result. */
  tests?: string[];
  /** For a PDF: the URIs of the stylesheets' modules. The first is the last step's own. */
  modules?: string[];
  /** With it, the job gives the XML inside its source. */
  unpacking?: UnpackingLimit;
  scenario?: CheckJob;
  noConflictWarnings?: boolean;
  /** A shorter result comes in one piece. By default, CHUNK_BYTES. */
  wholeBelow?: number;
}

export type Job = CompileJob | RunJob;

/** The worker blocks until it has the answer. */
export type Question =
  | { kind: 'read'; uri: string; purpose: ReadPurpose; heldVersion?: string }
  | { kind: 'admit-module'; digest: string; byteLength: number }
  | { kind: 'stylesheet'; id: string }
  | { kind: 'source' };

export interface Reply {
  /** The read gave the version that the worker holds. */
  isHeld?: boolean;
  value?: Content | Compiled;
  error?: PortableError;
}

export interface Chunk {
  kind: 'chunk';
  type: ResultType;
  bytes: Uint8Array;
  /** As in a TransformResult, whose headers leave with the first chunk. */
  findingCounts?: string;
}

export interface Inspection {
  prolog: Prolog;
  /** Of the job's tests. */
  passed: string[];
}

/** The last message of a job. */
export interface Outcome {
  kind: 'outcome';
  error?: PortableError;
  compiled?: Compiled;
  inspection?: Inspection;
  /** Of an unpacking, whose XML is in `bytes`. */
  sourceNote?: string;
  scenario?: ScenarioOutcome;
  /** Absent if the schemas found nothing. */
  validation?: AnnotatedReport;
  type?: ResultType;
  /** What no chunk has carried. */
  bytes?: Uint8Array;
  resultDocuments?: MadeDocument[];
  isVolatile?: boolean;
  /** The job failed and left much garbage, which an idle worker would be slow to collect. */
  isSpent?: boolean;
  messages?: Message[];
  warnings?: Warning[];
  /** Milliseconds. The run's time includes the parse's. */
  parseTime?: number;
  runTime?: number;
  /** Of the worker's cache of parsed documents: the job's hits and misses, and the size that it left. */
  documents?: [hits: number, misses: number, bytes: number];
}

export type WorkerMessage = { kind: 'ready' } | Question | Chunk | Outcome;

/** What the server tells a child process, which does the same to its one thread. */
export type RelayOrder =
  | { kind: 'settings'; settings: WorkerSettings }
  | { kind: 'start'; job: Job }
  | { kind: 'reply'; reply: Reply }
  | { kind: 'resume'; chunks: number }
  | { kind: 'cancel' };

/** The exit codes of a child process. */
export const enum RelayExit {
  /** Also Node's own code for an uncaught exception. */
  Crash = 1,
  OutOfMemory = 75,
}
