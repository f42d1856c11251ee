// The times of a race, as ratios to the peers.

import { OURS } from '../contenders/contender.js';
import type { Race, Times } from '../race.js';
import type { Case, CaseGroup } from '../site.js';
import type { Chart } from './chart.js';
import type { Findings } from './findings.js';
import { duration, geometricMean, ratio, size } from './numbers.js';

export class Comparison {
  private constructor(
    private readonly groups: CaseGroup[],
    private readonly peers: string[],
    private readonly results: Map<Case, Times>,
  ) {}

  static async of(race: Race, groups: CaseGroup[]): Promise<Comparison> {
    const peers = race.contenders.slice(1).map(({ name }) => name);
    return new Comparison(groups, peers, await race.run(groups.flatMap(({ cases }) => cases)));
  }

  /** How many times the peer's speed ours is. NaN if either was skipped. */
  speed(benchCase: Case, peer: string): number {
    return this.seconds(benchCase, peer) / this.seconds(benchCase, OURS);
  }

  /** Over the cases that the peer has a time for, so a failure of ours leaves no mean at all. */
  summary(cases: Case[], peer: string): { mean: number; lowest: number; scope: string } {
    const timed = cases.filter((benchCase) => this.seconds(benchCase, peer) > 0);
    const speeds = timed.map((benchCase) => this.speed(benchCase, peer));
    const scope = `${timed.length} of ${cases.length} cases`;
    return { mean: geometricMean(speeds), lowest: Math.min(...speeds), scope };
  }

  /** `more` has further columns, by their headings. */
  addTables(findings: Findings, more: Record<string, (benchCase: Case) => string> = {}): void {
    const { peers } = this;
    for (const { name, cases } of this.groups) {
      const rows = cases.map((benchCase) => [
        benchCase.name,
        size(benchCase.sourceBytes),
        duration(this.seconds(benchCase, OURS)),
        ...peers.map((peer) => ratio(this.speed(benchCase, peer))),
        ...Object.values(more).map((cellOf) => cellOf(benchCase)),
      ]);
      const means = peers.map((peer) => ratio(this.summary(cases, peer).mean));
      if (peers.length > 0) rows.push(['Geometric mean', '', '', ...means, ...Object.keys(more).fill('')]);
      const header = [`Case (${name})`, 'Source', OURS, ...peers.map((peer) => `× ${peer}`)];
      findings.table([...header, ...Object.keys(more)], rows);
    }
  }

  chart(title: string, peer: string): Chart | undefined {
    const bars = [...this.results.keys()]
      .map((benchCase) => ({ label: benchCase.name, value: this.speed(benchCase, peer) }))
      .filter(({ value }) => Number.isFinite(value));
    return bars.length === 0 ? undefined : { title, peer, bars };
  }

  private seconds(benchCase: Case, contender: string): number {
    return this.results.get(benchCase)?.get(contender) ?? NaN;
  }
}
