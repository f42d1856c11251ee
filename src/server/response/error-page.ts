import type { Place } from '../../errors.js';
import { type Content, type Html, htmlPage, markup } from './html.js';
import type { Problem } from './problem.js';

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { max-width: 56rem; margin: 10vh auto; padding: 0 1.5rem }
h1 { font-size: 1.6rem; margin: 0 }
h1 span { color: #d1403f }
h2 { font-size: 1rem; margin: 2rem 0 .5rem }
p { overflow-wrap: anywhere }
pre { padding: 1rem; border-radius: .4rem; background: #8882; overflow: auto }
footer { margin-top: 2rem; font-size: .85rem; opacity: .7 }
`;

/** `details` stands between the message and the footer, and `style` is added for it. */
export function errorPage(problem: Problem, details: Content = plainDetails(problem), style = ''): Buffer {
  const { status, title, detail, code, w3cCode, requestId } = problem;
  const body = markup`<h1><span>${status}</span> ${title}</h1>
<p>${detail}</p>
${details}
<footer>${[code, w3cCode, requestId && `request ${requestId}`].filter(Boolean).join(' · ')}</footer>`;
  return htmlPage(`${status} ${title}`, STYLE + style, body);
}

function plainDetails(problem: Problem): Html {
  const { excerpt, templateStack, stack } = problem;
  const place = describePlace(problem);
  const templates = templateStack?.map((frame) => `${frame.template}  ${describePlace(frame)}`).join('\n');
  return markup`${[
    place && markup`<p><code>${place}</code></p>`,
    excerpt && markup`<pre>${excerpt}</pre>`,
    templates && markup`<h2>Templates</h2><pre>${templates}</pre>`,
    stack && markup`<h2>Stack</h2><pre>${stack}</pre>`,
  ]}`;
}

export function describePlace({ file, line, column }: Place): string {
  return [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
}
