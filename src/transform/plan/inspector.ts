// Questions about a source that only a whole parse can answer, and so only a worker.

import { fromPortableError } from '../../errors.js';
import type { Content, Reader } from '../../resources/gate.js';
import type { UnpackingLimit } from '../../wrappers/faults.js';
import type { Unpacked } from '../../wrappers/index.js';
import type { Prolog } from '../../xml/prolog.js';
import type { HeldBytes } from '../held-bytes.js';
import type { Pool } from '../pool/pool.js';
import type { Outcome, RunJob } from '../pool/protocol.js';
import type { OpenSource } from '../request.js';

type Inquiry = Pick<RunJob, 'tests' | 'unpacking'>;

/** Files count for nothing, as all requests share them. */
export function heldLengthOf(source: OpenSource | undefined): number {
  return source === undefined || source.content.onDisk ? 0 : source.content.bytes.length;
}

export class Inspector {
  constructor(
    private readonly pool: Pool,
    private readonly held: HeldBytes,
    /** Seconds. */
    private readonly timeout: number,
  ) {}

  /** Gives those of the routes' XPath tests that the source passes. */
  async passedTests(source: OpenSource, tests: string[], reader: Reader): Promise<string[]> {
    return (await this.inspect(source, { tests }, reader)).inspection!.passed;
  }

  /** Unlike `readProlog`, it looks as far as it must, and throws for a document that cannot be parsed. */
  async wholeProlog(source: OpenSource, reader: Reader): Promise<Prolog> {
    return (await this.inspect(source, { tests: [] }, reader)).inspection!.prolog;
  }

  async checkWellFormed(content: Content): Promise<void> {
    await this.run({ content, provenance: 'named' }, { tests: [] });
  }

  async unpack(source: OpenSource, unpacking: UnpackingLimit): Promise<Unpacked> {
    const { bytes, sourceNote } = await this.inspect(source, { unpacking });
    return { bytes: bytes!, sourceNote: sourceNote! };
  }

  private async inspect(source: OpenSource, inquiry: Inquiry, reader?: Reader): Promise<Outcome> {
    const length = heldLengthOf(source);
    this.held.hold(length);
    try {
      return await this.run(source, inquiry, reader);
    } finally {
      this.held.release(length);
    }
  }

  private async run(
    { content, provenance }: OpenSource,
    inquiry: Inquiry,
    reader?: Reader,
  ): Promise<Outcome> {
    const outcome = await this.pool.run({
      job: { kind: 'run', source: content, provenance, steps: [], ...inquiry },
      timeout: this.timeout,
      isAbandoned: false,
      onQuestion: (question) =>
        question.kind === 'read' ? reader?.read(question.uri, question.purpose) : content,
    });
    if (outcome.error !== undefined) throw fromPortableError(outcome.error);
    return outcome;
  }
}
