// The workbench's form. Its fields are the members of `Choices`.

import { unescape as unescapePath } from 'node:querystring';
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

export function workbenchForm(catalogue: Catalogue, choices: Choices, ownMedium: string): Html {
  // If the site may have more than is listed, any path can be typed.
  const paths = (name: keyof Choices, listed: string[], noneLabel?: string): Html =>
    catalogue.isComplete
      ? pathMenu(name, choices[name], listed, noneLabel)
      : textField(name, choices[name], listed, noneLabel ?? '/path/in/the/site.xml');
  const offersSchema = !catalogue.isComplete || catalogue.schemas.length > 0 || choices.schema !== '';
  return markup`<form id="choices" autocomplete="off" spellcheck="false">
<label for="document">Document</label>${paths('document', catalogue.documents)}
<label for="stylesheet">Stylesheet</label>${paths('stylesheet', catalogue.stylesheets, 'As the server chooses')}
${offersSchema && markup`<label for="schema">Schema</label>${paths('schema', catalogue.schemas, 'Only those of its route')}`}
<div class="pair">
<div><label for="medium">Medium</label>${textField('medium', choices.medium, catalogue.media, ownMedium)}</div>
<div><label for="entry">Asked for at</label><select id="entry" name="entry">
${option('own-url', 'Its own URL', choices.entry)}${option('transform', '/transform', choices.entry)}
</select></div>
</div>
<label for="parameters">Parameters</label>
<textarea id="parameters" name="parameters" rows="3" placeholder="name=value, one on each line">
${choices.parameters}</textarea>
<button title="Ctrl+Enter">Transform</button>
</form>`;
}
