// Compiles stylesheets in workers of their own, so that a slow compilation holds up no transformation.

import { createRequire } from 'node:module';
import { ApplyXsltError, fromPortableError, type Warning } from '../errors.js';
import { digest } from '../resources/content.js';
import type { Reader } from '../resources/gate.js';
import { type Checked, CheckedCache } from './cache/checked-cache.js';
import { fingerprint, Recorder } from './cache/dependencies.js';
import { isClientFact } from './plan/parameters.js';
import type { Pool } from './pool/pool.js';
import type { Compiled, CompileJob } from './pool/protocol.js';
import type { CacheStatistics } from './request.js';
import type { TransformSettings } from './settings.js';

/** Another release may make other bytes from the same input, so it must give other entity tags. */
const { version: RELEASE } = createRequire(import.meta.url)('../../package.json') as { version: string };

/** How long a failure is remembered if it may be the machine's fault and not the stylesheet's. */
const DOUBTFUL_FAILURE_MS = 10_000;
const DOUBTFUL_CODES = new Set(['transform-timeout', 'memory-limit', 'internal']);

export interface PreparedStep extends Checked {
  /** The same on every replica that has the same modules. */
  id: string;
  compiled: Compiled;
  parameters: ReadonlySet<string>;
  /** It declares a parameter that tells of the client. */
  knowsClient: boolean;
  /** Those of the compiler, once they have been presented. */
  warnings?: Warning[];
}

export interface FailedStep extends Checked {
  error: ApplyXsltError;
}

export class Stylesheets {
  private readonly cache: CheckedCache<PreparedStep | FailedStep>;

  constructor(
    private readonly pool: Pool,
    private readonly settings: TransformSettings,
  ) {
    this.cache = new CheckedCache(settings.cache.stylesheetBytes);
  }

  get statistics(): CacheStatistics {
    return this.cache.statistics;
  }

  /** The stylesheet as it is now for this reader, if it has been compiled. */
  find(job: CompileJob, reader: Reader): Promise<PreparedStep | FailedStep | undefined> {
    return this.cache.find(keyOf(job), reader);
  }

  /** Compiles it, or joins a compilation that is under way. */
  async compile(job: CompileJob, reader: Reader): Promise<PreparedStep | FailedStep> {
    const key = keyOf(job);
    // If the first was overtaken by an edit, those who waited for it can still share a second.
    for (let turn = 0; turn < 2 && this.cache.isClaimed(key); turn++) {
      const shared = await this.cache.follow(key, reader);
      if (shared !== undefined) return shared;
    }
    const claim = this.cache.claim(key);
    const step = await this.compileInWorker(key, job, reader);
    if (!('error' in step && step.error.code === 'overloaded')) this.cache.add(key, step);
    claim.release(step);
    return step;
  }

  private async compileInWorker(
    key: string,
    job: CompileJob,
    reader: Reader,
  ): Promise<PreparedStep | FailedStep> {
    const recorder = new Recorder(reader, this.settings.limits.maxReads);
    const { dependencies } = recorder;
    try {
      const { compiled, error } = await this.pool.run({
        job,
        timeout: this.settings.compileTimeout,
        isAbandoned: false,
        onQuestion: (question) =>
          question.kind === 'read' ? recorder.read(question.uri, question.purpose) : undefined,
      });
      if (compiled === undefined) throw fromPortableError(error!);
      const id = digest(`${RELEASE} ${key} ${fingerprint(dependencies)}`);
      const parameters = new Set(compiled.parameters);
      const knowsClient = compiled.parameters.some(isClientFact);
      return { id, compiled, parameters, knowsClient, dependencies, byteLength: 2 * compiled.program.length };
    } catch (cause) {
      const error =
        cause instanceof ApplyXsltError
          ? cause
          : new ApplyXsltError('internal', 'A worker failed.', {}, { cause });
      const expires = DOUBTFUL_CODES.has(error.code) ? performance.now() + DOUBTFUL_FAILURE_MS : undefined;
      return { error, dependencies, expires, byteLength: 4096 + 4 * error.message.length };
    }
  }
}

function keyOf({
  uris,
  fromInstruction,
  browserRules,
  engine,
  laterEngine,
  staticParameters,
  isSchema,
}: CompileJob): string {
  if (isSchema) return `${uris[0]} schema ${engine}`;
  let key = uris.length === 1 ? uris[0] : uris.join(' ');
  if (fromInstruction || engine) key += ` ${fromInstruction} ${browserRules} ${engine}`;
  if (laterEngine !== undefined) key += ` ${laterEngine}`;
  return staticParameters === undefined ? key : `${key} ${JSON.stringify(staticParameters)}`;
}
