// The workbench's markup. workbench.ts makes the run that it shows.

import { unescape as unescapePath } from 'node:querystring';
import iconv from 'iconv-lite';
import { isJson, type Payload } from '../../resources/gate.js';
import type { RequestRecord } from '../../transform/request.js';
import { describeCounts } from '../../validation/report.js';
import { PDF_TYPE } from '../../xml/serialize/output.js';
import { parseContentType } from '../request/header-value.js';
import { describePlace } from '../response/error-page.js';
import { type Content, Html, htmlPage, markup } from '../response/html.js';
import { listing, plainListing } from '../response/listing.js';
import type { Catalogue } from './catalogue.js';
import { listNotes, readableText } from './diagnosis.js';
import { RELOAD_EVENT } from './live-reload.js';
import { Page } from './page.js';
import { WORKBENCH_STYLE } from './styles.js';
import type { Choices, Trial } from './trial.js';
import { type Texts, workbenchForm } from './workbench-form.js';

const MAX_SOURCE_BYTES = 256 * 1024;

export interface WorkbenchView {
  catalogue: Catalogue;
  choices: Choices;
  /** Absent if there is no document. */
  trial?: Trial;
  record?: RequestRecord;
  ownMedium: string;
  texts: Texts;
  /** Where the site's root is among the URLs. */
  mount: string;
  /** Gives the same result without the workbench, if any URL does. */
  liveUrl?: string;
  previewUrl?: string;
  failure: Content;
  script: Html;
}

const SCRIPT = new Html(`<script>
const form = document.forms.choices;
addEventListener('change', ({ target }) => {
  const url = new URL(location);
  url.searchParams.set('view', target.value);
  if (target.name === 'view') return history.replaceState(null, '', url);
  if (target.name === 'document') form.elements.pasted.value = '';
  if (target.name === 'stylesheet') form.elements.scratch.value = '';
  if (target.matches('select, [type=file]')) form.submit();
});
document.getElementById('copy')?.addEventListener('click', async (event) => {
  event.preventDefault();
  const response = await fetch(event.target.href);
  if (!response.ok) return;
  form.elements.scratch.value = await response.text();
  form.elements.stylesheet.value = event.target.dataset.path;
});
// A plain reload would lose what has been typed and not yet sent.
addEventListener('${RELOAD_EVENT}', (event) => {
  if ([...form.querySelectorAll('textarea')].every((area) => area.value === area.defaultValue)) return;
  event.preventDefault();
  form.submit();
});
addEventListener('keydown', (event) => {
  if (event.key === 'Enter' && (event.ctrlKey || event.metaKey)) form.submit();
});
</script>`);

export function workbenchPage(view: WorkbenchView): Buffer {
  const { choices, script, ownMedium, texts, record } = view;
  const ran = record?.stylesheets.length === 1 && !choices.scratch ? record.stylesheets[0] : undefined;
  const original = ran?.startsWith('/') ? { path: ran, url: view.mount + ran } : undefined;
  const body = markup`<aside>
<h1>applyxslt <span>workbench</span></h1>
${workbenchForm(view.catalogue, choices, { ownMedium, texts, original })}
${explanations(view)}
</aside>
<main>${outcome(view)}</main>
${SCRIPT}${script}`;
  const title = [choices.pasted ? '' : unescapePath(choices.document), 'applyxslt workbench']
    .filter(Boolean)
    .join(' · ');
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
  const isMoved = trial?.entry !== choices.entry && !choices.pasted;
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
    return markup`<article><p>There is no document yet. Paste one, put an XML file in the folder, or name a path of the upstream.</p></article>`;
  }
  const link = liveUrl && markup`<a href="${liveUrl}" target="_blank">Open by itself</a>`;
  const { result, problem, source } = trial;
  const panes = new Map<Choices['view'], [label: string, pane: Html]>();
  if (problem !== undefined)
    panes.set('rendered', [
      'Error',
      markup`<article id="failure"><p>${problem.detail}</p>${failure}</article>`,
    ]);
  if (previewUrl !== undefined)
    panes.set('rendered', [
      'Rendered',
      markup`<iframe id="rendered" title="The result" src="${previewUrl}"></iframe>`,
    ]);
  if (result !== undefined && result.contentType !== PDF_TYPE.mediaType)
    panes.set('source', ['Source', markup`<div id="source">${resultListing(result)}</div>`]);
  if (source !== undefined)
    panes.set('document', ['Document', markup`<div id="input">${documentListing(source)}</div>`]);

  const shown = panes.has(choices.view) ? choices.view : [...panes.keys()][0];
  const tabs = [...panes].map(
    ([view, [label]]) =>
      markup`<label><input type="radio" form="choices" name="view" value="${view}"${view === shown && markup` checked`}>${label}</label>`,
  );
  const summary = result
    ? markup`<span>${result.contentType} · ${result.bytes.length.toLocaleString('en')} bytes</span>`
    : markup`<span><b class="failed">${problem!.status} ${problem!.code} ${problem!.w3cCode}</b></span>`;
  return markup`<header>
<nav>${tabs}</nav>
${summary}${link}
</header>
${[...panes.values()].map(([, pane]) => pane)}`;
}

function startOf(text: string, length: number, isMarkup: boolean): Content {
  const lines = text.split(/\r\n?|\n/);
  return [
    isMarkup ? listing(lines) : plainListing(lines),
    length > MAX_SOURCE_BYTES && markup`<p class="place">Only the start is shown.</p>`,
  ];
}

function resultListing({ bytes, contentType }: NonNullable<Trial['result']>): Content {
  const charset = parseContentType(contentType).parameters.get('charset') ?? 'utf-8';
  return startOf(
    iconv.decode(bytes.subarray(0, MAX_SOURCE_BYTES), charset),
    bytes.length,
    Page.mayBe(contentType),
  );
}

function documentListing({ bytes, charset, mediaType }: Payload): Content {
  return startOf(
    readableText({ bytes: bytes.subarray(0, MAX_SOURCE_BYTES), charset }),
    bytes.length,
    !isJson(mediaType),
  );
}
