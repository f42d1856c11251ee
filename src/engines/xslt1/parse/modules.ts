// Reads one stylesheet module into a small tree of its own, stripped as XSLT 1.0 §3.4 says.

import type { Place } from '../../../errors.js';
import { clarkName, XML_NAMESPACE, XSLT_NAMESPACE } from '../../../xml/names.js';
import { parseXml } from '../../../xml/parse.js';
import { percentDecode } from '../../../xml/platform.js';
import { ownText } from '../../../xml/string-value.js';
import {
  baseUriOf,
  contentStart,
  kindOf,
  nameOf,
  NodeKind,
  nodes,
  scopeOf,
  type TreeDocument,
  withTrees,
} from '../../../xml/tree.js';
import type { CompileContext } from '../../engine.js';
import { resolvedBase } from '../runtime/documents.js';
import type { Diagnostics } from './diagnostics.js';
import type { Name, Origin } from './model.js';

export interface StyleAttribute {
  name: Name;
  value: string;
}

export interface StyleElement {
  name: Name;
  origin: Origin;
  /** By `{uri}local`. */
  attributes: Map<string, StyleAttribute>;
  children: StyleNode[];
}

export type StyleNode = StyleElement | string;

export function isXsl(
  node: StyleNode,
  local?: string,
): node is StyleElement & { name: { uri: typeof XSLT_NAMESPACE } } {
  return (
    typeof node !== 'string' &&
    node.name.uri === XSLT_NAMESPACE &&
    (local ?? node.name.local) === node.name.local
  );
}

export function isBlank(node: StyleNode): boolean {
  return typeof node === 'string' && !/[^ \t\r\n]/.test(node);
}

export function lexicalName({ prefix, local }: Name): string {
  return prefix === '' ? local : `${prefix}:${local}`;
}

/** The module's top element; with a fragment in `uri`, the element of that id. Nothing if there is none. */
export function readModule(
  uri: string,
  context: CompileContext,
  diagnostics: Diagnostics,
): StyleElement | undefined {
  const hash = uri.indexOf('#');
  const resource = context.resolver.read(hash < 0 ? uri : uri.slice(0, hash), 'module');
  if (resource === undefined) return undefined;
  return withTrees(() => {
    const document = parseXml(resource, {
      limits: context.limits,
      positions: true,
      browserRules: context.browserRules,
      readEntity: (entity) => context.resolver.read(entity, 'entity'),
      onWarning: (warning) => diagnostics.warnings.push(warning),
    });
    const top = findTop(document, hash < 0 ? '' : uri.slice(hash + 1));
    return top === undefined ? undefined : convert(document, top, false, undefined);
  });
}

function findTop({ root, facts }: TreeDocument, fragment: string): number | undefined {
  const id = percentDecode(fragment);
  const declared = facts.ids?.get(id);
  if (declared !== undefined) return root + declared;
  for (let node = root + 1; node < nodes.end[root]; node++) {
    if (id === '' && kindOf(node) === NodeKind.Element) return node;
    // Browsers find the stylesheet even where no DTD makes `id` an ID.
    const isId = kindOf(node) === NodeKind.Attribute && nameOf(node).lexical === 'id' && ownText(node) === id;
    if (isId && nameOf(nodes.parent[node]).uri === XSLT_NAMESPACE) return nodes.parent[node];
  }
  return undefined;
}

function plainName(node: number): Name {
  const { prefix, local, uri } = nameOf(node);
  return { prefix, local, uri };
}

function convert(
  document: TreeDocument,
  node: number,
  inheritsSpace: boolean,
  outer: Origin | undefined,
): StyleElement {
  const attributes = new Map<string, StyleAttribute>();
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
  const element: StyleElement = { name: plainName(node), origin, attributes, children: [] };

  const space = attributes.get(clarkName(XML_NAMESPACE, 'space'))?.value;
  const preservesSpace = space === undefined ? inheritsSpace : space === 'preserve';
  for (let child = firstChild; child < nodes.end[node]; child = nodes.end[child]) {
    if (kindOf(child) === NodeKind.Element)
      element.children.push(convert(document, child, preservesSpace, origin));
    if (kindOf(child) !== NodeKind.Text) continue;
    // As in libxslt, the texts on either side of a comment are judged apart.
    const text = ownText(child);
    if (preservesSpace || isXsl(element, 'text') || !isBlank(text)) element.children.push(text);
  }
  return element;
}
