// Checks documents by KoSIT's scenarios, with a transformer's workers and its cache of stylesheets.

import { LRUCache } from 'lru-cache';
import { ApplyXsltError, fromPortableError } from '../../errors.js';
import { hashOf } from '../../resources/content.js';
import type { Reader } from '../../resources/gate.js';
import { PrivateFolders } from '../../resources/gates/private-folders.js';
import { newSharing } from '../../resources/sharing.js';
import { listsFiredRules } from '../../validation/report.js';
import { packageVersion } from '../../version.js';
import { readProlog } from '../../xml/prolog.js';
import { Recorder } from '../cache/dependencies.js';
import type { CompileJob, RunJob } from '../pool/protocol.js';
import { type OpenSource, RequestRecord, type TransformRequest } from '../request.js';
import type { RootElement } from '../routes.js';
import { RunTask } from '../run-task.js';
import type { PreparedStep } from '../stylesheets.js';
import type { Machinery } from '../transformer.js';
import {
  type CheckJob,
  type CheckRequest,
  REPOSITORY_SCHEME,
  type Scenario,
  type ScenarioResource,
  type ScenarioSet,
  type Verdict,
} from './scenario.js';

const MAX_KEY_LENGTH = 500;

/** A posted document that is not well-formed has another code than a file of the repository. */
const CONFIGURATION_FAULTS = [
  'document-malformed',
  'refused',
  'schema-invalid',
  'schema-not-found',
  'stylesheet-invalid',
  'stylesheet-not-found',
];

/** Such a fault says nothing of the document. */
export function isConfigurationFault(error: unknown): boolean {
  return error instanceof ApplyXsltError && CONFIGURATION_FAULTS.includes(error.code);
}

export interface Submission extends CheckRequest, Pick<TransformRequest, 'signal'> {
  bytes: Uint8Array;
}

export interface Checked extends Verdict {
  /** XML in UTF-8. */
  report: Uint8Array;
}

/** As in KoSIT's validator, a configuration reads nothing but its repository. */
function readerOf(repositories: PrivateFolders): Reader {
  const read: Reader['read'] = (uri, purpose) => {
    if (repositories.holds(uri)) return repositories.read(uri, purpose);
    if (purpose === 'entity') return undefined;
    throw new ApplyXsltError(
      'refused',
      `A scenario reads only its repository, and ${uri.slice(0, 200)} is not in it.`,
    );
  };
  return {
    sharing: newSharing(),
    mayFetch: false,
    hasFetched: false,
    read,
    readSource: () => undefined,
    adopt: () => {},
  };
}

export class ScenarioChecker {
  readonly repositories: PrivateFolders;
  private readonly reader: Reader;
  private readonly tests: CheckJob['tests'];
  /**
   * By root element. Only a worker can tell a document's scenario, and it needs that scenario's steps to go on. So a job
   * is sent for the scenario that the last such document had, and sent again if that was wrong.
   */
  private readonly lastMatching = new LRUCache<string, number[]>({ max: 100 });
  private readonly engineName = `applyxslt ${packageVersion()}`;

  constructor(
    readonly set: ScenarioSet,
    private readonly machinery: Machinery,
  ) {
    this.repositories = new PrivateFolders(REPOSITORY_SCHEME, set.repositories);
    this.reader = readerOf(this.repositories);
    this.tests = set.scenarios.map(({ match }) => match);
  }

  /** Fails only with an ApplyXsltError, and only if there is no report. */
  async check(submission: Submission, record = new RequestRecord()): Promise<Checked> {
    const { held, presenter } = this.machinery;
    const { bytes, name, wantsDetails } = submission;
    let heldLength = 0;
    try {
      const { source, fault } = await this.open(bytes);
      const length = bytes.length + (source?.sourceNote === undefined ? 0 : source.content.bytes.length);
      held.hold(length);
      heldLength = length;

      const hash = (await hashOf(bytes)).toString('base64');
      const { tests, engineName } = this;
      const facts = { name, wantsDetails, fault, hash, sourceNote: source?.sourceNote, tests, engineName };
      const run = (matching: number[]): Promise<Checked | number[]> =>
        this.run({ ...facts, ...this.choiceOf(matching) }, source, submission, record);

      return await this.fromGuess(source && readProlog(source.content).rootElement, run);
    } catch (error) {
      throw presenter.error(error);
    } finally {
      held.release(heldLength);
    }
  }

  /** Compiles all that the scenarios name, unless that is done, and gives the errors. */
  async preload(): Promise<ApplyXsltError[]> {
    const errors = new Map<string, ApplyXsltError>();
    for (const scenario of [...this.set.scenarios, undefined]) {
      await this.stepsOf(scenario, new RequestRecord()).catch((cause: unknown) => {
        const error = this.machinery.presenter.error(cause);
        errors.set(`${error.details.file} ${error.message}`, error);
      });
    }
    return [...errors.values()];
  }

  private async open(bytes: Uint8Array): Promise<{ source?: OpenSource; fault?: string }> {
    try {
      return { source: await this.machinery.sources.posted({ kind: 'posted', bytes }) };
    } catch (error) {
      if (error instanceof ApplyXsltError && error.code === 'body-malformed') return { fault: error.message };
      throw error;
    }
  }

  private async fromGuess(
    root: RootElement | undefined,
    run: (matching: number[]) => Promise<Checked | number[]>,
  ): Promise<Checked> {
    const key = `${root?.local} ${root?.uri}`.slice(0, MAX_KEY_LENGTH);
    let outcome = await run(this.lastMatching.get(key) ?? []).catch((error: unknown) => {
      // The scenario that cannot be compiled may not be this document's.
      if (isConfigurationFault(error)) return [];
      throw error;
    });
    while (Array.isArray(outcome)) {
      this.lastMatching.set(key, outcome);
      outcome = await run(outcome);
    }
    return outcome;
  }

  private choiceOf(matching: number[]): Pick<CheckJob, 'matching' | 'names' | 'scenario'> {
    const scenarios = matching.map((index) => this.set.scenarios[index]);
    const names = scenarios.map(({ name }) => name);
    return { matching, names, scenario: scenarios.length === 1 ? scenarios[0] : undefined };
  }

  private async stepsOf(scenario: Scenario | undefined, record: RequestRecord): Promise<PreparedStep[]> {
    const { settings, stepFor } = this.machinery;
    // They are written for Saxon, which runs even a stylesheet of version 1.0 with the functions of 3.0.
    const engine = settings.engine === 'saxon' ? 'saxon' : 'xslt30';
    const jobOf = (...resources: ScenarioResource[]): CompileJob => ({
      kind: 'compile',
      uris: resources.map(({ uri }) => uri),
      fromInstruction: false,
      engine,
    });
    const jobs =
      scenario === undefined
        ? [jobOf(this.set.fallback)]
        : [
            { ...jobOf(...scenario.schemas), isSchema: true, xsdVersion: settings.xsdVersion },
            ...scenario.rules.concat(scenario.report ?? []).map((resource) => jobOf(resource)),
          ];

    const steps: PreparedStep[] = [];
    for (const job of jobs) steps.push(await stepFor(job, { reader: this.reader, record, reads: [] }));
    return steps;
  }

  private async run(
    check: CheckJob,
    source: OpenSource | undefined,
    { signal }: Submission,
    record: RequestRecord,
  ): Promise<Checked | number[]> {
    const { settings, runners, presenter } = this.machinery;
    record.engines = [];
    const steps = await this.stepsOf(check.scenario, record);
    if (check.wantsDetails)
      check.listsFiredRules = steps.slice(1).map(({ compiled }) => listsFiredRules(compiled));
    const job: RunJob = {
      kind: 'run',
      steps: steps.map(({ id }) => id),
      source: source?.content,
      provenance: 'posted',
      scenario: check,
      // The status is known only at the end.
      wholeBelow: Number.MAX_SAFE_INTEGER,
    };
    const task = new RunTask(job, settings.timeout, {
      steps,
      recorder: new Recorder(this.reader, settings.limits.maxReads),
      keepUpTo: 0,
      hasLeft: () => signal?.aborted === true,
      onStream: () => {},
      onUnshareable: () => {},
    });

    const { error, scenario, bytes, messages = [], warnings = [], runTime } = await runners.run(task);
    record.timings.queue = task.queueTime;
    record.timings.transform = runTime;
    record.messages = messages.map((message) => presenter.place(message));
    record.warnings = [...record.warnings, ...presenter.warnings(warnings, steps)];
    if (error !== undefined) throw fromPortableError(error);
    return Array.isArray(scenario) ? scenario : { ...scenario!, report: bytes! };
  }
}
