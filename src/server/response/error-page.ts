// A failure, for a browser that is loading a page.

import type { Place } from '../../errors.js';
import { type Content, htmlPage, markup } from './html.js';
import type { Problem } from './problem.js';

const STYLE = 'h1 span { color: var(--red) } main:empty { padding-top: 0 }';

/** `details` stands between the message and the footer. */
export function errorPage(problem: Problem, details: Content = plainDetails(problem)): Buffer {
  const { status, title, detail, code, w3cCode, requestId } = problem;
  const references = [code, w3cCode, requestId && `request ${requestId}`].filter(Boolean);
  const body = markup`<header><h1><span>${status}</span> ${title}</h1>
<p>${detail}</p></header>
<main>${details}</main>
<footer>${references.join(' · ')}</footer>`;
  return htmlPage(`${status} ${title}`, STYLE, body);
}

function plainDetails(problem: Problem): Content {
  const { excerpt, templateStack, stack } = problem;
  const place = describePlace(problem);
  const templates = templateStack?.map((frame) => `${frame.template}  ${describePlace(frame)}`).join('\n');
  return [
    place && markup`<p><code>${place}</code></p>`,
    excerpt && markup`<pre>${excerpt}</pre>`,
    templates && markup`<h2>Templates</h2><pre>${templates}</pre>`,
    stack && markup`<h2>Stack</h2><pre>${stack}</pre>`,
  ];
}

export function describePlace({ file, line, column }: Place): string {
  return [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
}
