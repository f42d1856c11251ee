// What one section found, as Markdown for both the terminal and the docs.

import type { Contender } from '../contenders/contender.js';
import type { PeerName } from '../options.js';
import type { Chart } from './chart.js';
import { ratio } from './numbers.js';

export type Bound = { atLeast: number } | { atMost: number };

const MAX_REASON_LENGTH = 300;

/** Others' text, such as an error message, must not become markup. */
const asCode = (text: string): string => `\`${text.replace(/[`\s]+/g, ' ').trim()}\``;

export class Findings {
  chart?: Chart;
  /** Whether applyxslt itself failed or gave a wrong result. */
  hasFault = false;
  /** Those that took part. */
  readonly peers: PeerName[] = [];
  readonly targets: string[][] = [];
  private readonly tables: string[] = [];
  private readonly notes: string[] = [];

  table(header: string[], rows: string[][]): void {
    if (rows.length > 0) this.tables.push(markdownTable(header, rows));
  }

  target(description: string, value: number, bound: Bound): void {
    const isMet = 'atLeast' in bound ? value >= bound.atLeast : value <= bound.atMost;
    const wanted = 'atLeast' in bound ? `at least ${bound.atLeast}` : `at most ${bound.atMost}`;
    const verdict = isMet ? 'met' : 'missed';
    this.targets.push([description, wanted, ratio(value), Number.isFinite(value) ? verdict : 'not measured']);
  }

  note(text: string): void {
    console.error(`  ${text}`);
    this.notes.push(`- ${text}`);
  }

  failed({ name, peer }: Pick<Contender, 'name' | 'peer'>, caseName: string, error: unknown): void {
    if (peer === undefined) this.hasFault = true;
    const reason = (error instanceof Error ? error.message : String(error)).slice(0, MAX_REASON_LENGTH);
    this.note(`${name} ${peer ? 'is skipped' : 'FAILS'} on ${caseName}: ${asCode(reason)}`);
  }

  /** The figures alone. Targets are for those who tune the code, so only the terminal shows them. */
  toMarkdown(): string {
    return [...this.tables, this.notes.join('\n')].filter(Boolean).join('\n\n');
  }
}

export function targetTable(targets: string[][]): string {
  return targets.length === 0 ? '' : markdownTable(['Target', 'Wanted', 'Measured', 'Verdict'], targets);
}

function markdownTable(header: string[], rows: string[][]): string {
  const widths = header.map((_, column) =>
    Math.max(3, ...[header, ...rows].map((row) => row[column].length)),
  );
  const rule = widths.map((width, column) => (column === 0 ? '-' : ':').padStart(width, '-'));
  const padded = (cell: string, column: number): string =>
    column === 0 ? cell.padEnd(widths[0]) : cell.padStart(widths[column]);
  return [header, rule, ...rows].map((row) => `| ${row.map(padded).join(' | ')} |`).join('\n');
}
