// Markup is a type of its own, so that any other text in a page is escaped.

import { sharedStyle } from './styles.js';

export class Html {
  constructor(readonly markup: string) {}
}

/** What is false or absent leaves nothing, so that `&&` can make a part optional. */
export type Content = Html | string | number | false | undefined | readonly Content[];

function markupOf(content: Content): string {
  if (content === undefined || content === false) return '';
  if (content instanceof Html) return content.markup;
  if (typeof content === 'object') return content.map(markupOf).join('');
  return String(content).replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

export function markup(pieces: TemplateStringsArray, ...contents: Content[]): Html {
  return new Html(pieces.map((piece, index) => piece + markupOf(contents[index])).join(''));
}

export const HTML_TYPE = 'text/html; charset=utf-8';

/** `style` is what this page adds to the style of them all. */
export function htmlPage(title: string, style: string, body: Content): Buffer {
  const page = markup`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title}</title>
<link rel="icon" href="data:,">
<style>${new Html(sharedStyle() + style)}</style>
</head>
<body>
${body}
</body>
</html>
`;
  return Buffer.from(page.markup);
}
