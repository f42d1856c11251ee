// Functions on QNames and namespaces (F&O 3.1 §10).

import { readQName } from '../../xdm/atomic/lexical.js';
import { fail, quoted } from '../../xdm/errors.js';
import { anyUri, atomicTypes, QNameValue, TextValue } from '../../xdm/items.js';
import { scopeOf } from '../../xml/tree.js';
import { define } from './definition.js';

function split(text: string): { prefix: string; local: string } {
  return readQName(text) ?? fail('FOCA0002', `${quoted(text)} is not a valid QName.`);
}

function makeQName(uri = '', text: string): QNameValue {
  const { prefix, local } = split(text);
  if (prefix !== '' && uri === '')
    fail('FOCA0002', `The name ${quoted(text)} has a prefix, but no namespace.`);
  return new QNameValue(prefix, local, uri);
}

function resolveQName(text: string | undefined, element: number): QNameValue | undefined {
  if (text === undefined) return undefined;
  const { prefix, local } = split(text);
  const uri = scopeOf(element).lookUp(prefix) ?? '';
  if (prefix !== '' && uri === '')
    fail('FONS0004', `The prefix of ${quoted(text)} is not declared on the element.`);
  return new QNameValue(prefix, local, uri);
}

function namespaceForPrefix(prefix = '', element: number): TextValue | undefined {
  const uri = scopeOf(element).lookUp(prefix);
  return uri === undefined ? undefined : anyUri(uri);
}

const ncName = (text: string): TextValue | undefined =>
  text === '' ? undefined : new TextValue(text, atomicTypes.NCName);

export const qNameFunctions = [
  define('fn:QName(xs:string?, xs:string) as xs:QName', makeQName),
  define('fn:resolve-QName(xs:string?, element()) as xs:QName?', resolveQName),
  define('fn:prefix-from-QName(xs:QName?) as xs:NCName?', (name?: QNameValue) => name && ncName(name.prefix)),
  define(
    'fn:local-name-from-QName(xs:QName?) as xs:NCName?',
    (name?: QNameValue) => name && ncName(name.local),
  ),
  define(
    'fn:namespace-uri-from-QName(xs:QName?) as xs:anyURI?',
    (name?: QNameValue) => name && anyUri(name.uri),
  ),
  define('fn:namespace-uri-for-prefix(xs:string?, element()) as xs:anyURI?', namespaceForPrefix),
  define('fn:in-scope-prefixes(element()) as xs:string*', (element: number) => [
    'xml',
    ...scopeOf(element).bindings.keys(),
  ]),
];
