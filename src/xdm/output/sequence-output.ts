import { normalizeSpace } from '../../runtime/strings.js';
import { effectiveBaseUri, hasXmlBase } from '../../xml/base-uri.js';
import { parentlessNode, TreeBuilder } from '../../xml/builder.js';
import { names, type NamespaceScope, type QName } from '../../xml/names.js';
import type { Literal } from '../../xml/serialize/packed.js';
import { ownText, stringValue } from '../../xml/string-value.js';
import { type DocumentFacts, documentOf, kindOf, nameOf, NodeKind, nodes } from '../../xml/tree.js';
import { atomize } from '../atomize.js';
import { FunctionItem, type Item, type Sequence, untyped } from '../items.js';
import { sharedSweeper, type Stored, type Sweeper } from '../sweeping.js';
import { Output } from './output.js';

/** Stands behind a SequenceOutput while no node is open. */
const NO_TREE = undefined as unknown as TreeBuilder;

/** Gathers a sequence. Constructors at its top make nodes without parents, and other items are kept as they are. */
export class SequenceOutput extends Output {
  private readonly sequence: Item[] = [];
  private builder = NO_TREE;
  /** For the next tree, if it is a copy. */
  private facts: DocumentFacts | undefined = undefined;
  /** No item refers to a node from this one on. */
  private referencedBelow = 0;
  /** Each time that `referencedBelow` rose: the index of the item that raised it, and then its value before. */
  private readonly rises: number[] = [];

  constructor(private baseUri: string | undefined) {
    super(NO_TREE);
    this.depth = 0;
  }

  override get isEmpty(): boolean {
    return this.depth === 0 && this.sequence.length === 0;
  }

  override startElement(name: QName, own: NamespaceScope, passesOn = true): void {
    if (this.depth === 0) this.startTree(NodeKind.Element);
    super.startElement(name, own, passesOn);
  }

  override endElement(): void {
    super.endElement();
    if (this.depth === 0) this.finishTree();
  }

  override startDocument(): void {
    if (this.depth === 0) this.startTree(NodeKind.Root);
    super.startDocument();
  }

  override endDocument(): void {
    super.endDocument();
    if (this.depth === 0) this.finishTree();
  }

  override namespace(prefix: string, uri: string): void {
    if (this.depth > 0) super.namespace(prefix, uri);
    else this.node(parentlessNode(NodeKind.Namespace, names.intern('', prefix, ''), uri));
  }

  override attribute(name: QName, value: string): void {
    if (this.depth > 0) return super.attribute(name, value);
    const prefixed = name.prefix === '' && name.uri !== '' ? this.prefixedAlone(name) : name;
    this.node(
      parentlessNode(NodeKind.Attribute, prefixed, prefixed === names.xmlId ? normalizeSpace(value) : value),
    );
  }

  override attributeFrom(name: QName, node: number): void {
    if (this.depth > 0) super.attributeFrom(name, node);
    else this.attribute(name, stringValue(node));
  }

  override literalAttribute(name: QName, literal: Literal): void {
    if (this.depth > 0) super.literalAttribute(name, literal);
    else this.attribute(name, literal.value);
  }

  /** At the top, even empty text makes a node. */
  override text(value: string): void {
    if (this.depth > 0) super.text(value);
    else this.node(parentlessNode(NodeKind.Text, names.byId[0], value));
  }

  override textFrom(node: number): void {
    if (this.depth > 0) super.textFrom(node);
    else this.text(stringValue(node));
  }

  override literalText(literal: Literal): void {
    if (this.depth > 0) super.literalText(literal);
    else this.text(literal.value);
  }

  override rawText(value: string): void {
    this.text(value);
  }

  override comment(value: string): void {
    if (this.depth > 0) super.comment(value);
    else this.node(parentlessNode(NodeKind.Comment, names.byId[0], value));
  }

  override instruction(target: string, value: string): void {
    if (this.depth > 0) super.instruction(target, value);
    else this.node(parentlessNode(NodeKind.Instruction, names.intern('', target, ''), value, this.baseUri));
  }

  override item(item: Item): void {
    if (this.depth > 0) return super.item(item);
    if (typeof item === 'number') return this.node(item);
    if (item instanceof FunctionItem) this.refer(this.sequence.length);
    this.sequence.push(item);
  }

  override node(node: number): void {
    if (this.depth > 0) return this.copy(node, true);
    if (node >= this.referencedBelow) this.refer(this.sequence.length);
    this.sequence.push(node);
  }

  override copy(node: number, copiesNamespaces: boolean): void {
    if (this.depth === 0 && kindOf(node) === NodeKind.Instruction) {
      return this.node(
        parentlessNode(NodeKind.Instruction, nameOf(node), ownText(node), effectiveBaseUri(node)),
      );
    }
    if (this.depth === 0 && kindOf(node) === NodeKind.Element) this.facts = factsOfCopy(node, this.baseUri);
    super.copy(node, copiesNamespaces);
  }

  override startCopy(node: number, copiesNamespaces: boolean, passesOn = true): void {
    if (this.depth === 0 && this.facts === undefined) {
      const { unparsedEntities, publicIds } = documentOf(node).facts;
      this.facts = { uri: effectiveBaseUri(node), isMade: true };
      if (unparsedEntities !== undefined && kindOf(node) === NodeKind.Root) {
        Object.assign(this.facts, { unparsedEntities, publicIds });
      }
    }
    super.startCopy(node, copiesNamespaces, passesOn);
  }

  override rebase(baseUri: string | undefined): void {
    if (this.depth === 0) this.baseUri = baseUri;
  }

  override release(mark: number): void {
    if (this.referencedBelow <= mark) return nodes.release(mark);
    const isOneTree = this.sequence.at(-1) === mark && nodes.end[mark] === nodes.count;
    if (!isOneTree && sharedSweeper.isDue(mark)) this.sweep(mark, [], sharedSweeper);
  }

  override sweep(mark: number, values: Stored[], sweeper: Sweeper): Stored[] {
    const { sequence, rises } = this;
    let first = sequence.length;
    while (this.referencedBelow > mark) {
      this.referencedBelow = rises.pop()!;
      first = rises.pop()!;
    }

    const [items, ...others] = sweeper.sweep(mark, [sequence.slice(first), ...values]);
    for (const [index, item] of (items as Sequence).entries()) sequence[first + index] = item;
    if (first < sequence.length) this.refer(first);
    return others;
  }

  finish(): Sequence {
    return this.sequence;
  }

  protected override isAtTop(): boolean {
    return false;
  }

  /** Notes that the items from an index on may refer to any tree that there is now. */
  private refer(index: number): void {
    if (nodes.count <= this.referencedBelow) return;
    this.rises.push(index, this.referencedBelow);
    this.referencedBelow = nodes.count;
  }

  private startTree(kind: NodeKind.Root | NodeKind.Element): void {
    this.receiver = this.builder = new TreeBuilder('', kind);
  }

  private finishTree(): void {
    const facts = this.facts ?? { uri: this.baseUri ?? '', isMade: true };
    this.facts = undefined;
    this.node(this.builder.finish(facts).root);
  }
}

/** Gathers a sequence that is then atomized, so text at its top need not become a node. */
export class AtomizingOutput extends SequenceOutput {
  override text(value: string): void {
    if (this.depth > 0) super.text(value);
    else this.item(untyped(value));
  }

  override finish(): Sequence {
    return atomize(super.finish());
  }
}

/** A deep copy keeps its base URI; an xml:base of its own is resolved against the instruction's (XSLT 3.0 §11.9.2). */
function factsOfCopy(element: number, staticBase: string | undefined): DocumentFacts {
  return { uri: hasXmlBase(element) ? (staticBase ?? '') : effectiveBaseUri(element), isMade: true };
}
