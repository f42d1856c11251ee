// Names as XSLT 3.0 §5.1 writes them: `local`, `prefix:local` or `Q{uri}local`.

import { normalizeSpace } from '../../runtime/strings.js';
import { isNCName } from '../../xdm/atomic/lexical.js';
import { clarkName, XSLT_NAMESPACE } from '../../xml/names.js';
import type { Name } from '../../xml/outline.js';
import { splitQName } from '../../xml/qname.js';
import { type Namespaces, uriOfPrefix } from '../shared/names.js';

const BRACED = /^Q\{([^{}]*)\}(.*)$/s;

/** `refuse` is told what is wrong, and whether it is only that the prefix is not declared. */
export function resolveName(
  text: string,
  namespaces: Namespaces,
  defaultUri: string,
  refuse: (message: string, isUndeclared: boolean) => never,
): Name {
  const lexical = normalizeSpace(text);
  const braced = BRACED.exec(lexical);
  if (braced !== null && isNCName(braced[2])) return { prefix: '', local: braced[2], uri: braced[1].trim() };
  const { prefix, local } = splitQName(lexical) ?? refuse(`"${text}" is not a valid name.`, false);
  const uri = prefix === '' ? defaultUri : uriOfPrefix(prefix, namespaces);
  return { prefix, local, uri: uri ?? refuse(`The prefix of "${lexical}" is not declared.`, true) };
}

/** The parts of `local` or `{uri}local`. */
export function splitClarkName(name: string): { uri: string; local: string } {
  const brace = name.lastIndexOf('}');
  return { uri: brace < 0 ? '' : name.slice(1, brace), local: name.slice(brace + 1) };
}

export const functionKey = (name: string, arity: number): string => `${name}#${arity}`;

export const INITIAL_TEMPLATE = clarkName(XSLT_NAMESPACE, 'initial-template');
