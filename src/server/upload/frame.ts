// Shows a page that was made from a visitor's file inside the upload page. The server keeps nothing of the file, so
// the page is in the frame's attribute, where no header reaches it.

import { type Html, markup } from '../response/html.js';

/** These would let it act as the site. */
const NEVER_ALLOWED = /^allow-(same-origin|top-navigation.*)$/i;

const RELATIVE_REFERENCE = /\b(?:src|href)\s*=\s*["']?(?![\s"'#]|[a-z][a-z\d+.-]*:)/i;

/** `policy` is the Content-Security-Policy for posted documents. The frame has a sandbox even if that has none. */
export function sandboxedFrame(title: string, html: string, policy: string): Html {
  const directives = policy.split(/[;,]/).map((directive) => directive.trim());
  const isSandbox = (directive: string): boolean => /^sandbox\b/i.test(directive);
  const allowances = (directives.find(isSandbox) ?? '').split(/\s+/).slice(1);
  const others = directives.filter((directive) => directive !== '' && !isSandbox(directive));

  const head = [
    others.length > 0 && markup`<meta http-equiv="Content-Security-Policy" content="${others.join('; ')}">`,
    // Otherwise a link to "#part" leads to the upload page. But a relative link to a style sheet needs that base.
    !RELATIVE_REFERENCE.test(html) && markup`<base href="about:srcdoc">`,
  ];
  const sandbox = allowances.filter((allowance) => !NEVER_ALLOWED.test(allowance)).join(' ');
  return markup`<iframe title="${title}" sandbox="${sandbox}" srcdoc="${markup`${head}`.markup + html}"></iframe>`;
}
