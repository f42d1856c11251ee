import type { Place } from '../../errors.js';
import type { Problem } from './problem.js';

const STYLE = `
:root { color-scheme: light dark; font: 1rem/1.5 system-ui, sans-serif }
body { max-width: 52rem; margin: 12vh auto; padding: 0 1.5rem }
h1 { font-size: 1.6rem; margin: 0 }
h1 span { color: #d1403f }
h2 { font-size: 1rem; margin: 2rem 0 0 }
p { overflow-wrap: anywhere }
pre { padding: 1rem; border-radius: .4rem; background: #8882; overflow: auto }
footer { margin-top: 2rem; font-size: .85rem; opacity: .7 }`;

export function escapeHtml(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function errorPage(problem: Problem): string {
  const { status, title, detail, code, w3cCode, requestId, excerpt, templateStack, stack } = problem;
  const templates = templateStack?.map((frame) => `${frame.template}  ${describePlace(frame)}`).join('\n');
  const parts = [
    `<h1><span>${status}</span> ${escapeHtml(title)}</h1>`,
    `<p>${escapeHtml(detail)}</p>`,
    describePlace(problem) && `<p><code>${escapeHtml(describePlace(problem))}</code></p>`,
    excerpt && `<pre>${escapeHtml(excerpt)}</pre>`,
    templates && `<h2>Templates</h2><pre>${escapeHtml(templates)}</pre>`,
    stack && `<h2>Stack</h2><pre>${escapeHtml(stack)}</pre>`,
    `<footer>${escapeHtml([code, w3cCode, requestId && `request ${requestId}`].filter(Boolean).join(' · '))}</footer>`,
  ];
  return `<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${status} ${escapeHtml(title)}</title>
<style>${STYLE}
</style>
</head>
<body>
${parts.filter(Boolean).join('\n')}
</body>
</html>
`;
}

function describePlace({ file, line, column }: Place): string {
  return [file, line && `line ${line}`, column && `column ${column}`].filter(Boolean).join(', ');
}
