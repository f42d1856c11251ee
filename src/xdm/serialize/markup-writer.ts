// What the xml, xhtml and html methods of Serialization 3.1 share. It is put together from the same parts as XSLT
// 1.0's MarkupSerializer, which follows libxslt's choices and does its own namespace fixup.

import { clarkName, names, type NamespaceScope, type QName } from '../../xml/names.js';
import { AttributeList } from '../../xml/serialize/attribute-list.js';
import type { ByteWriter } from '../../xml/serialize/byte-writer.js';
import { escapedText, type Escapes } from '../../xml/serialize/escapes.js';
import { declarationsBetween } from '../../xml/serialize/namespace-fixup.js';
import type { Literal } from '../../xml/serialize/packed.js';
import type { ExactReceiver } from '../../xml/serialize/receiver.js';
import { type Tag, tagOf } from '../../xml/serialize/tags.js';
import { stringValue } from '../../xml/string-value.js';
import { writeCdata } from './cdata.js';
import { type Context, contexts, escapesFor, holdsEverything } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';
import type { Indentation } from './indentation.js';
import type { Prolog } from './prolog.js';

export const GREATER_THAN = 0x3e;

export function isWhite(text: string): boolean {
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) > 0x20) return false;
  return true;
}

/** A receiver that writes a whole document. */
export interface MethodWriter extends ExactReceiver {
  /** It does not end the destination. */
  end(): void;
}

export abstract class MarkupWriter implements MethodWriter {
  protected readonly writer: ByteWriter;
  protected readonly attributes: AttributeList;
  protected readonly textEscapes: Escapes;
  protected readonly attributeEscapes: Escapes;
  protected abstract readonly indentation: Indentation | undefined;

  protected depth = 0;
  /** By depth: the open elements, their scopes, and the scopes that the declarations written so far give them. */
  protected readonly tags: Tag[] = [tagOf(names.byId[0])];
  protected readonly scopes: NamespaceScope[] = [names.emptyScope];
  private readonly declared: NamespaceScope[] = [names.emptyScope];
  protected inStartTag = false;
  protected tagStart = 0;
  /** Whether text here takes the slow way through `gathered`: outside any element, and where it is needed whole. */
  protected gathersText = true;
  private gathered = '';
  private readonly cdataElements: ReadonlySet<string> | undefined;
  private readonly checksNames: boolean;

  constructor(
    protected readonly destination: EncodedOutput,
    protected readonly prolog: Prolog,
    protected readonly textContext: Context,
    private readonly attributeContext: Context,
    private readonly undeclaresPrefixes: boolean,
  ) {
    const { cdataSectionElements } = destination.parameters;
    this.writer = destination.writer;
    this.attributes = new AttributeList(this.writer);
    this.textEscapes = destination.escapes(textContext);
    this.attributeEscapes = destination.escapes(attributeContext);
    this.cdataElements = cdataSectionElements?.length ? new Set(cdataSectionElements) : undefined;
    this.checksNames = !holdsEverything(destination.encoding);
  }

  abstract startElement(name: QName, scope: NamespaceScope): void;
  abstract endElement(): void;
  abstract text(value: string): void;
  abstract textFrom(node: number): void;
  abstract literalText(literal: Literal): void;
  abstract instruction(target: string, value: string): void;
  /** Tells the indentation of text that is written in another way than the usual. */
  protected abstract noteText(value: string): void;

  amendStartTag(scope: NamespaceScope, renamed: (name: QName) => QName = (name) => name): void {
    const { attributes, writer } = this;
    const written = attributes.written.map((name, index) => {
      const start = attributes.starts[index] + Buffer.byteLength(` ${name.lexical}`);
      return { name: renamed(name), rest: writer.textAt(start, attributes.ends[index]) };
    });

    // Takes the whole tag back, and writes it again.
    const element = renamed(this.tags[this.depth].name);
    writer.remove(this.tagStart, writer.position);
    this.depth--;
    this.openTag(tagOf(element), scope);
    for (const { name, rest } of written) {
      const start = writer.position;
      this.destination.markup(` ${name.lexical}${rest}`);
      attributes.record(name, start);
    }
  }

  attribute(name: QName, value: string): void {
    const start = this.openAttribute(name);
    if (this.destination.normalizes) this.destination.text(value, this.attributeContext);
    else this.writer.string(value, this.attributeEscapes);
    this.attributes.close(name, start);
  }

  attributeFrom(name: QName, node: number): void {
    if (this.needsString(name)) return this.attribute(name, stringValue(node));
    const start = this.openAttribute(name);
    this.writer.valueOf(node, this.attributeEscapes);
    this.attributes.close(name, start);
  }

  literalAttribute(name: QName, literal: Literal): void {
    if (this.needsString(name)) return this.attribute(name, literal.value);
    const start = this.openAttribute(name);
    this.writer.packed(literal.packedWith(this.attributeEscapes));
    this.attributes.close(name, start);
  }

  rawText(value: string): void {
    this.beforeMarkup();
    this.noteText(value);
    const { destination } = this;
    this.writer.string(destination.normalized(value), escapesFor(contexts.unescaped, destination.encoding));
  }

  comment(value: string): void {
    this.writeComment(`<!--${value}-->`);
  }

  end(): void {
    this.beforeMarkup();
  }

  /** Whether `attribute` must see the value. */
  protected needsString(name: QName): boolean {
    void name;
    return this.destination.normalizes;
  }

  protected openAttribute(name: QName): number {
    if (this.checksNames) this.checkEncodable(name);
    return this.attributes.open(tagOf(name));
  }

  /** Writes a comment or a processing instruction, which are laid out alike. */
  protected writeComment(markup: string): void {
    this.beforeMarkup();
    this.indentation?.beforeComment(this.depth);
    this.writer.string(this.destination.normalized(markup), this.destination.verbatim);
  }

  protected openTag(tag: Tag, scope: NamespaceScope): void {
    const { writer, scopes, declared } = this;
    const depth = ++this.depth;
    if (this.checksNames) this.checkEncodable(tag.name);
    this.tags[depth] = tag;
    scopes[depth] = scope;
    writer.heldFrom = this.tagStart = writer.position;
    writer.packed(tag.open);
    this.inStartTag = true;
    this.attributes.reset();
    declared[depth] =
      scope === scopes[depth - 1] ? declared[depth - 1] : this.declare(declared[depth - 1], scope);
    this.settleGathering();
  }

  protected leaveStartTag(): void {
    this.inStartTag = false;
    this.writer.heldFrom = -1;
  }

  protected closeStartTag(): void {
    this.leaveStartTag();
    this.writer.byte(GREATER_THAN);
  }

  protected leaveElement(): void {
    this.depth--;
    this.settleGathering();
  }

  protected beforeMarkup(): void {
    if (this.inStartTag) this.closeStartTag();
    else if (this.gathered !== '') this.writeGathered();
  }

  protected gather(value: string): void {
    if (this.inStartTag) this.closeStartTag();
    this.gathered += value;
    if (this.depth === 0 && !this.destination.normalizes) this.writeGathered();
  }

  protected holdsCdata(): boolean {
    const { uri, local } = this.tags[this.depth].name;
    return this.cdataElements?.has(clarkName(uri, local)) === true;
  }

  /** The context of the text that is gathered here. */
  protected get currentContext(): Context {
    return this.textContext;
  }

  /** Escaping fails if the encoding lacks a character of the name. Its result is not needed. */
  private checkEncodable(name: QName): void {
    escapedText(name.lexical, this.destination.verbatim);
  }

  private settleGathering(): void {
    this.gathersText =
      this.depth === 0 ||
      this.destination.normalizes ||
      (this.cdataElements !== undefined && this.holdsCdata());
  }

  private writeGathered(): void {
    const { gathered, destination } = this;
    this.gathered = '';
    if (this.depth === 0) this.prolog.sawText(isWhite(gathered));
    const isCdata = this.holdsCdata();
    // A CDATA section never counts as white space, whatever it holds.
    this.noteText(isCdata ? '<' : gathered);
    if (isCdata) writeCdata(destination.normalized(gathered), destination);
    else destination.text(gathered, this.currentContext);
  }

  /** Writes the declarations that an element with `scope` needs inside `outer`, and returns what is then declared. */
  private declare(outer: NamespaceScope, scope: NamespaceScope): NamespaceScope {
    let inner = outer.including(scope);
    if (this.undeclaresPrefixes) {
      for (const prefix of outer.bindings.keys())
        if (scope.lookUp(prefix) === undefined) inner = inner.declare(prefix, '');
    } else if (scope.lookUp('') === undefined && inner.lookUp('') !== undefined)
      inner = inner.declare('', '');
    if (inner === outer) return inner;

    const escapes = escapesFor(this.attributeContext, this.destination.encoding);
    for (const { prefix, uri } of declarationsBetween(outer, inner)) {
      this.writer.string(prefix === '' ? ' xmlns="' : ` xmlns:${prefix}="`, this.destination.verbatim);
      this.writer.string(uri, escapes);
      this.destination.markup('"');
    }
    return inner;
  }
}
