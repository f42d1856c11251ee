// What is said of a result that cannot become a PDF.

import { FO_NAMESPACE } from '../../xml/names.js';
import type { RootElement } from '../routes.js';

export function isFo(root: RootElement | undefined): boolean {
  return root?.uri === FO_NAMESPACE;
}

/** `root` is the result's root element, if it has one. */
export function whyNoPdf(root: RootElement | undefined): string {
  const opening = 'Only XSL-FO can become a PDF, and';
  if (root === undefined) return `${opening} this result has no root element.`;
  if (root.local.toLowerCase() === 'html')
    return `${opening} this result is HTML. Print it with a browser, or with a service such as Gotenberg.`;
  return `${opening} the root element here is ${root.local}, not root in ${FO_NAMESPACE}. Name a stylesheet that writes XSL-FO.`;
}
