// The workbench's markup. workbench.ts makes the run that it shows.

import { unescape as unescapePath } from 'node:querystring';
import iconv from 'iconv-lite';
import type { RequestRecord } from '../../transform/request.js';
import { describeCounts } from '../../validation/report.js';
import { parseContentType } from '../request/header-value.js';
import { describePlace } from '../response/error-page.js';
import { type Content, Html, htmlPage, markup } from '../response/html.js';
import { listing, plainListing } from '../response/listing.js';
import type { Catalogue } from './catalogue.js';
import { listNotes } from './diagnosis.js';
import { Page } from './page.js';
import { WORKBENCH_STYLE } from './styles.js';
import type { Choices, Trial } from './trial.js';
import { workbenchForm } from './workbench-form.js';

const MAX_SOURCE_BYTES = 256 * 1024;

export interface WorkbenchView {
  catalogue: Catalogue;
  choices: Choices;
  /** Absent if there is no document. */
  trial?: Trial;
  record?: RequestRecord;
  ownMedium: string;
  /** Gives the same result without the workbench. */
  liveUrl: string;
  previewUrl?: string;
  failure: Content;
  script: Html;
}

const SCRIPT = new Html(`<script>
const form = document.forms.choices;
addEventListener('change', ({ target }) => {
  if (target.name === 'view') history.replaceState(null, '', '?' + new URLSearchParams(new FormData(form)));
  else if (target.matches('select')) form.submit();
});
addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.submit();
});
</script>`);

export function workbenchPage(view: WorkbenchView): Buffer {
  const { choices, script } = view;
  const body = markup`<aside>
<h1>applyxslt <span>workbench</span></h1>
${workbenchForm(view.catalogue, choices, view.ownMedium)}
${explanations(view)}
</aside>
<main>${outcome(view)}</main>
${SCRIPT}${script}`;
  const title = [unescapePath(choices.document), 'applyxslt workbench'].filter(Boolean).join(' · ');
  return htmlPage(title, WORKBENCH_STYLE, body);
}

function explanations(view: WorkbenchView): Content {
  const { trial, record } = view;
  if (trial === undefined || record === undefined) return undefined;
  return [validation(record), choice(view, record), listNotes(record), timings(trial, record), files(record)];
}

function choice(
  { choices, trial }: WorkbenchView,
  { stylesheets, engines, explanation }: RequestRecord,
): Content {
  if (explanation === undefined) return undefined;
  const names = stylesheets.map((path) => markup`<code>${unescapePath(path)}</code> `);
  const isMoved = trial?.entry !== choices.entry;
  return markup`<section id="choice"><h2>Why this stylesheet</h2>
<p>${names}${engines.map((engine) => markup`<span class="badge">${engine}</span> `)}</p>
<p>${explanation}</p>
${isMoved && markup`<p class="place">At its own URL the document is sent as it is, so this ran on /transform.</p>`}
</section>`;
}

/** A valid document's findings are listed. Those of an invalid one take the place of the result. */
function validation(record: RequestRecord): Content {
  if (record.validation?.verdict === undefined) return undefined;
  const { schemas, verdict } = record.validation;
  const items = (verdict.valid ? verdict.findings : []).map(
    (finding) =>
      markup`<li>${finding.message} <span class="place">${finding.severity}, ${describePlace(finding)}</span></li>`,
  );
  const counts = describeCounts(verdict);
  return markup`<section id="validation"><h2>${verdict.valid ? 'Valid' : 'Not valid'}${counts && `: ${counts}`}</h2>
<p>${schemas.map((path) => markup`<code>${unescapePath(path)}</code> `)}</p><ul class="notes warnings">${items}</ul></section>`;
}

function timings({ milliseconds }: Trial, record: RequestRecord): Html {
  const rows = Object.entries({ ...record.timings, total: milliseconds }).map(([phase, time]) => {
    const share = Math.min(100, (100 * time) / milliseconds).toFixed(1);
    return markup`<tr><th>${phase}</th><td><i style="width: ${share}%"></i></td><td>${time.toFixed(1)} ms</td></tr>`;
  });
  return markup`<h2>Timings</h2><table id="timings">${rows}</table>`;
}

function files(record: RequestRecord): Content {
  const items = record.dependencies().map((path) => markup`<li><code>${unescapePath(path)}</code></li>`);
  return items.length > 0 && markup`<h2>Made from</h2><ul id="files">${items}</ul>`;
}

function outcome({ choices, trial, liveUrl, previewUrl, failure }: WorkbenchView): Html {
  if (trial === undefined) {
    return markup`<article><p>There is no document yet. Put an XML file in the folder, or name a path of the upstream.</p></article>`;
  }
  const link = markup`<a href="${liveUrl}" target="_blank">Open by itself</a>`;
  if (trial.result === undefined) {
    const { status, code, w3cCode, detail } = trial.problem!;
    return markup`<header><b class="failed">${status} ${code} ${w3cCode}</b><span></span>${link}</header>
<article id="failure"><p>${detail}</p>${failure}</article>`;
  }
  const tab = (view: Choices['view'], label: string): Html =>
    markup`<label><input type="radio" form="choices" name="view" value="${view}"${view === choices.view && markup` checked`}>${label}</label>`;
  const { bytes, contentType } = trial.result;
  return markup`<header>
<nav>${previewUrl ? [tab('rendered', 'Rendered'), tab('source', 'Source')] : markup`<b>Source</b>`}</nav>
<span>${contentType} · ${bytes.length.toLocaleString('en')} bytes</span>${link}
</header>
${previewUrl && markup`<iframe id="rendered" title="The result" src="${previewUrl}"></iframe>`}
<div id="source">${source(bytes, contentType)}</div>`;
}

function source(bytes: Buffer, contentType: string): Content {
  const charset = parseContentType(contentType).parameters.get('charset') ?? 'utf-8';
  const lines = iconv.decode(bytes.subarray(0, MAX_SOURCE_BYTES), charset).split(/\r\n?|\n/);
  return [
    Page.mayBe(contentType) ? listing(lines) : plainListing(lines),
    bytes.length > MAX_SOURCE_BYTES && markup`<p class="place">Only the start is shown.</p>`,
  ];
}
