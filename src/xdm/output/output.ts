// What generated instructions write to: the construction of complex content (XSLT 3.0 §5.7.1) and its namespace
// fixup (§5.7.3). The receiver behind it is given only what is well-formed.

import { normalizeSpace } from '../../runtime/strings.js';
import { TreeBuilder } from '../../xml/builder.js';
import { names, type NamespaceScope, type QName } from '../../xml/names.js';
import { elementScope } from '../../xml/serialize/namespace-fixup.js';
import type { Literal } from '../../xml/serialize/packed.js';
import { copyLeaf, type Receiver } from '../../xml/serialize/receiver.js';
import { hasText, stringValue } from '../../xml/string-value.js';
import { contentStart, KIND_MASK, kindOf, nameOf, NodeKind, nodes, scopeOf } from '../../xml/tree.js';
import { describeItem, fail } from '../errors.js';
import { FunctionItem, type Item, type Sequence } from '../items.js';
import type { Stored, Sweeper } from '../sweeping.js';
import { copiedScope, passedThrough, StartTag } from './start-tag.js';

/** Values of `tagDepth`: no start tag is open, or nothing at all has been written. */
const CLOSED = -1;
const UNTOUCHED = -2;

export class Output extends StartTag implements Receiver {
  /** Counts open elements and document nodes. */
  protected depth = 1;
  /** The depth at which attributes may still come. */
  private tagDepth = UNTOUCHED;
  private followsAtomic = false;
  /** By depth, the namespaces that children inherit. */
  private readonly inherited: NamespaceScope[] = [names.emptyScope, names.emptyScope];
  /** The depths of the document nodes that are open inside the content. */
  private documentDepths: number[] | undefined = undefined;

  get isEmpty(): boolean {
    return this.tagDepth === UNTOUCHED;
  }

  /** `own` holds the element's namespace nodes. `passesOn` is its inherit-namespaces. */
  startElement(name: QName, own: NamespaceScope, passesOn = true): void {
    const outer = this.inherited[this.depth];
    const scope = elementScope(outer.id === 0 ? own : outer, name, own);
    this.openElement(name, own, scope, passesOn);
  }

  namespace(prefix: string, uri: string): void {
    if (this.tagDepth !== this.depth) this.misplaced(`The namespace node for "${prefix}"`);
    this.followsAtomic = false;
    this.addNamespace(prefix, uri);
  }

  attribute(name: QName, value: string): void {
    const bound = this.admitted(name);
    this.receiver.attribute(bound, bound === names.xmlId ? normalizeSpace(value) : value);
  }

  attributeFrom(name: QName, node: number): void {
    if (name === names.xmlId) this.attribute(name, stringValue(node));
    else this.receiver.attributeFrom(this.admitted(name), node);
  }

  literalAttribute(name: QName, literal: Literal): void {
    if (name === names.xmlId) this.attribute(name, literal.value);
    else this.receiver.literalAttribute(this.admitted(name), literal);
  }

  endElement(): void {
    this.beforeContent();
    this.depth--;
    this.receiver.endElement();
  }

  text(value: string): void {
    this.followsAtomic = false;
    if (value === '') return;
    this.tagDepth = CLOSED;
    this.receiver.text(value);
  }

  textFrom(node: number): void {
    this.followsAtomic = false;
    if (!hasText(node)) return;
    this.tagDepth = CLOSED;
    this.receiver.textFrom(node);
  }

  literalText(literal: Literal): void {
    this.beforeContent();
    this.receiver.literalText(literal);
  }

  rawText(value: string): void {
    this.followsAtomic = false;
    if (value === '') return;
    this.tagDepth = CLOSED;
    this.receiver.rawText(value);
  }

  comment(value: string): void {
    this.beforeContent();
    this.receiver.comment(value);
  }

  instruction(target: string, value: string): void {
    this.beforeContent();
    this.receiver.instruction(target, value);
  }

  startDocument(): void {
    this.followsAtomic = false;
    this.inherited[this.depth + 1] = this.inherited[this.depth];
    this.depth++;
    this.documentDepths ??= [];
    this.documentDepths.push(this.depth);
  }

  endDocument(): void {
    this.followsAtomic = false;
    this.documentDepths!.pop();
    this.depth--;
  }

  /** Adjacent atomic values are spaced, nodes are copied and arrays are flattened. */
  item(item: Item): void {
    if (typeof item === 'number') return this.copy(item, true);
    if (item instanceof FunctionItem) return this.functionItem(item);
    const value = typeof item === 'string' ? item : String(item);
    this.text(this.followsAtomic ? ` ${value}` : value);
    this.followsAtomic = true;
  }

  items(sequence: Sequence): void {
    for (let index = 0; index < sequence.length; index++) this.item(sequence[index]);
  }

  /** Raises now the error that writing the sequence would, for an attribute or namespace node out of place. */
  checkPlaces(sequence: Sequence): void {
    let isOpen = this.tagDepth === this.depth;
    for (const item of this.depth === 0 ? [] : sequence) {
      const kind = typeof item === 'number' ? kindOf(item) : undefined;
      if (kind === NodeKind.Attribute || kind === NodeKind.Namespace) {
        if (!isOpen) this.misplaced(`The node "${nameOf(item as number).lexical}"`);
      } else if (kind !== NodeKind.Text || hasText(item as number)) isOpen &&= item === '';
    }
  }

  /** A node as xsl:sequence gives it: the same node where the output is a sequence, and a copy elsewhere. */
  node(node: number): void {
    this.copy(node, true);
  }

  /** xsl:copy-of. */
  copy(node: number, copiesNamespaces: boolean): void {
    const kind = kindOf(node);
    if (kind > NodeKind.Element) return copyLeaf(this, node);
    this.startCopy(node, copiesNamespaces);
    this.copyInside(node, copiesNamespaces);
    this.endCopy(node);
  }

  /** Opens the xsl:copy of a document or element node; `endCopy` closes it. */
  startCopy(node: number, copiesNamespaces: boolean, passesOn = true): void {
    if (kindOf(node) === NodeKind.Root) this.startDocument();
    else
      this.startElement(
        nameOf(node),
        copiesNamespaces ? scopeOf(node).boundOnly : names.emptyScope,
        passesOn,
      );
  }

  endCopy(node: number): void {
    if (kindOf(node) === NodeKind.Root) this.endDocument();
    else this.endElement();
  }

  /** Sets the base URI of the nodes that are made next, if they are to have no parent. */
  rebase(baseUri: string | undefined): void {
    void baseUri;
  }

  /** Frees the trees made since `nodes.count` was `mark`, unless this output refers to them. */
  release(mark: number): void {
    nodes.release(mark);
  }

  /** Like `release`, but it also spares the trees of some values, which it gives back (see sweeping.ts). */
  sweep(mark: number, values: Stored[], sweeper: Sweeper): Stored[] {
    return sweeper.sweep(mark, values);
  }

  protected override rescope(scope: NamespaceScope): void {
    if (this.passesOn) this.inherited[this.depth] = scope;
  }

  /** `what` is an attribute or namespace node that no start tag is open for. */
  protected misplaced(what: string): never {
    const isInDocument = this.documentDepths?.at(-1) === this.depth || this.isAtTop();
    if (isInDocument) return fail('XTDE0420', `${what} cannot be added to a document node.`);
    return fail('XTDE0410', `${what} comes after the content of its element.`);
  }

  protected isAtTop(): boolean {
    return this.depth === 1;
  }

  protected functionItem(item: FunctionItem): void {
    const members = item.members ?? fail('XTDE0450', `A node cannot hold ${describeItem(item)}.`);
    for (const member of members) this.items(member);
  }

  private beforeContent(): void {
    this.followsAtomic = false;
    this.tagDepth = CLOSED;
  }

  private openElement(name: QName, own: NamespaceScope, scope: NamespaceScope, passesOn: boolean): void {
    this.followsAtomic = false;
    this.inherited[this.depth + 1] = passesOn ? scope : passedThrough(this.inherited[this.depth], scope);
    this.tagDepth = ++this.depth;
    this.openTag(name, own, scope, passesOn);
  }

  private admitted(name: QName): QName {
    if (this.tagDepth !== this.depth) this.misplaced(`The attribute "${name.lexical}"`);
    this.followsAtomic = false;
    return name.uri === '' ? name : this.boundAttribute(name);
  }

  /** Copies the attributes and descendants of a node whose copy is open. */
  private copyInside(top: number, copiesNamespaces: boolean): void {
    const { type, name, scope, parent, end } = nodes;
    const { inherited } = this;
    let open = top;
    // Without its namespace nodes, an element needs declarations for the names of its attributes.
    let node = copiesNamespaces ? contentStart(top) : top + 1;
    for (let attribute = top + 1; attribute < node; attribute++) copyLeaf(this, attribute);
    for (const stop = end[top]; node < stop; node++) {
      for (; parent[node] !== open; open = parent[open]) this.endElement();
      const kind = type[node] & KIND_MASK;
      if (kind === NodeKind.Text) {
        this.tagDepth = CLOSED;
        this.receiver.textFrom(node);
      } else if (kind === NodeKind.Element) {
        const outer = inherited[this.depth];
        const own = copiesNamespaces ? names.scopes[scope[node]] : names.emptyScope;
        const left = copiesNamespaces && type[open] !== NodeKind.Root ? scopeOf(open) : names.emptyScope;
        const element = names.byId[name[node]];
        this.openElement(element, own, copiedScope(outer, element, own, left), true);
        open = node;
      } else if (kind === NodeKind.Attribute && copiesNamespaces) {
        this.receiver.attributeFrom(names.byId[name[node]], node);
      } else copyLeaf(this, node);
    }
    for (; open !== top; open = parent[open]) this.endElement();
  }
}

/** Builds a document node, as a variable without `as` does. */
export class DocumentOutput extends Output {
  private readonly builder: TreeBuilder;

  constructor(private readonly baseUri: string | undefined) {
    const builder = new TreeBuilder(baseUri ?? '');
    super(builder);
    this.builder = builder;
  }

  finish(): number {
    return this.builder.finish({ uri: this.baseUri ?? '', isMade: true }).root;
  }
}
