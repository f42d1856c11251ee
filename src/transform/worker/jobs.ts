import { getHeapStatistics } from 'node:v8';
import { LRUCache } from 'lru-cache';
import type { ExtensionFunctions } from '../../engines/extension-functions.js';
import { loadStylesheet } from '../../engines/index.js';
import { ApplyXsltError, toPortableError } from '../../errors.js';
import type { Validator } from '../../validation/validator.js';
import type { Unpacked } from '../../wrappers/index.js';
import { withTrees } from '../../xml/tree.js';
import { loadExtensions } from '../extension-module.js';
import {
  HEALTHY_WORKER_BYTES,
  type Job,
  type Outcome,
  type RunJob,
  type WorkerSettings,
} from '../pool/protocol.js';
import { blame } from './blame.js';
import type { Channel } from './channel.js';
import { compileJob, schemas } from './compilation.js';
import { DocumentCache } from './documents.js';
import { inspecting } from './inspection.js';
import { lazily } from './lazily.js';
import { type Extras, type LoadedStep, PipelineRun } from './pipeline.js';
import { ChunkSink } from './sink.js';

/** A loaded stylesheet takes about this many times the length of its program. */
const LOADED_GROWTH = 4;
const LOADED_OVERHEAD = 16 * 1024;

/** How V8 says that a string, an array or a map cannot be as large as asked. */
const TOO_LARGE =
  /^Invalid (string|array|typed array) length|allocation failed|maximum size exceeded|string longer than/;

const NO_EXTRAS: Extras = {};

const sourceChecks = lazily(() => import('./source-checks.js'));
const wrappers = lazily(() => import('../../wrappers/index.js'));
const envelopes = lazily(() => import('./envelope.js'));
const pdfWriter = lazily(() => import('../pdf/write.js'));
const scenarios = lazily(() => import('../scenarios/run.js'));

function explain(error: unknown): unknown {
  if (error instanceof ApplyXsltError || !(error instanceof Error) || !TOO_LARGE.test(error.message))
    return error;
  return new ApplyXsltError('memory-limit', 'The transformation made a value too large to hold.');
}

async function unpacked({ source, unpacking, provenance = 'site' }: RunJob): Promise<Unpacked> {
  try {
    return (await wrappers()).unpack(source!, unpacking!);
  } catch (error) {
    throw error instanceof ApplyXsltError ? blame(error, provenance) : error;
  }
}

export class Jobs {
  private readonly loaded: LRUCache<string, LoadedStep | Validator>;
  private readonly documents: DocumentCache;
  private extensions?: ExtensionFunctions;

  constructor(
    private readonly channel: Channel,
    private readonly settings: WorkerSettings,
  ) {
    const maxSize = Math.min(settings.cache.stylesheetBytes, settings.limits.maxMemoryBytes / 4);
    this.loaded = new LRUCache({ maxSize: Math.max(1, Math.floor(maxSize)) });
    this.documents = new DocumentCache(channel, settings);
  }

  async perform(job: Job): Promise<Outcome> {
    const outcome: Outcome = { kind: 'outcome' };
    try {
      if (job.kind === 'compile')
        outcome.compiled = await compileJob(job, this.channel, this.settings, this.functions);
      else if (job.unpacking !== undefined) Object.assign(outcome, await unpacked(job));
      else await this.run(job, outcome);
    } catch (error) {
      outcome.error = toPortableError(explain(error));
      outcome.isSpent = this.isBloated();
    }
    const documents = this.documents.settle();
    if (documents !== undefined) outcome.documents = documents;
    return outcome;
  }

  private isBloated(): boolean {
    const { used_heap_size: heap, external_memory: external } = getHeapStatistics();
    const { limits, cache } = this.settings;
    return heap + external > Math.max(limits.maxMemoryBytes / 2, HEALTHY_WORKER_BYTES) + cache.documentBytes;
  }

  private get functions(): ExtensionFunctions | undefined {
    const path = this.settings.extensions;
    if (path !== undefined) this.extensions ??= loadExtensions(path);
    return this.extensions;
  }

  private async run(job: RunJob, outcome: Outcome): Promise<void> {
    const steps: LoadedStep[] = [];
    const validators: Validator[] = [];
    for (const id of job.steps) {
      const step = this.loaded.get(id) ?? (await this.load(id));
      if ('check' in step) validators.push(step);
      else steps.push(step);
    }
    const isPlain = !(job.tests || job.scenario || job.validation || job.unwrap || job.pdf);
    const extras = isPlain ? NO_EXTRAS : await this.extrasFor(job, steps, validators, outcome);
    const sink = new ChunkSink(this.channel, outcome, this.settings.limits.maxOutputBytes, job.wholeBelow);
    const startedAt = performance.now();
    const grownBefore = validators.map(({ grownBytes }) => grownBytes);
    try {
      withTrees(() =>
        new PipelineRun(job, outcome, this.channel, this.documents, this.settings.limits, this.functions).run(
          steps,
          sink,
          extras,
        ),
      );
    } finally {
      validators.forEach((validator, index) => this.reweigh(job.steps[index], validator, grownBefore[index]));
    }
    outcome.runTime = performance.now() - startedAt;
    outcome.type = sink.type;
    outcome.bytes = sink.held;
  }

  private async extrasFor(
    job: RunJob,
    steps: LoadedStep[],
    validators: Validator[],
    outcome: Outcome,
  ): Promise<Extras> {
    const { tests, scenario, validation, unwrap } = job;
    const { maxFindings } = this.settings.limits;
    const extras: Extras = {};
    if (unwrap !== undefined) extras.unwrapped = (await envelopes()).unwrapped;
    if (job.pdf !== undefined) extras.writePdf = (await pdfWriter()).writePdf;

    if (tests !== undefined) extras.check = await inspecting(tests, outcome);
    else if (validation !== undefined)
      extras.check = (await sourceChecks()).validating(validators, validation, maxFindings, outcome);
    else if (scenario !== undefined)
      extras.check = (await scenarios()).checking(scenario, { steps, validators, maxFindings }, outcome);
    return extras;
  }

  private reweigh(id: string, validator: Validator, grownBefore = 0): void {
    const growth = (validator.grownBytes ?? 0) - grownBefore;
    const size = growth > 0 || validator.isSpent ? this.loaded.info(id)?.size : undefined;
    if (size === undefined) return;
    // The cache takes a new size only with a new entry.
    this.loaded.delete(id);
    if (!validator.isSpent) this.loaded.set(id, validator, { size: size + growth });
  }

  private async load(id: string): Promise<LoadedStep | Validator> {
    const compiled = this.channel.stylesheet(id);
    const step =
      'language' in compiled
        ? await (await schemas()).loadSchema(compiled)
        : { engine: compiled.engine, stylesheet: await loadStylesheet(compiled) };
    const size = LOADED_OVERHEAD + LOADED_GROWTH * compiled.program.length;
    // One that is larger than the whole cache still stays, alone: loading it for each request would be worse.
    this.loaded.set(id, step, { size: Math.min(size, this.loaded.maxSize) });
    return step;
  }
}
