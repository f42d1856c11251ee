// XInclude 1.0. A document that has inclusions is copied, with each one replaced by what it names.

import { ApplyXsltError, type ErrorCode, isFailedRead } from '../../errors.js';
import { effectiveBaseUri } from '../../xml/base-uri.js';
import { childElements } from '../../xml/children.js';
import { decodeText } from '../../xml/decode.js';
import { defaultXmlLimits, type Resource, type XmlLimits } from '../../xml/input.js';
import { XSLT_NAMESPACE } from '../../xml/names.js';
import { attributeOf, childrenOf, typeNamed } from '../../xml/navigation.js';
import { percentDecode } from '../../xml/platform.js';
import { NOT_XML_CHARACTER } from '../../xml/reader/characters.js';
import { ownText } from '../../xml/string-value.js';
import {
  baseUriOf,
  contentStart,
  documentOf,
  kindOf,
  nameOf,
  NO_NODE,
  NodeKind,
  nodes,
  type TreeDocument,
} from '../../xml/tree.js';
import { MergedTree, type Setting } from './merged-tree.js';
import { pointedAt } from './xpointer.js';

/** libxml2 also takes the namespace of the 2003 draft. */
const NAMESPACES = ['http://www.w3.org/2001/XInclude', 'http://www.w3.org/2003/XInclude'];

/** Inclusions within inclusions, as in libxml2. */
const MAX_NESTING = 40;

/** What a node counts for against the limit on expansion, besides its text. */
const NODE_BYTES = 8;

export interface Includer<Read extends Resource> {
  read(uri: string, purpose: 'text'): Read | undefined;
  parse(resource: Read, wantsPositions: boolean): TreeDocument;
  limits?: XmlLimits;
}

/** Where nodes are being put. */
interface Target {
  tree: MergedTree;
  /** The document whose inclusions are being replaced. */
  document: TreeDocument;
  setting: Setting;
  /** The base URI of the element that is open in the tree. */
  parentBase: string;
}

const weightOf = (node: number): number =>
  NODE_BYTES * (nodes.end[node] - node) + nodes.offset[nodes.end[node]] - nodes.offset[node];

function isXInclude(node: number, local: string): boolean {
  return (
    kindOf(node) === NodeKind.Element && nameOf(node).local === local && NAMESPACES.includes(nameOf(node).uri)
  );
}

function attribute(element: number, local: string): string | undefined {
  const node = attributeOf(element, typeNamed(NodeKind.Attribute, '', local));
  return node === NO_NODE ? undefined : ownText(node);
}

/** Parses a resource. A stylesheet that reads itself is left as it is, since its inclusions are for its result. */
export function parseWithInclusions<Read extends Resource>(
  resource: Read,
  includer: Includer<Read>,
  wantsPositions = false,
): TreeDocument {
  const document = includer.parse(resource, wantsPositions);
  if (childElements(document.root).some((top) => nameOf(top).uri === XSLT_NAMESPACE)) return document;
  return new Inclusions(includer).expanded(document, resource);
}

class Inclusions<Read extends Resource> {
  private readonly limits: XmlLimits;
  /** By URI: with its inclusions replaced, or nothing if it is missing. */
  private readonly documents = new Map<string, TreeDocument | undefined>();
  private readonly resources = new Map<TreeDocument, Read>();
  /** The xi:include elements that are being replaced, innermost last. */
  private readonly active: number[] = [];
  /** What has been included once. Each further time counts against the limit. */
  private readonly seen = new Set<number | string>();
  private repeatedBytes = 0;

  constructor(private readonly includer: Includer<Read>) {
    this.limits = includer.limits ?? defaultXmlLimits;
  }

  expanded(document: TreeDocument, resource: Read): TreeDocument {
    const { root, facts } = document;
    const types = nodes.type.subarray(root, nodes.end[root]);
    if (!NAMESPACES.some((uri) => types.includes(typeNamed(NodeKind.Element, uri, 'include'))))
      return document;

    this.resources.set(document, resource);
    const tree = new MergedTree(document);
    this.place(root, { tree, document, setting: { entity: facts.uri }, parentBase: facts.uri });
    const merged = tree.finish();

    let hasText = false;
    const topElements = childElements(merged.root, () => {
      hasText = true;
    });
    if (topElements.length !== 1 || hasText)
      this.fail(childElements(root)[0], 'The inclusion must leave the document with one root element.');
    return merged;
  }

  /** Copies a node to the top of an inclusion. A root or an xi:fallback stands for its children. */
  private place(node: number, target: Target): void {
    if (kindOf(node) === NodeKind.Root || isXInclude(node, 'fallback'))
      for (const child of childrenOf(node)) this.place(child, target);
    else if (isXInclude(node, 'include')) this.include(node, target);
    else if (kindOf(node) !== NodeKind.Element) target.tree.leaf(node, target.setting);
    else if (this.active.length === 0) this.copy(node, target);
    else {
      const { setting, xmlBase } = MergedTree.placed(node, target.parentBase, target.setting);
      this.copy(node, { ...target, setting }, xmlBase);
    }
  }

  private copy(top: number, target: Target, xmlBase?: string): void {
    const { tree, setting } = target;
    const bottom = nodes.parent[top];
    let open = bottom;
    for (let node = top; node < nodes.end[top];) {
      for (; nodes.parent[node] !== open; open = nodes.parent[open]) tree.endElement();
      if (isXInclude(node, 'include')) {
        const entity = tree.entityOf(open, setting);
        this.include(node, {
          ...target,
          setting: { ...setting, entity },
          parentBase: effectiveBaseUri(open),
        });
        node = nodes.end[node];
      } else if (kindOf(node) === NodeKind.Element) {
        if (tree.depth >= this.limits.maxDepth)
          this.tooLarge(
            `The inclusions nest elements more than ${this.limits.maxDepth} deep (limits.depth).`,
            top,
          );
        tree.startElement(node, setting, node === top ? xmlBase : undefined);
        open = node;
        node = contentStart(node);
      } else {
        tree.leaf(node, setting);
        node++;
      }
    }
    for (; open !== bottom; open = nodes.parent[open]) tree.endElement();
  }

  private include(element: number, outer: Target): void {
    const children = childElements(element).filter((child) => NAMESPACES.includes(nameOf(child).uri));
    const [fallback] = children;
    if (children.length > 1 || (fallback !== undefined && !isXInclude(fallback, 'fallback')))
      this.fail(element, 'Of the XInclude elements, an inclusion may hold only one xi:fallback.');
    if (this.active.includes(element)) this.fail(element, 'The inclusion includes itself.');
    this.active.push(element);
    if (this.active.length > MAX_NESTING)
      this.tooLarge(`The inclusions nest more than ${MAX_NESTING} deep.`, element);

    const target = { ...outer, setting: { ...outer.setting, anchor: outer.setting.anchor ?? element } };
    let whyMissing: string | undefined;
    try {
      whyMissing = this.acquire(element, target);
    } catch (error) {
      // §4.4: the fallback covers a failed read of this inclusion, but not that of an inclusion nested in it.
      const isOwn = error instanceof ApplyXsltError && isFailedRead(error) && this.active.at(-1) === element;
      if (!isOwn || fallback === undefined) throw error;
      whyMissing = error.message;
    }
    if (whyMissing !== undefined) this.place(fallback ?? this.fail(element, whyMissing), target);
    this.active.pop();
  }

  /** Includes what the element names, or says why there is nothing. */
  private acquire(element: number, target: Target): string | undefined {
    // The recommendation forbids a fragment, but libxml2 takes it for the pointer, as the drafts did.
    const [href, fragment] = (attribute(element, 'href') ?? '').split(/#(.*)/s);
    const parse = attribute(element, 'parse') ?? 'xml';
    const pointer = attribute(element, 'xpointer') ?? (fragment ? percentDecode(fragment) : undefined);
    if (parse !== 'xml' && parse !== 'text')
      this.fail(element, `parse must be "xml" or "text", not "${parse}".`);
    if (parse === 'text' && pointer !== undefined)
      this.fail(element, 'An inclusion of text cannot have an xpointer.');

    const base = href === '' ? target.document.facts.uri : effectiveBaseUri(element);
    if (!URL.canParse(href, base)) this.fail(element, `"${href}" is not a URI.`);
    const uri = new URL(href, base).href;
    const missing = `The included file ${uri} does not exist.`;
    if (parse === 'text') return this.includeText(element, uri, target) ? undefined : missing;

    const isOwn = uri === target.document.facts.uri;
    const document = isOwn ? target.document : this.documentAt(uri, element);
    if (document === undefined) return missing;
    const found = pointer === undefined ? [document.root] : pointedAt(document, pointer);
    if (found === undefined) this.fail(element, `"${pointer}" is not an XPointer.`);
    if (found.length === 0) return `The xpointer "${pointer}" finds nothing in ${uri}.`;
    for (const node of found) {
      if (kindOf(node) === NodeKind.Attribute || kindOf(node) === NodeKind.Namespace)
        this.fail(element, `The xpointer "${pointer}" finds an attribute, which cannot be included.`);
      this.charge(node, weightOf(node), element);
      this.place(node, target);
    }
    return undefined;
  }

  private includeText(element: number, uri: string, { tree, setting }: Target): boolean {
    const resource = this.includer.read(uri, 'text');
    if (resource === undefined) return false;
    this.charge(uri, resource.bytes.length, element);
    const text = decodeText({ ...resource, charset: attribute(element, 'encoding') ?? resource.charset });
    if (NOT_XML_CHARACTER.test(text)) this.fail(element, `${uri} has a character that XML does not allow.`);
    tree.leaf(element, setting, text);
    return true;
  }

  private documentAt(uri: string, element: number): TreeDocument | undefined {
    if (this.documents.has(uri)) return this.documents.get(uri);
    const resource = this.includer.read(uri, 'text');
    if (this.active.some((outer) => documentOf(outer).facts.uri === resource?.uri))
      this.fail(element, `${uri} includes itself.`);
    const document = resource && this.expanded(this.includer.parse(resource, false), resource);
    this.documents.set(uri, document);
    return document;
  }

  /** Like entities, a few small files that each include the next several times could fill the memory. */
  private charge(key: number | string, bytes: number, element: number): void {
    if (this.seen.has(key)) this.repeatedBytes += bytes;
    this.seen.add(key);
    const limit = this.limits.maxEntityExpansion;
    if (this.repeatedBytes > limit)
      this.tooLarge(`Repeated inclusions add more than ${limit} bytes (limits.entityExpansion).`, element);
  }

  private tooLarge(message: string, node: number): never {
    return this.fail(this.active.at(-1) ?? node, message, 'document-too-large');
  }

  /** Only a failure pays for positions. */
  private fail(element: number, message: string, code: ErrorCode = 'document-malformed'): never {
    const document = documentOf(element);
    const resource = this.resources.get(document);
    const positions = resource && this.includer.parse(resource, true).facts.positions;
    const index = element - document.root;
    const place = {
      file: baseUriOf(element),
      line: positions?.lines[index],
      column: positions?.columns[index],
    };
    throw new ApplyXsltError(code, message, place);
  }
}
