// One tree that is copied together from several, with what was known of their nodes.

import { posix } from 'node:path';
import { effectiveBaseUri } from '../../xml/base-uri.js';
import { TreeBuilder } from '../../xml/builder.js';
import { names, XML_NAMESPACE } from '../../xml/names.js';
import { ownText } from '../../xml/string-value.js';
import {
  baseUriOf,
  contentStart,
  type DocumentFacts,
  documentOf,
  kindOf,
  nameOf,
  NodeKind,
  nodes,
  scopeOf,
  type TreeDocument,
} from '../../xml/tree.js';

/** What a run of copied nodes takes from the place where it is put. */
export interface Setting {
  /** The URI that `baseUriOf` is to give for the nodes of the copied document's own entity. */
  entity: string;
  /** The node of the principal document whose line they get, unless they come from there themselves. */
  anchor?: number;
}

/** As a relative reference, if that is possible, so that no place on the disk or inner URI shows in a result. */
function referenceTo(uri: string, base: string): string {
  const [to, from] = [new URL(uri), new URL(base)];
  if (to.protocol !== from.protocol || to.host !== from.host || !to.pathname.startsWith('/')) return uri;
  const folderOf = ({ pathname }: URL): string => pathname.replace(/[^/]*$/, '');
  const way = posix.relative(folderOf(from), folderOf(to));
  const reference = (way && `${way}/`) + to.pathname.slice(folderOf(to).length) + to.search;
  return /^[^/]*:/.test(reference) ? `./${reference}` : reference;
}

export class MergedTree {
  /** The number of open elements. */
  depth = 0;
  private readonly builder: TreeBuilder;
  private readonly facts: DocumentFacts;
  private readonly ids = new Map<string, number>();
  private readonly ranges: NonNullable<DocumentFacts['entityRanges']> = [];
  private readonly idsByNode = new Map<TreeDocument, Map<number, string[]>>();

  constructor(private readonly principal: TreeDocument) {
    const { uri, idReferences, unparsedEntities, publicIds, elementOnlyNames, positions } = principal.facts;
    this.builder = new TreeBuilder(uri);
    this.facts = { uri, idReferences, unparsedEntities, publicIds, elementOnlyNames };
    if (positions !== undefined) this.facts.positions = { lines: [1], columns: [1] };
  }

  /**
   * XInclude §4.5.5, for an element that goes beneath a parent with this base URI. Like libxml2, it gives an xml:base
   * only to one from another folder, which keeps most documents valid; any other has its base URI from the setting.
   */
  static placed(element: number, parentBase: string, outer: Setting): { setting: Setting; xmlBase?: string } {
    const base = effectiveBaseUri(element);
    const xmlBase = URL.canParse(base) && URL.canParse(parentBase) ? referenceTo(base, parentBase) : base;
    if (xmlBase.includes('/')) return { setting: outer, xmlBase };
    return { setting: { ...outer, entity: effectiveBaseUri(nodes.parent[element]) } };
  }

  startElement(element: number, setting: Setting, xmlBase?: string): void {
    const { builder } = this;
    const document = documentOf(element);
    for (const id of this.idsOf(document).get(element) ?? [])
      if (!this.ids.has(id)) this.ids.set(id, builder.nodeCount);

    builder.startElement(nameOf(element), scopeOf(element));
    this.note(element, setting);
    for (let node = element + 1, end = contentStart(element); node < end; node++) {
      builder.attributeFrom(nameOf(node), node);
      this.note(node, setting);
    }
    if (xmlBase !== undefined) builder.attribute(names.intern('xml', 'base', XML_NAMESPACE), xmlBase);
    this.note(element, setting);
    this.depth++;
  }

  endElement(): void {
    this.builder.endElement();
    this.depth--;
  }

  /** A text, comment or instruction; with `text`, that stands in the node's place. */
  leaf(node: number, setting: Setting, text?: string): void {
    const { builder } = this;
    if (text !== undefined) builder.text(text);
    else if (kindOf(node) === NodeKind.Text) builder.textFrom(node);
    else if (kindOf(node) === NodeKind.Comment) builder.comment(ownText(node));
    else builder.instruction(nameOf(node).local, ownText(node));
    this.note(node, setting);
  }

  finish(): TreeDocument {
    const document = this.builder.finish(this.facts);
    this.facts.ids = this.ids;
    this.facts.entityRanges = this.ranges.filter(({ uri }) => uri !== this.facts.uri);
    return document;
  }

  entityOf(node: number, { entity }: Setting): string {
    const own = baseUriOf(node);
    return own === documentOf(node).facts.uri ? entity : own;
  }

  /** Gives the nodes that were added since the last call the entity and the position of `node`. */
  private note(node: number, setting: Setting): void {
    const end = this.builder.nodeCount;
    const { positions } = this.facts;
    // A position counts only in the principal entity, and an included node has that of its inclusion there.
    const uri =
      positions && setting.anchor !== undefined ? baseUriOf(setting.anchor) : this.entityOf(node, setting);
    const last = this.ranges.at(-1);
    if (last?.uri === uri) last.end = end;
    else this.ranges.push({ start: last?.end ?? 1, end, uri });

    if (positions === undefined) return;
    const { lines, columns } = this.principal.facts.positions!;
    const index = (setting.anchor ?? node) - this.principal.root;
    while (positions.lines.length < end) {
      positions.lines.push(lines[index]);
      positions.columns.push(columns[index]);
    }
  }

  /** The first look at a document also takes over its unparsed entities (§4.5.1). */
  private idsOf(document: TreeDocument): Map<number, string[]> {
    let byNode = this.idsByNode.get(document);
    if (byNode !== undefined) return byNode;

    byNode = new Map();
    this.idsByNode.set(document, byNode);
    const { root, facts } = document;
    for (const [id, index] of facts.ids ?? [])
      byNode.set(root + index, [...(byNode.get(root + index) ?? []), id]);
    for (const key of ['unparsedEntities', 'publicIds'] as const) {
      if (facts[key] !== undefined) this.facts[key] = new Map([...facts[key], ...(this.facts[key] ?? [])]);
    }
    return byNode;
  }
}
