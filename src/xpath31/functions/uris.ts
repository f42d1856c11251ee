// Functions on URIs (Functions and Operators 3.1, §6).

import { fail, quoted } from '../../xdm/errors.js';
import { anyUri, type TextValue } from '../../xdm/items.js';
import { replaceEach } from '../../xml/replace.js';
import { percentEncoded } from '../../xml/utf8.js';
import { hasScheme, isUriReference, resolveUri } from '../uris.js';
import { define, defineAt } from './definition.js';

const HIERARCHICAL_WITHOUT_FRAGMENT = /^[^#/]*\/[^#]*$/;

function escaper(unsafe: RegExp): (text?: string) => string {
  return (text = '') => replaceEach(text, unsafe, percentEncoded);
}

function resolve(reference: string, base: string | undefined): TextValue {
  if (!isUriReference(reference)) fail('FORG0002', `${quoted(reference)} is not a URI.`);
  if (hasScheme(reference)) return anyUri(reference);
  if (base === undefined) fail('FONS0005', `There is no base URI to resolve ${quoted(reference)} against.`);
  if (!isUriReference(base) || !hasScheme(base) || !HIERARCHICAL_WITHOUT_FRAGMENT.test(base)) {
    fail('FORG0002', `A base URI must be absolute and have no fragment, unlike ${quoted(base)}.`);
  }
  return anyUri(resolveUri(reference, base));
}

export const uriFunctions = [
  defineAt(
    'fn:resolve-uri(xs:string?[, xs:string]) as xs:anyURI?',
    ({ baseUri }) =>
      (reference: string | undefined, base = baseUri) =>
        reference === undefined ? undefined : resolve(reference, base),
  ),
  define('fn:encode-for-uri(xs:string?) as xs:string', escaper(/[^\w.~-]+/g)),
  define('fn:iri-to-uri(xs:string?) as xs:string', escaper(/[^!-~]+|[<>"{}|\\^`]/g)),
  define('fn:escape-html-uri(xs:string?) as xs:string', escaper(/[^ -~]+/g)),
];
