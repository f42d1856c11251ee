// The workbench's form. Its fields are the members of `Choices`.

import { unescape as unescapePath } from 'node:querystring';
import { ENGINE_CHOICES } from '../../engines/engine.js';
import { type Html, markup } from '../response/html.js';
import type { Catalogue } from './catalogue.js';
import type { Choices } from './trial.js';

function option(value: string, label: string, chosen: string): Html {
  return markup`<option value="${value}"${value === chosen && markup` selected`}>${label}</option>`;
}

function textField(name: keyof Choices, value: string, suggestions: string[], hint: string): Html {
  return markup`<input id="${name}" name="${name}" value="${value}" list="${name}-list" placeholder="${hint}">
<datalist id="${name}-list">${suggestions.map((suggestion) => markup`<option value="${suggestion}">`)}</datalist>`;
}

/** `noneLabel` offers to choose no path. The chosen path is offered even if it is not listed. */
function pathMenu(name: keyof Choices, chosen: string, listed: string[], noneLabel = ''): Html {
  const paths = new Set(noneLabel ? ['', ...listed, chosen] : [...listed, chosen]);
  const options = [...paths].map((path) => option(path, unescapePath(path) || noneLabel, chosen));
  return markup`<select id="${name}" name="${name}">${options}</select>`;
}

/** What is in the two text areas. */
export type Texts = Record<'pasted' | 'scratch', string>;

function pastedDocument(text: string): Html {
  return markup`<details${text !== '' && markup` open`}><summary>Paste or upload a document instead</summary>
<textarea id="pasted" name="pasted" rows="6" wrap="off" aria-label="The pasted document" placeholder="XML or JSON">
${text}</textarea>
<input type="file" id="upload" name="upload" aria-label="A file to upload"></details>`;
}

/** The stylesheet that has just run. */
interface Original {
  path: string;
  url: string;
}

function scratchStylesheet(text: string, original: Original | undefined): Html {
  return markup`<details${text !== '' && markup` open`}><summary>Write a scratch stylesheet instead</summary>
<textarea id="scratch" name="scratch" rows="14" wrap="off" aria-label="The scratch stylesheet" placeholder="It is not saved">
${text}</textarea>
${original && markup`<a id="copy" href="${original.url}" data-path="${original.path}">Start from the stylesheet that ran</a>`}</details>`;
}

export function workbenchForm(
  catalogue: Catalogue,
  choices: Choices,
  { ownMedium, texts, original }: { ownMedium: string; texts: Texts; original?: Original },
): Html {
  // If the site may have more than is listed, any path can be typed.
  const paths = (name: keyof Choices, listed: string[], noneLabel?: string): Html =>
    catalogue.isComplete
      ? pathMenu(name, choices[name], listed, noneLabel)
      : textField(name, choices[name], listed, noneLabel ?? '/path/in/the/site.xml');
  const offersSchema = !catalogue.isComplete || catalogue.schemas.length > 0 || choices.schema !== '';
  return markup`<form id="choices" method="post" enctype="multipart/form-data" autocomplete="off" spellcheck="false">
<label for="document">Document</label>${paths('document', catalogue.documents)}
${pastedDocument(texts.pasted)}
<label for="stylesheet">Stylesheet</label>${paths('stylesheet', catalogue.stylesheets, 'As the server chooses')}
${scratchStylesheet(texts.scratch, original)}
${offersSchema && markup`<label for="schema">Schema</label>${paths('schema', catalogue.schemas, 'Only those of its route')}`}
<div class="pair">
<div><label for="medium">Medium</label>${textField('medium', choices.medium, catalogue.media, ownMedium)}</div>
<div><label for="entry">Asked for at</label><select id="entry" name="entry">
${option('own-url', 'Its own URL', choices.entry)}${option('transform', '/transform', choices.entry)}
</select></div>
<div><label for="engine">Engine</label><select id="engine" name="engine">
${option('', 'As configured', choices.engine)}${ENGINE_CHOICES.map((engine) => option(engine, engine, choices.engine))}
</select></div>
<div><label for="format">Format</label><select id="format" name="format">
${option('', 'As written', choices.format)}${option('pdf', 'PDF from XSL-FO', choices.format)}
</select></div>
</div>
<label for="parameters">Parameters</label>
<textarea id="parameters" name="parameters" rows="3" placeholder="name=value, one on each line">
${choices.parameters}</textarea>
<button title="Ctrl+Enter">Transform</button>
</form>`;
}
