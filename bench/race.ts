// The method that every comparison shares: check, warm, then time in alternating rounds.

import type { Contender } from './contenders/contender.js';
import type { Options } from './options.js';
import type { Findings } from './report/findings.js';
import { duration } from './report/numbers.js';
import { type Case, workload } from './site.js';
import { verify } from './verify.js';
import { feed } from './workloads/documents.js';

export interface Rounds {
  count: number;
  seconds: number;
  /** The mean of all rounds counts, and not the best one. */
  takesMean?: boolean;
}

/** Seconds for one transformation, by the contender's name. One that was skipped has no entry. */
export type Times = Map<string, number>;

/** Warming goes on while a slice beats the best before it by this factor, for at most so many more slices. */
const STILL_IMPROVING = 0.95;
const EXTRA_SLICES = 8;
/** A transformation this long is warm after the two that loading makes. */
const TIMED_ONCE_SECONDS = 10;

export class Race {
  /** Ours comes first. */
  readonly contenders: Contender[];
  /** For further measurements, while the contender is warm on the case. */
  afterRounds?: (benchCase: Case, contender: Contender) => Promise<void>;

  constructor(
    entrants: Contender[],
    private readonly rounds: Rounds,
    private readonly options: Options,
    private readonly findings: Findings,
  ) {
    this.contenders = available(entrants, options, findings);
  }

  /** Times each case, and then stops the contenders. */
  async run(cases: Case[]): Promise<Map<Case, Times>> {
    const results = new Map<Case, Times>();
    if (cases.length > 0) await this.warmProcesses();
    for (const benchCase of cases) {
      const times = await this.time(benchCase);
      results.set(benchCase, times);
      const shown = [...times].map(([name, seconds]) => `${name} ${duration(seconds)}`);
      console.error(`  ${benchCase.name}: ${shown.join(', ')}`);
    }
    await Promise.all(this.contenders.map((contender) => contender.stop()));
    return results;
  }

  private async time(benchCase: Case): Promise<Times> {
    const times: Times = new Map();
    const remaining = new Set(this.contenders);
    const inTurn = async (step: (contender: Contender) => Promise<unknown>): Promise<void> => {
      for (const contender of remaining) {
        try {
          await step(contender);
        } catch (error) {
          this.findings.failed(contender, benchCase.name, error);
          remaining.delete(contender);
          times.delete(contender.name);
        }
      }
    };
    await inTurn(async (contender) =>
      verify(benchCase, await contender.load(benchCase), contender, this.findings),
    );
    await inTurn(async (contender) => {
      const seconds = await this.warm(contender);
      if (seconds < TIMED_ONCE_SECONDS) return;
      times.set(contender.name, seconds);
      remaining.delete(contender);
    });
    for (let round = 0; round < this.rounds.count; round++) {
      await inTurn(async (contender) => {
        const seconds = await contender.time(this.rounds.seconds * this.options.time);
        const earlier = times.get(contender.name) ?? seconds;
        const mean = earlier + (seconds - earlier) / (round + 1);
        times.set(contender.name, this.rounds.takesMean ? mean : Math.min(seconds, earlier));
      });
    }
    await inTurn(async (contender) => this.afterRounds?.(benchCase, contender));
    return times;
  }

  /** What runs once for each transformation gets hot on a tiny source, and the inner loops on a longer one. */
  private async warmProcesses(): Promise<void> {
    const cases = [1, 50].map((entries) => workload(`warming-${entries}`, feed(entries), 'feed'));
    for (const contender of this.contenders.filter(({ warming }) => warming.first > 0)) {
      try {
        for (const benchCase of cases) {
          await contender.load(benchCase);
          await contender.time((contender.warming.first / cases.length) * this.options.time);
        }
      } catch (error) {
        this.findings.failed(contender, 'warming', error);
      }
    }
  }

  /** Gives the seconds of the best slice. */
  private async warm(contender: Contender): Promise<number> {
    const slice = (contender.warming.each / 2) * this.options.time;
    let best = await contender.time(slice);
    for (let count = 0; count <= EXTRA_SLICES && best < TIMED_ONCE_SECONDS; count++) {
      const seconds = await contender.time(slice);
      if (seconds > best * STILL_IMPROVING && !contender.isOptimizing) break;
      best = Math.min(best, seconds);
    }
    return best;
  }
}

/** Those that were asked for and are installed. */
export function available<Entrant extends Contender>(
  entrants: Entrant[],
  options: Options,
  findings: Findings,
): Entrant[] {
  return entrants.filter(({ name, peer, missing }) => {
    if (peer !== undefined && peer !== 'baseline' && !options.peers.includes(peer)) return false;
    if (missing !== undefined) findings.note(`${name} is skipped: it needs ${missing}.`);
    else if (peer !== undefined) findings.peers.push(peer);
    return missing === undefined;
  });
}
