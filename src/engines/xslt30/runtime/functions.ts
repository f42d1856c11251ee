// The table of XSLT's own functions (XSLT 3.0 §18.3, §18.4, §20, §24.1), and EXSLT's common module.

import { isNCName } from '../../../xdm/atomic/lexical.js';
import { stringOf } from '../../../xdm/atomize.js';
import { describeItem, fail, quoted } from '../../../xdm/errors.js';
import { anyUri, atomicTypes, type Item, type Sequence, TextValue } from '../../../xdm/items.js';
import { DocumentOutput } from '../../../xdm/output/output.js';
import { SequenceOutput } from '../../../xdm/output/sequence-output.js';
import { effectiveBaseUri } from '../../../xml/base-uri.js';
import { clarkName } from '../../../xml/names.js';
import { isChild, namespaceNodes } from '../../../xml/navigation.js';
import { inDocumentOrder } from '../../../xml/node-sets.js';
import { percentDecode } from '../../../xml/platform.js';
import { readProlog } from '../../../xml/prolog.js';
import {
  contentStart,
  type DocumentFacts,
  documentOf,
  kindOf,
  nameOf,
  NO_NODE,
  NodeKind,
  nodes,
} from '../../../xml/tree.js';
import { urlOf } from '../../../xpath31/dynamic-context.js';
import {
  type CallSite,
  computingAtomics,
  define,
  defineAt,
  indexFunctions,
  MAKES_NODES,
  PURE,
} from '../../../xpath31/functions/definition.js';
import { publicUri } from '../../shared/names.js';
import { defineTransform } from '../fn-transform/definition.js';
import type { AccumulatorNames } from './accumulators.js';
import { accumulatingCopy } from './construction.js';
import { enquiries, expandedName } from './enquiries.js';
import type { KeyIndexes } from './keys.js';
import type { Run } from './run.js';

const EXSLT_COMMON = 'http://exslt.org/common';

const runAt = (site: CallSite): Run => site.run as Run;

function nameIn(site: CallSite, text: string, w3cCode: string): string {
  const { uri, local } = expandedName(text, site, '', w3cCode);
  return clarkName(uri, local);
}

export const keyNamed = (site: CallSite, name: string): KeyIndexes =>
  runAt(site).key(nameIn(site, name, 'XTDE1260'));

export function accumulatorValue(site: CallSite, name: string, node: number, isAfter: boolean): Sequence {
  return runAt(site).accumulators.value(nameIn(site, name, 'XTDE3340'), node, isAfter);
}

export const optionalUri = (uri: string | undefined): TextValue | undefined =>
  uri ? anyUri(uri) : undefined;

/** The node that a URI reference names: a document, or by its fragment the element that has an ID. */
function nodeAt(reference: string, base: string | undefined, site: CallSite): number | undefined {
  const url =
    urlOf(reference.trim(), base || undefined) ??
    fail(base ? 'FODC0005' : 'XTDE1162', `${quoted(reference)} cannot be resolved to a URI.`);
  const [uri, fragment] = url.href.split('#');
  const id = fragment === undefined ? undefined : percentDecode(fragment);
  if (id !== undefined && !isNCName(id))
    fail('XTDE1160', `The fragment of ${quoted(reference)} is not an ID.`);
  const { root, facts } =
    site.run.document(uri) ?? fail('FODC0002', `The document ${quoted(reference)} does not exist.`);
  const offset = id === undefined ? 0 : facts.ids?.get(id);
  return offset === undefined ? undefined : root + offset;
}

function document(site: CallSite): (references: Sequence, baseNode?: number) => Sequence {
  return (references, baseNode) => {
    const found = references.map((item) => {
      if (typeof item !== 'number' && typeof item !== 'string' && !(item instanceof TextValue))
        fail('XPTY0004', `document() needs a URI, not ${describeItem(item)}.`);
      const holder = baseNode ?? (typeof item === 'number' ? item : undefined);
      return nodeAt(stringOf(item), holder === undefined ? site.baseUri : effectiveBaseUri(holder), site);
    });
    return inDocumentOrder(found.filter((node) => node !== undefined));
  };
}

/** For xsl:source-document. A tree of its own is needed only to have other accumulators than doc() gives it. */
export function readSource(site: CallSite, href: string, accumulators: AccumulatorNames): number {
  const node = nodeAt(href, site.baseUri, site) ?? fail('XTDE1160', `Nothing has the ID in ${quoted(href)}.`);
  const run = runAt(site);
  if (run.host.linked.accumulators.size === 0 || accumulators === '#all') return node;
  const { root } = documentOf(node);
  const out = new SequenceOutput(undefined);
  out.copy(root, true);
  const copy = out.finish()[0] as number;
  documentOf(copy).facts.isMade = false;
  run.accumulators.restrict(copy, accumulators);
  return copy + (node - root);
}

/** Whether the start of a document is sound, which is all that a streaming processor could tell. */
function isReadable(site: CallSite): (reference: string | undefined) => boolean {
  return (reference) => {
    const url = reference === undefined ? undefined : urlOf(reference, site.baseUri);
    const resource = url && site.run.resource(url.href.split('#')[0]);
    return resource !== undefined && readProlog(resource).rootElement !== undefined;
  };
}

function snapshot(item: Item, site: CallSite): Item {
  const { accumulators } = runAt(site);
  if (typeof item !== 'number' || nodes.parent[item] === NO_NODE)
    return accumulatingCopy(item, true, site.baseUri, accumulators);
  const ancestors: number[] = [];
  for (let node = nodes.parent[item]; node !== NO_NODE; node = nodes.parent[node]) ancestors.push(node);
  const out = new SequenceOutput(site.baseUri);
  for (const ancestor of ancestors.toReversed()) {
    out.startCopy(ancestor, true);
    for (let attribute = ancestor + 1; attribute < contentStart(ancestor); attribute++)
      out.copy(attribute, true);
  }
  if (isChild(item)) out.copy(item, true);
  for (const ancestor of ancestors) out.endCopy(ancestor);

  let parent = out.finish()[0] as number;
  for (let depth = 1; depth < ancestors.length; depth++) parent = contentStart(parent);
  if (isChild(item)) return accumulators.copied(contentStart(parent), item);
  accumulators.copied(parent, ancestors[0]);
  if (kindOf(item) === NodeKind.Attribute) return parent + (item - ancestors[0]);
  return namespaceNodes(parent).find((node) => nameOf(node) === nameOf(item))!;
}

function entitiesOf(node: number, w3cCode: string): DocumentFacts {
  const { root, facts } = documentOf(node);
  return kindOf(root) === NodeKind.Root
    ? facts
    : fail(w3cCode, 'Only a tree that has a document node can have unparsed entities.');
}

function nodeSet(value: Sequence): Sequence {
  if (value.every((item) => typeof item === 'number')) return value;
  const out = new DocumentOutput(undefined);
  out.items(value);
  return [contentStart(out.finish())].filter((text) => text < nodes.count);
}

function objectType(value: Sequence): string {
  if (value.every((item) => typeof item === 'number')) return 'node-set';
  const [item] = value;
  if (typeof item !== 'object') return typeof item;
  if (item instanceof TextValue) return 'string';
  return 'type' in item && item.type.derivesFrom(atomicTypes.numeric) ? 'number' : 'external';
}

const copying = { ...MAKES_NODES, contextDefault: 'item' } as const;

/** By `{uri}local#arity`. */
export const xsltFunctions = indexFunctions(
  computingAtomics(
    [
      ...enquiries,
      defineAt('fn:document(item()*[, node()]) as node()*', document, PURE),
      defineAt('fn:stream-available(xs:string?) as xs:boolean', isReadable),
      defineAt(
        'fn:copy-of(item()*) as item()*',
        (site) => (items: Sequence) =>
          items.map((item) => accumulatingCopy(item, true, site.baseUri, runAt(site).accumulators)),
        copying,
      ),
      defineAt(
        'fn:snapshot(item()*) as item()*',
        (site) => (items: Sequence) => items.map((item) => snapshot(item, site)),
        copying,
      ),
      define('fn:unparsed-entity-uri(xs:string, node()) as xs:anyURI', (name: string, node: number) =>
        anyUri(publicUri(entitiesOf(node, 'XTDE1370').unparsedEntities?.get(name) ?? '')),
      ),
      define(
        'fn:unparsed-entity-public-id(xs:string, node()) as xs:string',
        (name: string, node: number) => entitiesOf(node, 'XTDE1380').publicIds?.get(name) ?? '',
      ),
      defineTransform((options, site) => runAt(site).host.callTransform(options, site)),
      define(`Q{${EXSLT_COMMON}}node-set(item()*) as node()*`, nodeSet, MAKES_NODES),
      define(`Q{${EXSLT_COMMON}}object-type(item()*) as xs:string`, objectType),
    ].flat(),
  ),
);
