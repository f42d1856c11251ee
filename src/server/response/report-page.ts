// A validation report for people: each finding beneath the line of the source that it is about.

import type { AnnotatedReport, Excerpt, Finding } from '../../validation-report.js';
import { describeCounts } from '../../validation/report.js';
import { type Content, type Html, htmlPage, markup } from './html.js';
import { coloured, numberedLine } from './listing.js';

export const REPORT_STYLE = `
.verdict { display: flex; gap: 1rem; align-items: center }
.verdict > span { flex: none; width: 3rem; border-radius: 50%; background: var(--tone); color: var(--paper);
  font: 700 1.6rem/3rem var(--sans); text-align: center }
.verdict p { margin: 0; color: var(--faint); overflow-wrap: anywhere }
.listing { tab-size: 2 }
h2 + .notes { --gutter: 1rem }
`;

const SEVERITY_ORDER = ['error', 'warning', 'info'] as const;

/** The findings about one place. */
interface Group {
  findings: Finding[];
  excerpt?: Excerpt | null;
}

function groupsOf({ findings, excerpts }: AnnotatedReport): Group[] {
  const groups = new Map<string, Group>();
  for (const [index, finding] of findings.entries()) {
    const key = finding.line === undefined ? `${finding.location}` : `${finding.line}:${finding.column}`;
    if (!groups.has(key)) groups.set(key, { findings: [], excerpt: excerpts?.[index] });
    groups.get(key)!.findings.push(finding);
  }
  return [...groups.values()].sort((one, other) => byPlace(one.findings[0], other.findings[0]));
}

function byPlace(one: Finding, other: Finding): number {
  return (one.line ?? 0) - (other.line ?? 0) || (one.column ?? 0) - (other.column ?? 0);
}

function findingItem({ severity, message, rule, schema, diagnostics = [] }: Finding): Html {
  const advice = diagnostics.map((text) => markup`<p>${text}</p>`);
  const origin = markup`<small>${[rule, schema].filter(Boolean).join(' · ')}</small>`;
  return markup`<li class="${severity}"><p><strong>${severity}</strong> ${message}</p>${advice}${origin}</li>\n`;
}

/** The excerpt, with `findings` beneath its marked line, which has this number. */
function annotated(
  { before, line: [start, token, rest], after }: Excerpt,
  number: number,
  findings: Html,
): Html {
  const plain = (texts: string[], first: number): Content =>
    texts.map((text, index) => numberedLine(first + index, coloured(text)));
  const marked = markup`${coloured(start)}<mark>${coloured(token)}</mark>${coloured(rest)}`;
  return markup`<div class="listing">${plain(before, number - before.length)}
${numberedLine(number, marked, true)}
${findings}${plain(after, number + 1)}</div>`;
}

/** Without its namespaces, and without the position of a first child. */
function shortLocation(location: string): string {
  return location.replace(/Q\{[^}]*\}|\*:|\[namespace-uri\(\)='[^']*'\]|\[1\]/g, '');
}

function section({ findings, excerpt }: Group): Html {
  const [{ line, column, location }] = findings;
  const severity = SEVERITY_ORDER.find((worst) => findings.some((finding) => finding.severity === worst));
  const place = line === undefined ? 'In the document' : `Line ${line}, column ${column}`;
  const list = markup`<ul class="notes">${findings.map(findingItem)}</ul>`;
  return markup`<section class="card ${severity}">
<h2>${place} ${location && markup`<code>${shortLocation(location)}</code>`}</h2>
${excerpt ? annotated(excerpt, line!, list) : list}
</section>\n`;
}

export function findingCards(report: AnnotatedReport): Content {
  return groupsOf(report).map(section);
}

/** What was found, by which schemas, and in what. */
export function reportSummary(report: AnnotatedReport): Html {
  const { findings, truncated, schemas = [], sourceNote } = report;
  const counts = describeCounts(report).replace(/^a/, 'A') || 'The schemas found nothing to report';
  return markup`<p>${counts}.${truncated && ` This report is cut short after ${findings.length} findings.`}</p>
${schemas.length > 0 && markup`<p>Checked against ${schemas.join(', ')}.</p>`}
${sourceNote && markup`<p>${sourceNote}</p>`}`;
}

/** `source` names the document, unless it was posted. */
export function reportPage(report: AnnotatedReport, source = report.document, footer?: Content): Buffer {
  const { valid } = report;
  const verdict = `${source ?? 'The document'} is ${valid ? 'valid' : 'not valid'}`;
  const body = markup`<header class="verdict ${valid ? 'valid' : 'error'}"><span aria-hidden="true">${valid ? '✓' : '!'}</span>
<div><h1>${verdict}</h1>
${reportSummary(report)}</div></header>
<main>${findingCards(report)}</main>
${footer && markup`<footer>${footer}</footer>`}`;
  return htmlPage(verdict, REPORT_STYLE, body);
}

/** For the format `html`, the transformer gives the page's data, as JSON and in one piece. */
export function reportPageOf(body: Uint8Array, source?: string): Buffer {
  return reportPage(JSON.parse(Buffer.from(body).toString()) as AnnotatedReport, source);
}
