import type { Options } from '../options.js';
import type { Findings } from '../report/findings.js';
import type { Case, CaseGroup } from '../site.js';

export interface Context {
  options: Options;
  /** Our workloads and the suite, narrowed to the chosen cases. */
  groups: CaseGroup[];
  isChosen: (caseName: string) => boolean;
  findings: Findings;
}

export interface Section {
  title: string;
  /** Whether it needs wrk and /proc. */
  usesServer?: boolean;
  measure(context: Context): Promise<void>;
}

/** From this size on, the transformation outweighs the request. */
export const isSizeable = ({ sourceBytes }: Case): boolean => sourceBytes >= 20_000;

export function narrowed(groups: CaseGroup[], keeps: (benchCase: Case) => boolean): CaseGroup[] {
  return groups
    .map(({ name, cases }) => ({ name, cases: cases.filter(keeps) }))
    .filter(({ cases }) => cases.length > 0);
}
