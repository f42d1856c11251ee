// The formats of a report, and its summary.

import type { Severity, ValidationReport } from '../validation-report.js';

export const REPORT_FORMATS = ['json', 'html', 'svrl'] as const;
export type ReportFormat = (typeof REPORT_FORMATS)[number];

export const DEFAULT_MAX_FINDINGS = 1000;

export function isReportFormat(name: string): name is ReportFormat {
  return (REPORT_FORMATS as readonly string[]).includes(name);
}

/** For the header of a result, as a dictionary of RFC 8941. Nothing without findings. */
export function findingCountsOf(report: ValidationReport | undefined): string | undefined {
  if (!report?.findings.length) return undefined;
  const countOf = (wanted: Severity): number =>
    report.findings.filter(({ severity }) => severity === wanted).length;
  return `errors=${countOf('error')}, warnings=${countOf('warning')}, notes=${countOf('info')}`;
}

/** Such as "2 errors, 1 warning"; empty without findings. */
export function describeCounts({ findings, truncated }: ValidationReport): string {
  const nouns: Record<Severity, string> = { error: 'error', warning: 'warning', info: 'note' };
  const counts = Object.entries(nouns).flatMap(([severity, noun]) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count === 0 ? [] : `${count} ${noun}${count === 1 ? '' : 's'}`;
  });
  return (truncated ? 'at least ' : '') + counts.join(', ');
}

/** The document from which a stylesheet reads the report on its source. */
export const REPORT_URI = 'applyxslt:validation-report';

/** Some stylesheets write only what failed, and their silence then tells nothing. */
export function listsFiredRules({ program }: { program: string }): boolean {
  return program.includes('fired-rule');
}
