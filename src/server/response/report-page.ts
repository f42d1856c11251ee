// A validation report for people: each finding beneath the line of the source that it is about.

import type { AnnotatedReport, Excerpt, Finding } from '../../validation-report.js';
import { describeCounts } from '../../validation/report.js';
import { type Content, type Html, htmlPage, markup } from './html.js';

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif;
  --page: #f6f7f9; --card: #fff; --rule: #d9dde3; --text: #1c2128; --dim: #636c76;
  --error: #c62a2f; --warning: #996500; --info: #1a66c2; --valid: #1a7f37; --tag: #22629c; --value: #7a3e9d }
@media (prefers-color-scheme: dark) { :root { --page: #0f1216; --card: #181c22; --rule: #323942; --text: #e3e8ee;
  --dim: #96a0ab; --error: #ff7b78; --warning: #e3b341; --info: #6cb2ff; --valid: #56d364; --tag: #79b8f3; --value: #d2a8ff } }
.error { --tone: var(--error) } .warning { --tone: var(--warning) } .info { --tone: var(--info) } .valid { --tone: var(--valid) }
body { max-width: 62rem; margin: 3rem auto; padding: 0 1rem; background: var(--page); color: var(--text) }
header { display: flex; gap: 1rem; align-items: center; margin-bottom: 2rem }
header > span { flex: none; width: 3rem; border-radius: 50%; background: var(--tone); color: var(--card);
  font: 700 1.6rem/3rem system-ui, sans-serif; text-align: center }
h1 { margin: 0; font-size: 1.5rem; line-height: 1.25 }
p { margin: 0; overflow-wrap: anywhere }
header p, small, footer { color: var(--dim) }
footer { margin-top: 2rem; font-size: .85rem }
section { margin-bottom: 1.25rem; border: 1px solid var(--rule); border-radius: .5rem; background: var(--card); overflow: hidden }
h2 { margin: 0; padding: .5rem 1rem; border-bottom: 1px solid var(--rule); font-size: .85rem; overflow-wrap: anywhere }
h2 code { margin-left: .6rem; font-weight: 400; color: var(--dim) }
code, .line { font: .82rem/1.7 ui-monospace, SFMono-Regular, Menlo, Consolas, monospace }
.line { display: flex; tab-size: 2 }
.line::before { content: attr(data-number); flex: none; width: 3rem; padding-right: 1rem; text-align: right; color: var(--dim) }
.line code { min-width: 0; padding-right: 1rem; white-space: pre-wrap; overflow-wrap: anywhere }
.line b { font-weight: 400; color: var(--tag) } .line i { font-style: normal; color: var(--value) }
.line.here { background: color-mix(in srgb, var(--tone) 10%, transparent) }
mark { background: none; color: inherit; text-decoration: underline wavy var(--tone) 1px; text-underline-offset: .25em }
ul { margin: .5rem 1rem .5rem 4rem; padding: 0; list-style: none }
li { margin: .4rem 0; padding: .4rem .8rem; border-left: 3px solid var(--tone); border-radius: 0 .3rem .3rem 0; background: var(--page) }
li strong { margin-right: .4rem; color: var(--tone); text-transform: capitalize }
li p + p { color: var(--dim) }
h2 + ul { margin-left: 1rem }
@media (max-width: 40rem) { body { margin: 1.5rem auto } ul { margin-left: 1rem } .line::before { width: 2rem } }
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
  return [...groups.values()].sort(
    ({ findings: [one] }, { findings: [other] }) =>
      (one.line ?? 0) - (other.line ?? 0) || (one.column ?? 0) - (other.column ?? 0),
  );
}

/** Colours the names of tags and the values of attributes, as far as a piece of a line lets them be told. */
function coloured(text: string): Content {
  return text.split(/(<\/?[^\s<>]+\/?>?|(?<==)"[^"<]*"\/?>?)/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return piece.startsWith('<') ? markup`<b>${piece}</b>` : markup`<i>${piece}</i>`;
  });
}

function lines(texts: string[], first: number): Content {
  return texts.map(
    (text, index) =>
      markup`<div class="line" data-number="${first + index}"><code>${coloured(text)}</code></div>`,
  );
}

function findingItem({ severity, message, rule, schema, diagnostics = [] }: Finding): Html {
  return markup`<li class="${severity}"><p><strong>${severity}</strong> ${message}</p>${diagnostics.map(
    (text) => markup`<p>${text}</p>`,
  )}<small>${rule && `${rule} · `}${schema}</small></li>\n`;
}

/** Without its namespaces, and without the position of a first child. */
function shortLocation(location: string): string {
  return location.replace(/Q\{[^}]*\}|\*:|\[namespace-uri\(\)='[^']*'\]|\[1\]/g, '');
}

function section({ findings, excerpt }: Group): Html {
  const [{ line, column, location }] = findings;
  const severity = SEVERITY_ORDER.find((worst) => findings.some((finding) => finding.severity === worst));
  const place = line === undefined ? 'In the document' : `Line ${line}, column ${column}`;
  const list = markup`<ul>${findings.map(findingItem)}</ul>`;
  const listing = ({ before, line: [start, token, rest], after }: Excerpt, number: number): Html =>
    markup`${lines(before, number - before.length)}
<div class="line here" data-number="${number}"><code>${coloured(start)}<mark>${coloured(token)}</mark>${coloured(rest)}</code></div>
${list}${lines(after, number + 1)}`;
  return markup`<section class="${severity}">
<h2>${place} ${location && markup`<code>${shortLocation(location)}</code>`}</h2>
${excerpt ? listing(excerpt, line!) : list}
</section>\n`;
}

/** `source` names the document, unless it was posted. */
export function reportPage(report: AnnotatedReport, source?: string, footer?: Content): Buffer {
  const { valid, findings, truncated } = report;
  const verdict = `${source ?? 'The document'} is ${valid ? 'valid' : 'not valid'}`;
  const counts = describeCounts(report).replace(/^a/, 'A') || 'The schemas found nothing to report';
  const body = markup`<header class="${valid ? 'valid' : 'error'}"><span aria-hidden="true">${valid ? '✓' : '!'}</span>
<div><h1>${verdict}</h1>
<p>${counts}.${truncated && ` This report is cut short after ${findings.length} findings.`}</p></div></header>
<main>${groupsOf(report).map(section)}</main>
${footer && markup`<footer>${footer}</footer>`}`;
  return htmlPage(verdict, STYLE, body);
}

/** For the format `html`, the transformer gives the page's data, as JSON and in one piece. */
export function reportPageOf(body: Uint8Array, source?: string): Buffer {
  return reportPage(JSON.parse(Buffer.from(body).toString()) as AnnotatedReport, source);
}
