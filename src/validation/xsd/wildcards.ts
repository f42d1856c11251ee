// Wildcards as sets of names (§3.10.4, §3.10.6).

import { namespaceOf, type Wildcard } from './components.js';

export const DEFINED = '##defined';
export const DEFINED_SIBLING = '##definedSibling';

export function allowsNamespace({ isNegated, namespaces }: Wildcard, uri: string): boolean {
  return namespaces.has(uri) !== isNegated;
}

/** It does not know of the keywords, which depend on the schema and the content model. */
export function allowsName(wildcard: Wildcard, name: string): boolean {
  return allowsNamespace(wildcard, namespaceOf(name)) && !wildcard.refusedNames.has(name);
}

function combined(a: Wildcard, b: Wildcard, join: (inA: boolean, inB: boolean) => boolean): Wildcard {
  const isNegated = join(a.isNegated, b.isNegated);
  const namespaces = [...a.namespaces, ...b.namespaces].filter(
    (uri) => join(allowsNamespace(a, uri), allowsNamespace(b, uri)) !== isNegated,
  );

  const allows = (wildcard: Wildcard, name: string): boolean =>
    name.startsWith('##') ? !wildcard.refusedNames.has(name) : allowsName(wildcard, name);
  const refused = [...a.refusedNames, ...b.refusedNames].filter(
    (name) => !join(allows(a, name), allows(b, name)),
  );
  return { ...a, isNegated, namespaces: new Set(namespaces), refusedNames: new Set(refused) };
}

/** It processes its content as the first does. */
export function unionOf(a: Wildcard, b: Wildcard): Wildcard {
  return combined(a, b, (inA, inB) => inA || inB);
}

/** It processes its content as the first does. */
export function intersectionOf(a: Wildcard, b: Wildcard): Wildcard {
  return combined(a, b, (inA, inB) => inA && inB);
}

export function isSubset(inner: Wildcard, outer: Wildcard): boolean {
  const rest = combined(inner, outer, (inInner, inOuter) => inInner && !inOuter);
  if (rest.isNegated || rest.namespaces.size > 0) return false;
  return [...outer.refusedNames].every((name) =>
    name.startsWith('##') ? inner.refusedNames.has(name) : !allowsName(inner, name),
  );
}

const STRICTNESS = ['skip', 'lax', 'strict'];

export function isLessStrict(a: Wildcard, b: Wildcard): boolean {
  return STRICTNESS.indexOf(a.process) < STRICTNESS.indexOf(b.process);
}

/** For messages, after "an element". */
export function describeWildcard({ isNegated, namespaces }: Wildcard): string {
  const list = [...namespaces].map((uri) => (uri === '' ? 'no namespace' : `"${uri}"`));
  if (!isNegated) return `in ${list.join(' or ') || 'a namespace of an empty list'}`;

  const others = [...namespaces].filter((uri) => uri !== '').map((uri) => `"${uri}"`);
  if (others.length > 0) return `in a namespace other than ${others.join(' and ')}`;
  return namespaces.size === 0 ? 'of any name' : 'in any namespace';
}
