import type { ReadPurpose } from '../../engines/engine.js';
import { ApplyXsltError } from '../../errors.js';
import { type Content, isForeignCode, type Reader } from '../../resources/gate.js';
import type { Question } from '../pool/protocol.js';

const MISSING = 'missing';

/** One read that something was made from. Finding nothing, or failing, is a version too. */
export interface Dependency {
  uri: string;
  purpose: ReadPurpose;
  version: string;
}

function versionOfFailure(error: unknown): string {
  return error instanceof ApplyXsltError ? error.code : 'internal';
}

/**
 * Repeats the reads for this reader's client. It stops at the first difference, so it reads nothing that making
 * the thing afresh would not.
 */
export async function areCurrent(dependencies: readonly Dependency[], reader: Reader): Promise<boolean> {
  for (const { uri, purpose, version } of dependencies) {
    let current: string;
    try {
      const reading = reader.read(uri, purpose);
      current = (reading instanceof Promise ? await reading : reading)?.version ?? MISSING;
    } catch (error) {
      current = versionOfFailure(error);
    }
    if (current !== version) return false;
  }
  return true;
}

/** The same for the same contents, in whatever order and however often they were read. */
export function fingerprint(dependencies: readonly Dependency[]): string {
  return [...new Set(dependencies.map(({ uri, version }) => `\n${uri} ${version}`))].sort().join('');
}

export function weightOf(dependencies: readonly Dependency[]): number {
  return dependencies.reduce((sum, { uri }) => sum + 128 + uri.length, 0);
}

/** Reads for a job, and notes the version that the job really got. */
export class Recorder {
  readonly dependencies: Dependency[] = [];
  onRead?: (content: Content) => void;
  private noted?: Set<string>;

  constructor(
    private readonly reader: Reader,
    private readonly maxReads: number,
    /** Whether the job has a module that is no file of the operator's. Such a job may list no folder. */
    public hasForeignCode = false,
  ) {}

  /** Answers a worker's questions about resources. */
  answer(question: Question): Promise<Content | undefined> | undefined {
    if (question.kind === 'read') return this.read(question.uri, question.purpose);
    if (question.kind === 'admit-module') this.reader.admitModule?.(question.digest, question.byteLength);
    return undefined;
  }

  private async read(uri: string, purpose: ReadPurpose): Promise<Content | undefined> {
    if (this.dependencies.length >= this.maxReads) {
      throw new ApplyXsltError(
        'transform-failed',
        `The stylesheet reads more than ${this.maxReads} documents (limits.reads).`,
      );
    }
    let content: Content | undefined;
    try {
      content = await this.reader.read(uri, purpose);
      this.note({ uri, purpose, version: content?.version ?? MISSING });
    } catch (error) {
      this.note({ uri, purpose, version: versionOfFailure(error) });
      throw error;
    }
    if (content !== undefined) this.onRead?.(content);
    this.hasForeignCode ||= isForeignCode(content, purpose);
    if (purpose === 'listing' && content !== undefined && this.hasForeignCode)
      throw new ApplyXsltError('refused', "Only a stylesheet in the site's own folders may list a folder.");
    return content;
  }

  /** A file that is edited between two reads is noted twice, so what was made from it is never current. */
  private note(dependency: Dependency): void {
    const key = `${dependency.purpose} ${dependency.version} ${dependency.uri}`;
    if ((this.noted ??= new Set()).has(key)) return;
    this.noted.add(key);
    this.dependencies.push(dependency);
  }
}
