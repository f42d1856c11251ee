// Compiles stylesheets in workers of their own, so that a slow compilation holds up no transformation.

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

/** These tell of the server's state, and nothing of the stylesheet, so they are never remembered. */
const SERVER_FAULTS = new Set(['overloaded', 'internal']);

/** These are costly to repeat, but may pass on a less busy machine, so they are remembered for a short time. */
const LIMIT_FAULTS = new Set(['transform-timeout', 'memory-limit']);
const LIMIT_FAULT_MS = 10_000;

export interface PreparedStep extends Checked {
  /** The same on every replica that has the same modules. */
  id: string;
  compiled: Compiled;
  parameters: ReadonlySet<string>;
  /** It declares a parameter that tells of the client. */
  knowsClient: boolean;
  /** A module of it is no file of the operator's. */
  hasForeignCode: boolean;
  /** Those of the compiler, once they have been presented. */
  warnings?: Warning[];
}

export interface FailedStep extends Checked {
  error: ApplyXsltError;
}

export class Stylesheets {
  readonly cache: CheckedCache<PreparedStep | FailedStep>;
  /** What decides how a stylesheet runs, besides its job and its modules. */
  private readonly environment: string;

  constructor(
    private readonly pool: Pool,
    private readonly settings: TransformSettings,
  ) {
    this.cache = new CheckedCache(settings.cache.stylesheetBytes);
    this.environment = `${settings.buildDigest} ${settings.assertions === true} ${settings.extensions?.digest}`;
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
    if (!('error' in step && SERVER_FAULTS.has(step.error.code))) this.cache.add(key, step);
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
        onQuestion: (question) => recorder.answer(question),
      });
      if (compiled === undefined) throw fromPortableError(error!);
      const id = digest(`${this.environment} ${key} ${fingerprint(dependencies)} ${recorder.hasForeignCode}`);
      const parameters = new Set(compiled.parameters);
      const knowsClient = compiled.parameters.some(isClientFact);
      const { hasForeignCode } = recorder;
      return {
        id,
        compiled,
        parameters,
        knowsClient,
        hasForeignCode,
        dependencies,
        byteLength: 2 * compiled.program.length,
      };
    } catch (cause) {
      const error =
        cause instanceof ApplyXsltError
          ? cause
          : new ApplyXsltError('internal', 'A worker failed.', {}, { cause });
      const expires = LIMIT_FAULTS.has(error.code) ? performance.now() + LIMIT_FAULT_MS : undefined;
      return { error, dependencies, expires, byteLength: 4096 + 4 * error.message.length };
    }
  }
}

function keyOf(job: CompileJob): string {
  const { uris, fromInstruction, browserRules, engine, xslt2And3Engine, staticParameters } = job;
  if (job.isSchema) return `${uris.join(' ')} schema ${engine} ${job.xsdVersion}`;
  let key = uris.length === 1 ? uris[0] : uris.join(' ');
  if (fromInstruction || engine) key += ` ${fromInstruction} ${browserRules} ${engine}`;
  if (xslt2And3Engine !== undefined) key += ` ${xslt2And3Engine}`;
  return staticParameters === undefined ? key : `${key} ${JSON.stringify(staticParameters)}`;
}
