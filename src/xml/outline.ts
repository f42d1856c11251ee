// A stylesheet or a schema as a small tree of objects, in which each element knows where it was written.

import type { Place } from '../errors.js';
import { resolvedBase } from './base-uri.js';
import { clarkName, XML_NAMESPACE, XSLT_NAMESPACE } from './names.js';
import { ownText } from './string-value.js';
import {
  baseUriOf,
  contentStart,
  kindOf,
  nameOf,
  NodeKind,
  nodes,
  scopeOf,
  type TreeDocument,
} from './tree.js';

/** Where something was written, and the static context there. */
export interface Origin {
  place: Place;
  baseUri: string;
  namespaces: ReadonlyMap<string, string>;
}

export interface Name {
  prefix: string;
  local: string;
  uri: string;
}

export interface OutlineAttribute {
  name: Name;
  value: string;
}

export interface OutlineElement {
  name: Name;
  origin: Origin;
  /** By `{uri}local`. */
  attributes: Map<string, OutlineAttribute>;
  children: OutlineNode[];
}

export type OutlineNode = OutlineElement | string;

export function isXsl(
  node: OutlineNode,
  local?: string,
): node is OutlineElement & { name: { uri: typeof XSLT_NAMESPACE } } {
  return (
    typeof node !== 'string' &&
    node.name.uri === XSLT_NAMESPACE &&
    (local ?? node.name.local) === node.name.local
  );
}

export function isBlank(node: OutlineNode): boolean {
  return typeof node === 'string' && !/[^ \t\r\n]/.test(node);
}

export function lexicalName({ prefix, local }: Name): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

function plainName(node: number): Name {
  const { prefix, local, uri } = nameOf(node);
  return { prefix, local, uri };
}

/**
 * The document must have been parsed with positions. Text is stripped as XSLT 1.0 §3.4 says, unless `inheritsSpace`.
 * With `joinsTexts`, the texts on both sides of a comment or instruction become one before they are stripped.
 */
export function outlineOf(
  document: TreeDocument,
  node: number,
  inheritsSpace: boolean,
  outer: Origin | undefined,
  joinsTexts: boolean,
): OutlineElement {
  const attributes = new Map<string, OutlineAttribute>();
  const firstChild = contentStart(node);
  for (let attribute = node + 1; attribute < firstChild; attribute++) {
    const name = plainName(attribute);
    attributes.set(clarkName(name.uri, name.local), { name, value: ownText(attribute) });
  }

  const { lines, columns } = document.facts.positions!;
  const index = node - document.root;
  const file = baseUriOf(node);
  const place: Place = { file, line: lines[index], column: columns[index] };
  const inheritedBase = outer?.place.file === file ? outer.baseUri : file;
  const baseUri = resolvedBase(attributes.get(clarkName(XML_NAMESPACE, 'base'))?.value, inheritedBase);
  const origin: Origin = { place, baseUri, namespaces: scopeOf(node).bindings };
  const element: OutlineElement = { name: plainName(node), origin, attributes, children: [] };

  const space = attributes.get(clarkName(XML_NAMESPACE, 'space'))?.value;
  const preservesSpace = space === undefined ? inheritsSpace : space === 'preserve';
  let text = '';
  const endText = (): void => {
    if (text !== '' && (preservesSpace || isXsl(element, 'text') || !isBlank(text)))
      element.children.push(text);
    text = '';
  };
  for (let child = firstChild; child < nodes.end[node]; child = nodes.end[child]) {
    const kind = kindOf(child);
    if (kind === NodeKind.Text) text += ownText(child);
    else if (kind === NodeKind.Element || !joinsTexts) endText();
    if (kind === NodeKind.Element)
      element.children.push(outlineOf(document, child, preservesSpace, origin, joinsTexts));
  }
  endText();
  return element;
}
