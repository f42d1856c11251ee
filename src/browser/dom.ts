// Between nodes and markup. Chromium's XSLTProcessor also wrote its inputs out and parsed its result, so going
// the same way, with the browser's own serializers and parsers, gives the same nodes.

import { XHTML_NAMESPACE } from '../xml/names.js';
import type { OutputMethod } from '../xml/serialize/output.js';

export interface Markup {
  method: OutputMethod;
  text: string;
}

export const documentOfNode = (node: Node): Document => node.ownerDocument ?? (node as Document);

export const isHtmlDocument = (document: Document): boolean => document.contentType === 'text/html';

/** The nodes of an HTML document are written as HTML: in no namespace, and not always well-formed. */
export function markupOf(node: Node): string {
  if (!isHtmlDocument(documentOfNode(node))) return new XMLSerializer().serializeToString(node);
  if (node.nodeType === Node.ELEMENT_NODE) return (node as Element).outerHTML;
  if (node.hasChildNodes()) return Array.from(node.childNodes, markupOf).join('');
  return node.nodeType === Node.DOCUMENT_NODE ? '' : new XMLSerializer().serializeToString(node);
}

/** Unlike innerHTML, a range leaves scripts to run when they are put into a page, as Chromium's processor did. */
function parseHtmlFragment(text: string, owner: Document): DocumentFragment {
  const parser = isHtmlDocument(owner) ? owner : document.implementation.createHTMLDocument();
  const range = parser.createRange();
  range.selectNodeContents(parser.createElement('body'));
  return owner.adoptNode(range.createContextualFragment(text));
}

/** Scripts in an XML result never ran. */
function parseXmlFragment(text: string, owner: Document): DocumentFragment {
  const holder = document.implementation.createDocument(null, 'result').documentElement;
  holder.innerHTML = text;
  const fragment = owner.createDocumentFragment();
  while (holder.firstChild !== null) fragment.append(holder.firstChild);
  return fragment;
}

export function fragmentOf({ method, text }: Markup, owner: Document): DocumentFragment {
  if (method === 'html') return parseHtmlFragment(text, owner);
  if (method !== 'text') return parseXmlFragment(text, owner);
  const fragment = owner.createDocumentFragment();
  fragment.append(text);
  return fragment;
}

/** The page in which Chromium showed a text result. */
const TEXT_PAGE = `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html PUBLIC "-//W3C//DTD XHTML 1.0 Strict//EN" "http://www.w3.org/TR/xhtml1/DTD/xhtml1-strict.dtd">
<html xmlns="${XHTML_NAMESPACE}">\n<head><title/></head>\n<body>\n<pre/>\n</body>\n</html>\n`;

export function documentOf({ method, text }: Markup): Document {
  const parser = new DOMParser();
  if (method !== 'text')
    return parser.parseFromString(text, method === 'html' ? 'text/html' : 'application/xml');
  const page = parser.parseFromString(TEXT_PAGE, 'application/xhtml+xml');
  page.querySelector('pre')!.textContent = text.replace(/\r\n?/g, '\n');
  return page;
}
