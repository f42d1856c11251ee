// Accessors and functions on nodes (Functions and Operators 3.1, §2, §13 and §14.5).

import { words } from '../../runtime/strings.js';
import { isNCName } from '../../xdm/atomic/lexical.js';
import { fail } from '../../xdm/errors.js';
import { anyUri, QNameValue, type Sequence, type TextValue } from '../../xdm/items.js';
import { effectiveBaseUri } from '../../xml/base-uri.js';
import { FN_NAMESPACE } from '../../xml/names.js';
import { hasLanguage, namespaceNodes, previousSibling, rootOf } from '../../xml/navigation.js';
import { inDocumentOrder } from '../../xml/node-sets.js';
import { ownText } from '../../xml/string-value.js';
import {
  contentStart,
  documentOf,
  kindOf,
  nameOf,
  NO_NODE,
  NodeKind,
  nodes,
  type TreeDocument,
  treeMember,
} from '../../xml/tree.js';
import { Effects } from '../effects.js';
import { resolveUri } from '../uris.js';
import { define, type FunctionDefinition, PURE } from './definition.js';

/** A function of an optional node, which is by default the context item. */
function defineAccessor(
  name: string,
  result: string,
  access: (node: number) => unknown,
  ofNothing?: unknown,
): FunctionDefinition[] {
  const call = (node: number | undefined): unknown => (node === undefined ? ofNothing : access(node));
  return define(`fn:${name}(node()?) as ${result}`, call, { ...PURE, contextDefault: 'item' });
}

const optionalUri = (uri: string): TextValue | undefined => (uri === '' ? undefined : anyUri(uri));

function nodeName(node: number): QNameValue | undefined {
  const { prefix, local, uri } = nameOf(node);
  return local === '' ? undefined : new QNameValue(prefix, local, uri);
}

function baseUri(node: number): TextValue | undefined {
  const kind = kindOf(node);
  const inherits = kind === NodeKind.Attribute || kind === NodeKind.Text || kind === NodeKind.Comment;
  if (kind === NodeKind.Namespace || (inherits && nodes.parent[node] === NO_NODE)) return undefined;
  return optionalUri(effectiveBaseUri(node, resolveUri));
}

function documentUri(node: number): TextValue | undefined {
  const { uri, isMade } = documentOf(node).facts;
  return kindOf(node) === NodeKind.Root && !isMade ? optionalUri(uri) : undefined;
}

function generateId(node: number | undefined): string {
  if (node === undefined) return '';
  const member = treeMember(node);
  const { serial, root } = documentOf(node);
  const id = `d${serial}e${member - root}`;
  return member === node ? id : `${id}n${namespaceNodes(member).indexOf(node)}`;
}

function positionAmongLike(node: number): number {
  let position = 1;
  for (let other = previousSibling(node); other !== NO_NODE; other = previousSibling(other)) {
    if (nodes.type[other] === nodes.type[node]) position++;
  }
  return position;
}

function stepTo(node: number): string {
  const { local, uri } = nameOf(node);
  switch (kindOf(node)) {
    case NodeKind.Attribute:
      return uri === '' ? `@${local}` : `@Q{${uri}}${local}`;
    case NodeKind.Namespace:
      return `namespace::${local || `*[Q{${FN_NAMESPACE}}local-name()=""]`}`;
    case NodeKind.Element:
      return `Q{${uri}}${local}[${positionAmongLike(node)}]`;
    case NodeKind.Instruction:
      return `processing-instruction(${local})[${positionAmongLike(node)}]`;
    default:
      return `${kindOf(node) === NodeKind.Text ? 'text' : 'comment'}()[${positionAmongLike(node)}]`;
  }
}

function path(node: number): string {
  let steps = '';
  for (; nodes.parent[node] !== NO_NODE; node = nodes.parent[node]) steps = `/${stepTo(node)}${steps}`;
  return kindOf(node) === NodeKind.Root ? steps || '/' : `Q{${FN_NAMESPACE}}root()${steps}`;
}

function isAncestor(outer: number, inner: number): boolean {
  const member = treeMember(inner);
  return outer !== inner && outer <= member && member < nodes.end[outer];
}

/** In document order, a node's descendants come straight after it. */
function innermost(list: Sequence): Sequence {
  const sorted = inDocumentOrder(list.slice() as number[]);
  return sorted.filter((node, index) => index === sorted.length - 1 || !isAncestor(node, sorted[index + 1]));
}

function outermost(list: Sequence): Sequence {
  const kept: number[] = [];
  for (const node of inDocumentOrder(list.slice() as number[])) {
    if (kept.length === 0 || !isAncestor(kept[kept.length - 1], node)) kept.push(node);
  }
  return kept;
}

function documentAround(node: number): TreeDocument {
  const document = documentOf(node);
  if (kindOf(document.root) !== NodeKind.Root)
    fail('FODC0001', 'Ids can be looked up only in a tree that has a document node.');
  return document;
}

function elementsWithIds(references: Sequence, node: number): Sequence {
  const { root, facts } = documentAround(node);
  const found = new Set<number>();
  for (const reference of references as string[]) {
    for (const id of words(reference)) {
      const index = facts.ids?.get(id);
      if (index !== undefined && isNCName(id)) found.add(root + index);
    }
  }
  return inDocumentOrder([...found]);
}

function referencesTo(ids: Sequence, context: number): Sequence {
  const { root, facts } = documentAround(context);
  const wanted = new Set((ids as string[]).filter(isNCName));
  const found: number[] = [];
  for (let node = root; facts.idReferences !== undefined && node < nodes.end[root]; node++) {
    if (kindOf(node) !== NodeKind.Attribute) continue;
    const isDeclared = facts.idReferences
      .get(nameOf(nodes.parent[node]).lexical)
      ?.includes(nameOf(node).lexical);
    if (isDeclared && words(ownText(node)).some((id) => wanted.has(id))) found.push(node);
  }
  return found;
}

export const nodeFunctions = [
  defineAccessor('node-name', 'xs:QName?', nodeName),
  defineAccessor('nilled', 'xs:boolean?', (node) => (kindOf(node) === NodeKind.Element ? false : undefined)),
  defineAccessor('base-uri', 'xs:anyURI?', baseUri),
  defineAccessor('document-uri', 'xs:anyURI?', documentUri),
  defineAccessor('name', 'xs:string', (node) => nameOf(node).lexical, ''),
  defineAccessor('local-name', 'xs:string', (node) => nameOf(node).local, ''),
  defineAccessor('namespace-uri', 'xs:anyURI', (node) => anyUri(nameOf(node).uri), anyUri('')),
  defineAccessor('root', 'node()?', rootOf),
  defineAccessor('path', 'xs:string?', path),
  defineAccessor('has-children', 'xs:boolean', (node) => contentStart(node) < nodes.end[node], false),
  define('fn:generate-id(node()?) as xs:string', generateId, {
    contextDefault: 'item',
    effects: Effects.ShowsIdentity,
  }),
  define(
    'fn:lang(xs:string?, node()) as xs:boolean',
    (language: string | undefined, node: number) => hasLanguage(node, language ?? ''),
    { contextDefault: 'item' },
  ),
  define('fn:innermost(node()*) as node()*', innermost, PURE),
  define('fn:outermost(node()*) as node()*', outermost, PURE),
  define('fn:id(xs:string*, node()) as element()*', elementsWithIds, { ...PURE, contextDefault: 'item' }),
  define('fn:element-with-id(xs:string*, node()) as element()*', elementsWithIds, {
    ...PURE,
    contextDefault: 'item',
  }),
  define('fn:idref(xs:string*, node()) as node()*', referencesTo, { ...PURE, contextDefault: 'item' }),
];
