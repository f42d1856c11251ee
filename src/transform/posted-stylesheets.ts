// Runs the stylesheets that come in requests. They have a transformer of their own, so they share no gate, worker,
// queue or cache with the site, and they see none of its routes, parameters or sources. Its workers are processes.

import { INITIAL_TEMPLATE } from '../engines/initial-template.js';
import { ApplyXsltError, type ErrorCode } from '../errors.js';
import type { Payload } from '../resources/gate.js';
import { type PostedFile, PostedFiles } from '../resources/gates/posted-files.js';
import { HeldBytes } from './held-bytes.js';
import { Child } from './pool/child.js';
import type { Warden } from './pool/warden.js';
import type {
  Client,
  RequestRecord,
  Statistics,
  RestartCause,
  TransformRequest,
  TransformResult,
} from './request.js';
import { defaultTransformSettings, type TransformSettings } from './settings.js';
import { Transformer } from './transformer.js';

/** libxml2's limit for any document. Compilers recurse, and so does V8 on the code that they write. */
const MAX_MODULE_DEPTH = 256;

/** How much longer than the limit on modules their generated code may be. */
const MAX_PROGRAM_GROWTH = 4;

/** Of the memory that the site's compiled stylesheets may take, so much more is for the posted ones. */
const CACHE_SHARE = 1 / 4;

/** What would be the site's fault if the stylesheet were the site's. */
const FAULTS: readonly ErrorCode[] = [
  'refused',
  'stylesheet-not-found',
  'document-malformed',
  'document-too-large',
  'stylesheet-invalid',
  'transform-failed',
  'output-limit',
  'memory-limit',
  'transform-timeout',
];

export interface PostedLimits {
  /** Of all the modules of one stylesheet. */
  maxBytes: number;
  /** Seconds. */
  compileTimeout: number;
}

export interface Posting extends Pick<TransformRequest, 'serialization'> {
  stylesheet: PostedFile;
  files: PostedFile[];
  /** They beat those of the query, and may have any name. */
  parameters: ReadonlyMap<string, string>;
}

function confined(site: TransformSettings, { maxBytes, compileTimeout }: PostedLimits): TransformSettings {
  const { engine, assertions, pdf, workers, timeout, queueTimeout, limits, cache } = site;
  return {
    ...defaultTransformSettings,
    ...{ assertions, pdf, workers, timeout, queueTimeout, compileTimeout },
    compilesInRunners: true,
    engine: engine === 'xslt1' || engine === 'xslt30' ? engine : 'native',
    limits: { ...limits, maxModuleDepth: MAX_MODULE_DEPTH, maxProgramLength: MAX_PROGRAM_GROWTH * maxBytes },
    cache: { ...cache, enabled: false, stylesheetBytes: Math.ceil(CACHE_SHARE * cache.stylesheetBytes) },
  };
}

function checkAlone({ source, stylesheets, schemas, report, select }: TransformRequest): void {
  const others = {
    'a document of the site': source?.kind === 'posted' ? undefined : source,
    xslURL: stylesheets,
    'xslt.schema': schemas,
    'xslt.report': report,
    'xslt.select': select,
  };
  const other = Object.entries(others).find(([, value]) => value !== undefined)?.[0];
  if (other !== undefined)
    throw new ApplyXsltError('bad-parameter', `A posted stylesheet cannot be combined with ${other}.`);
}

/** A part that has a file name is among the files too, and counts once. */
function lengthOf(parts: Payload[]): number {
  const distinct = new Set(parts.map(({ bytes }) => bytes));
  return [...distinct].reduce((sum, bytes) => sum + bytes.length, 0);
}

/** Its workers start with the first request. */
export class PostedStylesheets {
  private readonly gate: PostedFiles;
  private readonly transformer: Transformer;
  private readonly held: HeldBytes;

  /** `warden` is the site's, since the server has one budget of memory. */
  constructor(
    site: TransformSettings,
    limits: PostedLimits,
    warden: Warden,
    onWorkerRestart?: (cause: RestartCause) => void,
  ) {
    this.gate = new PostedFiles(limits.maxBytes);
    this.held = new HeldBytes(site.limits.maxQueueBytes, warden.budget);
    this.transformer = new Transformer(this.gate, confined(site, limits), {
      warden,
      onWorkerRestart,
      startWorker: (settings, listener) => new Child(settings, listener),
    });
  }

  async transform(
    request: TransformRequest,
    posting: Posting,
    record: RequestRecord,
  ): Promise<TransformResult> {
    checkAlone(request);
    const { source, template, mode, output, format, signal } = request;
    const { stylesheet, files, serialization } = posting;
    const length = lengthOf([stylesheet, ...files, ...(source?.kind === 'posted' ? [source] : [])]);
    this.held.hold(length);
    try {
      const client: Client = { isAnonymous: true };
      const own: TransformRequest = {
        ...{ source, mode, output, format, signal, client, serialization },
        entry: 'transform',
        stylesheets: [await this.gate.admit(client, stylesheet, files)],
        parameters: new Map([...(request.parameters ?? []), ...posting.parameters]),
        template: template ?? (source === undefined ? INITIAL_TEMPLATE : undefined),
        xslt2And3Engine: 'xslt30',
        wantsWhole: true,
      };
      const result = await this.transformer.transform(own, record);
      record.authorship = { isPosted: true, isComposed: true, sandboxes: [] };
      request.grounds?.forfeit();
      return { ...result!, tag: undefined };
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || !FAULTS.includes(error.code)) throw error;
      throw new ApplyXsltError('posted-stylesheet-failed', error.message, error.details);
    } finally {
      this.held.release(length);
    }
  }

  /** Adds its own figures to the site's. */
  addTo(statistics: Statistics): void {
    const own = this.transformer.statistics();
    for (const key of ['workers', 'busyWorkers', 'queued'] as const) statistics[key] += own[key];
    statistics.queuedBytes += this.held.total;
    for (const key of ['hits', 'misses', 'bytes'] as const)
      statistics.caches.stylesheets[key] += own.caches.stylesheets[key];
  }

  close(): Promise<void> {
    return this.transformer.close();
  }
}
