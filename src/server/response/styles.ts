// The CSS of the server's own pages. Colours and type come from the file that the shipped stylesheets use too.

import { readFileSync } from 'node:fs';
import { SHIPPED_STYLESHEETS } from '../../resources/settings.js';

/** What error pages, reports and the workbench all show: listings, in cards, and lists of notes about them. */
const PARTS = `
:root { --gutter: clamp(2.75rem, 9vw, 4.25rem) }
:root, .error { --tone: var(--red) }
.warning, .warnings { --tone: var(--amber) }
.info, .messages { --tone: var(--blue) }
.valid { --tone: var(--green) }
h2 { margin: 2rem 0 .5rem; font-size: 1rem }
main > h2:first-child { margin-top: 0 }
pre { margin: .75rem 0; padding: 1rem; border-radius: .5rem; background: var(--band); overflow: auto }
small, .place { color: var(--faint); font-size: .8125rem }
.card { margin: 0 0 1.25rem; border: 1px solid var(--rule); border-radius: .5rem; overflow: hidden }
.card > :first-child { margin: 0; padding: .5rem 1rem; background: var(--band); font: 600 .875rem/1.6 var(--sans) }
.card > :first-child code { margin-left: .5rem; color: var(--faint) }
.card pre { margin: 0; background: none }
.card .notes { margin: .6rem 1rem .6rem var(--gutter) }
.listing { padding: .5rem 0; tab-size: 4 }
[data-line] { display: flex; padding-right: 1rem; font: .8125rem/1.65 var(--mono) }
[data-line]::before { content: attr(data-line); flex: none; min-width: calc(var(--gutter) - 1rem); padding-right: 1rem; text-align: right; color: var(--faint) }
[data-line] code { min-width: 0; white-space: pre-wrap }
.at { background: color-mix(in srgb, var(--tone) 10%, transparent) }
.caret { border-left: 2px solid var(--tone); margin: 0 -1px }
mark { background: none; color: inherit; text-decoration: underline wavy var(--tone) 1px; text-underline-offset: .25em }
.tag { color: var(--blue) }
.name { color: var(--amber) }
.value { color: var(--green) }
.comment { color: var(--faint) }
.frames, .notes { margin: 0; padding: 0; list-style: none }
.frames li { padding-top: .5rem; border-top: 1px solid var(--rule); font-size: .875rem }
.notes li { margin: .4rem 0; padding: .35rem .8rem; border-left: 3px solid var(--tone); background: var(--band) }
.messages li, .warnings li { white-space: pre-wrap }
.notes p { margin: 0 }
.notes p + p { color: var(--faint) }
.notes strong { margin-right: .4rem; color: var(--tone); text-transform: capitalize }
.notes .place { display: block }
`;

let look: string | undefined;

export function sharedStyle(): string {
  if (look === undefined) {
    const file = readFileSync(new URL('parts/look.xsl', SHIPPED_STYLESHEETS), 'utf8');
    look = /<!\[CDATA\[(.*)\]\]>/s.exec(file)![1];
  }
  return look + PARTS;
}
