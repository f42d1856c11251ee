import type { Owner } from '../support/processes.js';

const MAX_SHOWN = 40;

export interface Options {
  seconds: number;
  /** Requests a second. */
  rate: number;
  /** The longest time that counts as prompt. */
  patienceMs: number;
  /** Of the median of memory, as a factor. */
  maxGrowth: number;
  /** A real configuration, and a folder of documents that it accepts. */
  scenarios?: string;
  documents?: string;
}

/** One part of a run: what it found wrong, and what it has to clean up. */
export class Trial implements Owner {
  findings = 0;
  private readonly cleaners: (() => unknown)[] = [];

  constructor(readonly options: Options) {}

  expect(isRight: boolean, finding: string): void {
    if (!isRight && this.findings++ < MAX_SHOWN) console.log(`FINDING ${finding.trim()}`);
  }

  teardown(clean: () => unknown): void {
    this.cleaners.unshift(clean);
  }

  async close(): Promise<void> {
    for (const clean of this.cleaners.splice(0)) await clean();
  }
}

export function quantile(values: number[], share: number): number {
  return values.toSorted((one, other) => one - other)[Math.floor(share * (values.length - 1))];
}

export function summarize(milliseconds: number[]): string {
  const [median, worst] = [0.5, 1].map((share) => Math.round(quantile(milliseconds, share)));
  return milliseconds.length === 0
    ? 'none'
    : `${milliseconds.length}, median ${median} ms, worst ${worst} ms`;
}
