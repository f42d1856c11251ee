// The upload page's markup. It needs no script, which only saves a click.

import { DOCUMENT_FIELD } from '../request/fields.js';
import { type Content, Html, htmlPage, markup } from '../response/html.js';
import { REPORT_STYLE } from '../response/report-page.js';
import type { Examination } from './examination.js';
import { resultSection, standingOf } from './results.js';

const STYLE = `${REPORT_STYLE}
header p { color: var(--faint) }
form { display: flex; flex-wrap: wrap; gap: 1rem; align-items: center; padding: 1.25rem; border: 2px dashed var(--faint); border-radius: .75rem }
form.alone { padding-block: 3rem }
form.over { border-color: var(--blue); background: var(--band) }
form label { flex: 1 1 16rem; min-width: 0; font-weight: 600 }
form input { display: block; width: 100%; margin-top: .25rem; padding: .5rem 0; font: 1rem var(--sans) }
button, a.button, ::file-selector-button { padding: .55rem 1.1rem; border: 1px solid var(--blue); border-radius: .4rem;
  background: var(--paper); color: var(--blue); font: 600 1rem/1.4 var(--sans); cursor: pointer }
::file-selector-button { margin-right: .75rem }
button { background: var(--blue); color: var(--paper) }
article { margin-top: 2rem; padding-top: 2rem; border-top: 1px solid var(--rule) }
article > .verdict { margin-bottom: 1.25rem; align-items: start }
.verdict h2 { margin: 0; font-size: 1.25rem }
.verdict p { font-size: .9375rem }
.downloads { display: flex; flex-wrap: wrap; gap: .75rem; margin: 0 0 1.25rem }
.mishap { margin: 1.25rem 0; padding: .35rem .8rem; border-left: 3px solid var(--amber); background: var(--band) }
nav { margin-top: 2rem }
nav b { color: var(--tone) }
summary { cursor: pointer }
iframe { display: block; width: 100%; height: 80vh; border: 0; background: #fff; color-scheme: light }
`;

const SCRIPT = new Html(`<script>
const form = document.forms.upload;
const chooser = form.querySelector('input');
const button = form.querySelector('button');
const label = button.textContent;
chooser.addEventListener('change', () => chooser.files.length > 0 && form.requestSubmit());
form.addEventListener('submit', () => { button.textContent = 'Checking…'; });
addEventListener('pageshow', () => { button.textContent = label; });
addEventListener('dragover', (event) => { event.preventDefault(); form.classList.add('over'); });
addEventListener('dragleave', () => form.classList.remove('over'));
addEventListener('drop', (event) => {
  event.preventDefault();
  form.classList.remove('over');
  chooser.files = event.dataTransfer.files;
  chooser.dispatchEvent(new Event('change'));
});
</script>`);

const TITLE = 'Check and view a document';

export interface UploadView {
  /** The URL that the form is sent to. */
  action: string;
  examinations: Examination[];
  /** Why the files were not taken. */
  complaint?: string;
  /** The Content-Security-Policy for posted documents. */
  policy: string;
}

const idOf = (index: number): string => `file-${index + 1}`;

function overview(examinations: Examination[]): Content {
  const items = examinations.map((examination, index) => {
    const { tone, words } = standingOf(examination);
    return markup`<li class="${tone}"><a href="#${idOf(index)}">${examination.name}</a> <b>${words}</b></li>`;
  });
  return items.length > 1 && markup`<nav aria-label="The files"><ul class="notes">${items}</ul></nav>`;
}

export function uploadPage({ action, examinations, complaint, policy }: UploadView): Buffer {
  const { length } = examinations;
  const sections = examinations.map((each, index) => resultSection(each, idOf(index), length === 1, policy));
  const body = markup`<header><h1>${TITLE}</h1>
<p>An e-invoice or another document, as an XML file, a PDF with XML attached, or a signed file (.p7m).
Your files are not stored.</p></header>
<main>
<form id="upload"${length === 0 && markup` class="alone"`} method="post" action="${action}" enctype="multipart/form-data">
<label>Drop ${length === 0 ? 'one or several' : 'more'} files here, or choose them
<input type="file" name="${DOCUMENT_FIELD}" multiple required></label>
<button>Check</button>
</form>
${complaint && markup`<p class="mishap" role="alert">${complaint}</p>`}
${overview(examinations)}
${sections}
</main>
${SCRIPT}`;
  const title = length === 1 ? `${examinations[0].name} ${standingOf(examinations[0]).words}` : TITLE;
  return htmlPage(title, STYLE, body);
}
