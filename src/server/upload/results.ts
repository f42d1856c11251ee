// What the upload page shows for one file.

import { parse } from 'node:path';
import type { ApplyXsltError } from '../../errors.js';
import type { AnnotatedReport } from '../../validation-report.js';
import { decodeText } from '../../xml/decode.js';
import { describePlace } from '../response/error-page.js';
import { type Content, type Html, markup } from '../response/html.js';
import { plainListing } from '../response/listing.js';
import { findingCards, reportSummary } from '../response/report-page.js';
import { withoutSettings } from '../response/visitor-message.js';
import type { Examination, Rendering } from './examination.js';
import { sandboxedFrame } from './frame.js';

const MAX_LISTED_LINES = 2000;

/** The findings that tell of a check that did not run. */
const GAPS = ['no-rule-fired', 'import-skipped', 'check-incomplete'];

export interface Standing {
  tone: 'valid' | 'warning' | 'error' | 'info';
  /** Follows the file's name. */
  words: string;
}

const SIGNS: Record<Standing['tone'], string> = { valid: '✓', warning: '!', error: '✕', info: '?' };

function reportsOf({ checked, validation, fault }: Examination): AnnotatedReport[] {
  return fault === undefined ? [checked?.findings ?? [], validation ?? []].flat() : [];
}

export function standingOf(examination: Examination): Standing {
  const { fault, checked } = examination;
  if (fault?.code === 'body-malformed') return { tone: 'error', words: 'cannot be read' };
  if (fault !== undefined || checked?.status === 'failed')
    return { tone: 'error', words: 'could not be checked' };

  const reports = reportsOf(examination);
  const findings = reports.flatMap((report) => report.findings);
  if (reports.length === 0) return { tone: 'info', words: 'was not checked' };
  if (reports.some(({ valid }) => !valid)) return { tone: 'error', words: 'is not valid' };
  if (findings.some(({ rule = '' }) => GAPS.includes(rule)))
    return { tone: 'warning', words: 'was not fully checked' };
  const hasWarnings = findings.some(({ severity }) => severity !== 'info');
  return { tone: 'valid', words: hasWarnings ? 'is valid, with warnings' : 'is valid' };
}

function faultSummary({ message, details: { line, column } }: ApplyXsltError, isOwn: boolean): Html {
  const place = isOwn && line !== undefined && ` See ${describePlace({ line, column })}.`;
  return markup`<p>${withoutSettings(message)}${place}</p>`;
}

function summary(examination: Examination): Content {
  const { fault, checked, sourceNote } = examination;
  if (fault !== undefined) return faultSummary(fault, fault.code === 'body-malformed');
  const reports = reportsOf(examination).map((report) => reportSummary({ ...report, sourceNote: undefined }));
  return [
    checked?.scenario && markup`<p>Recognized as ${checked.scenario}.</p>`,
    reports.length > 0 ? reports : markup`<p>This server has no rules for this kind of document.</p>`,
    sourceNote && markup`<p>${sourceNote}</p>`,
  ];
}

function download(label: string, fileName: string, mediaType: string, bytes: Uint8Array): Html {
  const base64 = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('base64');
  return markup`<a class="button" download="${fileName}" href="data:${mediaType};base64,${base64}">${label}</a>`;
}

function downloads({ name, pdf, checked }: Examination): Content {
  const stem = parse(name).name;
  const links = [
    pdf && download('Save as PDF', `${stem}-view.pdf`, 'application/pdf', pdf),
    checked && download('Save the report', `${stem}-report.xml`, 'application/xml', checked.report),
  ].filter(Boolean);
  return links.length > 0 && markup`<p class="downloads">${links}</p>`;
}

function view(name: string, { type, bytes }: Rendering, policy: string): Html {
  const text = decodeText({ uri: 'result:', bytes, charset: type.encoding });
  const isPage =
    /html|svg/.test(type.mediaType) ||
    (type.method === 'xml' && /<(html|svg)[\s>]/.test(text.slice(0, 1024)));
  if (isPage) return sandboxedFrame(name, text, policy);

  const lines = text.split(/\r\n?|\n/);
  const more = lines.length > MAX_LISTED_LINES && markup`<p class="place">Only the start is shown.</p>`;
  return markup`${plainListing(lines.slice(0, MAX_LISTED_LINES))}${more}`;
}

/** With several files, the views start closed. */
export function resultSection(examination: Examination, id: string, isAlone: boolean, policy: string): Html {
  const { name, fault, checked, mishaps } = examination;
  const { tone, words } = standingOf(examination);
  const excerpt = fault?.code === 'body-malformed' && fault.details.excerpt;
  const panel = (title: string, content: Content, isOpen: boolean): Html =>
    markup`<details class="card"${isOpen && markup` open`}><summary>${title}</summary>${content}</details>`;

  const rest = fault === undefined && [
    downloads(examination),
    mishaps.map((text) => markup`<p class="mishap">${withoutSettings(text)}</p>`),
    reportsOf(examination).map(findingCards),
    examination.view && panel('The document', view(name, examination.view, policy), isAlone),
    checked?.pages?.map(({ html }) =>
      panel('The full report', sandboxedFrame(`The report on ${name}`, html, policy), false),
    ),
  ];
  return markup`<article id="${id}">
<div class="verdict ${tone}"><span aria-hidden="true">${SIGNS[tone]}</span>
<div><h2>${name} ${words}</h2>${summary(examination)}</div></div>
${excerpt && markup`<pre>${excerpt}</pre>`}${rest}
</article>`;
}
