// From a plan and its compiled stylesheets to a result: out of the cache, or from a worker.

import type { Readable } from 'node:stream';
import type { Message } from '../engines/engine.js';
import { ApplyXsltError, fromPortableError, type Warning } from '../errors.js';
import { digest } from '../resources/content.js';
import { Sighting } from '../resources/freshness.js';
import type { Ground } from '../resources/grounds.js';
import { MIB } from '../resources/settings.js';
import { type Marks, mayKeep } from '../resources/sharing.js';
import { findingCountsOf } from '../validation/report.js';
import type { ResultType } from '../xml/serialize/output.js';
import { type Checked, CheckedCache, type Claim } from './cache/checked-cache.js';
import { type Dependency, fingerprint, Recorder } from './cache/dependencies.js';
import type { RequestPlan } from './plan/planner.js';
import type { Pool } from './pool/pool.js';
import type { Chunk, Outcome, RunJob } from './pool/protocol.js';
import { asBuffer } from './pool/wire.js';
import type { Presenter } from './presenter.js';
import type { CacheStatistics, TransformResult } from './request.js';
import { RunTask } from './run-task.js';
import type { TransformSettings } from './settings.js';
import type { PreparedStep } from './stylesheets.js';
import type { Transformation } from './transformation.js';

const MAX_ENTRY_BYTES = 16 * MIB;

/** Up to here, every read of a run that a client may have steered counts in the result's headers. */
const STEERED_WHOLE_BYTES = MIB;

/** An entry is charged for its compressed forms in advance. */
const COMPRESSED_ALLOWANCE = 2;

interface StoredResult extends Checked {
  type: ResultType;
  body: Uint8Array;
  tag: string;
  findingCounts?: string;
  compressed: Map<string, Uint8Array>;
  messages: readonly Message[];
  warnings: readonly Warning[];
  /** Holds while the entry is in the cache, where each look counts as a use. */
  presence: Ground;
}

/** Never stored, but handed to the identical requests that were waiting. */
interface SharedFailure extends Checked {
  error: ApplyXsltError;
}

type Entry = StoredResult | SharedFailure;

interface Run {
  transformation: Transformation;
  plan: RequestPlan;
  steps: readonly PreparedStep[];
  /** All that decides the result besides what the run reads. Absent for a posted source. */
  key?: string;
  claim?: Claim<Entry>;
}

function keyOf(
  { source, options }: RequestPlan,
  steps: readonly PreparedStep[],
  build = '',
): string | undefined {
  if (source?.provenance === 'posted') return undefined;
  let key = source?.content.version ?? '';
  // The id of each step names the build already.
  if (steps.length === 0) key += build;
  for (const { id } of steps) key += id;
  return Object.keys(options).length === 0 ? key : key + JSON.stringify(options);
}

/** Those of the last step come first. */
function modulesOf(steps: readonly PreparedStep[]): string[] {
  const uris = steps
    .toReversed()
    .flatMap(({ compiled, dependencies }) => [
      compiled.uri.split('#', 1)[0],
      ...dependencies.filter(({ purpose }) => purpose.endsWith('module')).map(({ uri }) => uri),
    ]);
  return [...new Set(uris)];
}

function tagOf(key: string, dependencies: readonly Dependency[]): string {
  return digest(dependencies.length === 0 ? key : key + fingerprint(dependencies));
}

function answer(
  { request, reader }: Transformation,
  made: Omit<TransformResult, keyof Marks>,
): TransformResult {
  const { type, tag, findingCounts, compressed } = made;
  const body = tag !== undefined && request.holds?.(tag) ? undefined : made.body;
  const { isPrivate, noStore, noCache } = reader.sharing;
  return { body, type, tag, findingCounts, compressed, isPrivate, noStore, noCache };
}

export class ResultCache {
  readonly documentLookUps = { hits: 0, misses: 0 };
  readonly cache: CheckedCache<Entry>;
  private readonly maxEntryBytes: number;

  constructor(
    private readonly pool: Pool,
    private readonly presenter: Presenter,
    private readonly settings: TransformSettings,
  ) {
    this.cache = new CheckedCache(settings.cache.resultBytes);
    this.maxEntryBytes = Math.min(MAX_ENTRY_BYTES, settings.cache.resultBytes / (4 * COMPRESSED_ALLOWANCE));
  }

  get statistics(): CacheStatistics {
    return this.cache.statistics;
  }

  async obtain(
    transformation: Transformation,
    plan: RequestPlan,
    steps: readonly PreparedStep[],
  ): Promise<TransformResult> {
    const { request, reader, record } = transformation;
    const key = keyOf(plan, steps, this.settings.buildDigest);
    if (key === undefined) return this.run({ transformation, plan, steps });

    const isShared = this.settings.cache.enabled && mayKeep(reader.sharing);
    if (isShared) {
      let entry = await this.cache.find(key, reader);
      if (entry === undefined && this.cache.isClaimed(key))
        entry = await this.cache.follow(key, reader, request.signal);
      if (entry !== undefined) return this.reuse(entry, transformation);
    }
    // This tag is only ever given to a run that read nothing more, and with the same key it would not now.
    if (request.holds?.(tagOf(key, []))) return answer(transformation, { tag: tagOf(key, []) });
    if (isShared) record.cache = 'miss';
    return this.run({
      transformation,
      plan,
      steps,
      key,
      claim: isShared ? this.cache.claim(key) : undefined,
    });
  }

  private reuse(entry: Entry, transformation: Transformation): TransformResult {
    const { request, record, reader, reads } = transformation;
    reads.push(entry.dependencies);
    if ('error' in entry) throw entry.error;
    request.grounds?.add(mayKeep(reader.sharing) ? entry.presence : undefined);
    record.cache = 'hit';
    record.messages = entry.messages;
    if (entry.warnings.length > 0) record.warnings = [...record.warnings, ...entry.warnings];
    return answer(transformation, entry);
  }

  private has(key: string, tag: string): boolean {
    return this.cache.variants.get(key)?.some((entry) => 'tag' in entry && entry.tag === tag) === true;
  }

  private run(run: Run): Promise<TransformResult> {
    const { transformation, plan, steps, claim } = run;
    const recorder = new Recorder(
      transformation.reader,
      this.settings.limits.maxReads,
      steps.some(({ hasForeignCode }) => hasForeignCode),
    );
    const { steered } = transformation;
    if (steered !== undefined) recorder.onRead = (content) => steered.note(content);
    const { dependencies } = recorder;
    transformation.reads.push(dependencies);
    return new Promise((resolve, reject) => {
      const task = new RunTask(this.jobOf(run), plan.timeout, {
        steps,
        recorder,
        keepUpTo: claim === undefined ? 0 : this.maxEntryBytes,
        hasLeft: () => transformation.request.signal?.aborted === true && !claim?.isWanted(),
        onStream: (first, stream) => resolve(streamed(run, first, stream, dependencies)),
        onUnshareable: () => claim?.release(),
      });
      const fail = (error: unknown): void => {
        // A run may be cancelled just before another request begins to wait for it.
        const isShareable =
          error instanceof ApplyXsltError &&
          error.code !== 'request-timeout' &&
          !task.isAbandoned &&
          !transformation.reader.sharing.isPrivate;
        claim?.release(isShareable ? { error, dependencies, byteLength: 0 } : undefined);
        if (task.stream === undefined) reject(error);
        else task.stream.destroy(this.presenter.error(error));
      };
      const finish = (outcome: Outcome): void => {
        const notes = this.note(outcome, run, task.queueTime);
        if (outcome.error !== undefined) throw fromPortableError(outcome.error);
        resolve(this.complete(run, outcome.type!, task.finish(outcome.bytes!), dependencies, notes));
      };
      this.pool.run(task).then(finish).catch(fail);
    });
  }

  private jobOf({ transformation: { request, steered }, plan, steps, key }: Run): RunJob {
    const job: RunJob = {
      kind: 'run',
      steps: steps.map(({ id }) => id),
      source: plan.source?.content,
      ...plan.options,
    };
    if (plan.source !== undefined && plan.source.provenance !== 'site')
      job.provenance = plan.source.provenance;
    if (request.noConflictWarnings || !this.settings.conflictWarnings) job.noConflictWarnings = true;
    if (steered !== undefined) job.wholeBelow = STEERED_WHOLE_BYTES;
    // Whether the client holds the result shows only at its end, so it is worth holding back a long one.
    if ((key !== undefined && request.holds !== undefined) || plan.isHeldBack || request.wantsWhole)
      job.wholeBelow = MAX_ENTRY_BYTES;
    if (job.pdf !== undefined) {
      job.modules = modulesOf(steps.slice(plan.schemas?.length));
      // Half a PDF is of no use, and a mistake may show on the last page.
      job.wholeBelow = MAX_ENTRY_BYTES;
    }
    if (job.validation?.report === 'html') job.wholeBelow = Number.MAX_SAFE_INTEGER;
    return job;
  }

  private note(outcome: Outcome, { transformation, steps }: Run, queueTime: number): Notes {
    const { record, reader } = transformation;
    const { parseTime = 0, runTime = 0, documents, isVolatile } = outcome;
    record.timings.queue = queueTime;
    record.timings.parse = parseTime;
    record.timings.transform = Math.max(0, runTime - parseTime);
    this.documentLookUps.hits += documents?.[0] ?? 0;
    this.documentLookUps.misses += documents?.[1] ?? 0;
    if (isVolatile) reader.sharing.noStore = true;
    if (record.validation !== undefined)
      record.validation.verdict =
        outcome.validation ?? (outcome.error ? undefined : { valid: true, findings: [] });

    const messages = outcome.messages?.map((message) => this.presenter.place(message)) ?? [];
    const warnings = outcome.warnings === undefined ? [] : this.presenter.warnings(outcome.warnings, steps);
    record.messages = messages;
    record.resultDocuments = outcome.resultDocuments;
    if (warnings.length > 0) record.warnings = [...record.warnings, ...warnings];
    return { messages, warnings, isVolatile, findingCounts: findingCountsOf(outcome.validation) };
  }

  private complete(
    { transformation, key, claim }: Run,
    type: ResultType,
    body: Uint8Array | undefined,
    dependencies: readonly Dependency[],
    { messages, warnings, isVolatile, findingCounts }: Notes,
  ): TransformResult {
    const tag = key === undefined || isVolatile ? undefined : tagOf(key, dependencies);
    const isKept = mayKeep(transformation.reader.sharing);
    if (!claim || !key || !tag || !body || !isKept || body.length > this.maxEntryBytes) {
      claim?.release();
      return answer(transformation, { type, body, tag, findingCounts });
    }
    const notesLength =
      messages.length + warnings.length > 0 ? 2 * JSON.stringify([messages, warnings]).length : 0;
    const byteLength = COMPRESSED_ALLOWANCE * body.length + notesLength;
    // A short body is a slice of a larger buffer, which it must not keep alive.
    const own = body.length < body.buffer.byteLength ? asBuffer(new Uint8Array(body)) : body;
    const entry = {
      type,
      body: own,
      tag,
      findingCounts,
      compressed: new Map(),
      messages,
      warnings,
      dependencies,
      byteLength,
      presence: new Sighting(this.has.bind(this, key, tag), true, performance.now()),
    };
    this.cache.add(key, entry);
    claim.release(entry);
    return answer(transformation, entry);
  }
}

interface Notes extends Pick<StoredResult, 'messages' | 'warnings' | 'findingCounts'> {
  isVolatile?: boolean;
}

/** Whether the run is sure to read nothing besides its source. */
export function readsNothing({ options }: RequestPlan, steps: readonly PreparedStep[]): boolean {
  return !options.xinclude && !options.pdf && steps.every(({ compiled }) => compiled.isSelfContained);
}

/** The headers of a streamed result leave before the run has read all that it will, so they assume the worst. */
function streamed(
  run: Run,
  { type, findingCounts }: Chunk,
  body: Readable,
  dependencies: readonly Dependency[],
): TransformResult {
  const { transformation, steps, key } = run;
  const { sharing, mayFetch } = transformation.reader;
  const isSelfContained = readsNothing(run.plan, steps);
  const mayReadNetwork = mayFetch && !isSelfContained;
  const isRepeatable = steps.every(({ compiled }) => compiled.isSelfContained || compiled.isRepeatable);
  return {
    type,
    body,
    findingCounts,
    tag: isSelfContained ? key && tagOf(key, dependencies) : undefined,
    isPrivate: sharing.isPrivate || mayReadNetwork,
    noStore: sharing.noStore || mayReadNetwork || !isRepeatable,
    noCache: sharing.noCache,
  };
}
