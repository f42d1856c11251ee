// The xml and html output methods (XSLT 1.0 §16.1, §16.2). They share a class because the first element may decide
// between them, and so that generated code sees one shape of receiver.

import { clarkName, names, type NamespaceScope, type QName, XHTML_NAMESPACE } from '../../names.js';
import { replaceEach } from '../../replace.js';
import { hasText, stringValue } from '../../string-value.js';
import { ByteWriter } from '../byte-writer.js';
import { encodingOrUtf8, type OutputEncoding } from '../encoding.js';
import * as escapes from '../escapes.js';
import { attributeName, canDeclare, declarationsBetween, elementScope, isBound } from '../namespace-fixup.js';
import { type OutputProperties, type ResultSink, resultType } from '../output.js';
import { type Literal, pack } from '../packed.js';
import { hasXhtmlDoctype, htmlDoctype, xmlDeclaration, xmlDoctype } from '../prolog.js';
import type { Serializer } from '../receiver.js';
import { type Tag, tagOf } from '../tags.js';
import { AttributeWriter } from './attribute-writer.js';
import { HtmlAmendments } from './html-amendments.js';
import { HtmlIndenter, type Indenter, XmlIndenter } from './indenters.js';

const GREATER_THAN = 0x3e;
const CLOSE_BRACKET = 0x5d;
const NEWLINE = 0x0a;
const EMPTY_TAG_END = pack('/>');
const XHTML_EMPTY_TAG_END = pack(' />');
const WHITE_SPACE = /^[ \t\r\n]*$/;

export class MarkupSerializer implements Serializer {
  private readonly encoding: OutputEncoding;
  private readonly writer: ByteWriter;
  private readonly attributes: AttributeWriter;
  /** What came before the method was known; undefined once output has begun. */
  private deferred: (() => void)[] | undefined = [];
  protected isHtml = false;
  private isXhtml = false;
  private indenter: Indenter | undefined = undefined;
  private amendments: HtmlAmendments | undefined = undefined;

  private depth = 0;
  /** By depth, the open elements and their scopes. */
  private readonly tags: Tag[] = [tagOf(names.byId[0])];
  private readonly scopes: NamespaceScope[] = [names.emptyScope];
  private inStartTag = false;
  private isAmending = false;
  private inCdata = false;
  /** 1 inside an element whose content is left out, and one more for each element that is open inside that. */
  private dropping = 0;

  constructor(
    private readonly properties: OutputProperties,
    private readonly sink: ResultSink,
    private readonly onStrayAttribute?: (name: QName) => void,
  ) {
    this.encoding = encodingOrUtf8(properties.encoding);
    this.writer = new ByteWriter(sink, this.encoding.transcoder());
    this.attributes = new AttributeWriter(this.writer);
  }

  startElement(name: QName, own: NamespaceScope): void {
    if (this.deferred !== undefined) this.begin(name);
    if (this.dropsContent()) {
      this.dropping++;
      return;
    }

    const tag = this.tagOf(name);
    const { writer } = this;
    this.beforeMarkup(tag);
    if (tag.dropsContent && this.isHtml) this.dropping = 1;

    const outer = this.scopes[this.depth];
    const scope = elementScope(outer, name, own);
    this.tags[++this.depth] = tag;
    this.scopes[this.depth] = scope;

    writer.packed(tag.open);
    writer.heldFrom = writer.position;
    this.inStartTag = true;
    this.attributes.reset();
    if (scope !== outer) for (const added of declarationsBetween(outer, scope)) this.writeDeclaration(added);
    if (this.amendments !== undefined) this.isAmending = this.amendments.concerns(tag);
  }

  namespace(prefix: string, uri: string): void {
    if (!this.inStartTag) return;
    const { depth, scopes } = this;
    const { name } = this.tags[depth];
    const element = {
      name,
      outer: scopes[depth - 1],
      scope: scopes[depth],
      attributes: this.attributes.written,
    };
    if (canDeclare(prefix, uri, element)) this.declare(prefix, uri);
  }

  attribute(name: QName, value: string): void {
    if (!this.inStartTag) {
      const isOfDroppedElement = this.dropping > 1;
      if (!isOfDroppedElement) this.onStrayAttribute?.(name);
      return;
    }

    if (this.isAmending) this.amendments!.noteAttribute(name, value);
    this.attributes.add(this.tags[this.depth], name.uri === '' ? name : this.bind(name), value);
  }

  literalAttribute(name: QName, literal: Literal): void {
    if (!this.inStartTag || this.isAmending || name.uri !== '') this.attribute(name, literal.value);
    else this.attributes.addLiteral(this.tags[this.depth], name, literal);
  }

  attributeFrom(name: QName, node: number): void {
    if (!this.inStartTag || this.isAmending) return this.attribute(name, stringValue(node));
    this.attributes.addFrom(this.tags[this.depth], name.uri === '' ? name : this.bind(name), node);
  }

  endElement(): void {
    if (this.dropping > 0) this.dropping--;
    if (this.dropping > 0) return;
    const tag = this.tags[this.depth];
    if (this.inStartTag && !this.isHtml && !this.isXhtml) {
      this.leaveStartTag();
      this.writer.packed(EMPTY_TAG_END);
    } else if (this.inStartTag && !this.isDocumentHead()) this.endEmptyHtmlElement(tag);
    else {
      this.closePending();
      this.indenter?.beforeEndTag(this.depth);
      if (!(this.isHtml && tag.isVoid)) this.writer.packed(tag.close);
    }
    this.depth--;
  }

  text(value: string): void {
    if (value === '' || this.dropsContent()) return;
    if (this.deferred !== undefined && this.defersText(value, () => this.text(value))) return;
    if (this.isCdataElement()) return this.writeCdata(value);
    this.beforeText();
    this.writer.string(value, this.textEscapes());
  }

  literalText(literal: Literal): void {
    if (this.needsStrings()) return this.text(literal.value);
    this.beforeText();
    this.writer.packed(literal.packedWith(this.textEscapes()));
  }

  textFrom(node: number): void {
    if (this.needsStrings()) return this.text(stringValue(node));
    if (!hasText(node)) return;
    this.beforeText();
    this.writer.valueOf(node, this.textEscapes());
  }

  rawText(value: string): void {
    if (value === '' || this.dropsContent()) return;
    if (this.deferred !== undefined && this.defersText(value, () => this.rawText(value))) return;
    this.beforeText();
    this.writer.string(value, escapes.VERBATIM_ESCAPES);
  }

  comment(value: string): void {
    // Stylesheets put an empty comment in `script` or `textarea` to force an end tag, and libxslt leaves it out.
    if (value === '' && this.isXhtml) this.beforeText();
    else this.writeMarkup(() => (value === '' && this.isHtml ? '' : `<!--${value}-->`));
  }

  instruction(target: string, value: string): void {
    this.writeMarkup(() => `<?${target}${value === '' ? '' : ' '}${value}${this.isHtml ? '>' : '?>'}`);
  }

  end(): void {
    if (this.deferred?.length === 0) this.announce(this.properties.method === 'html');
    else {
      if (this.deferred !== undefined) this.begin(undefined);
      // After HTML, a browser would make the line end a text node.
      if (!this.isHtml && this.properties.indent !== false) this.writer.byte(NEWLINE);
    }
    this.writer.end();
  }

  protected tagOf(name: QName): Tag {
    return tagOf(name);
  }

  /** Whether all text must pass through `text`. */
  protected needsStrings(): boolean {
    return this.deferred !== undefined || this.dropping > 0 || this.isCdataElement();
  }

  /** Call before any content. Content that is left out still ends the open start tag. */
  private dropsContent(): boolean {
    if (this.dropping > 0) this.closePending();
    return this.dropping > 0;
  }

  private announce(isHtml: boolean): void {
    const { method, mediaType } = this.properties;
    const used = isHtml ? 'html' : method === 'xhtml' ? method : 'xml';
    this.sink.start(resultType(used, mediaType, this.encoding.name));
  }

  /** Settles the method and writes the prolog. */
  private begin(root: QName | undefined): void {
    const { properties, writer } = this;
    const { method } = properties;
    const isHtml =
      method === undefined ? root?.uri === '' && tagOf(root).htmlName === 'html' : method === 'html';
    this.isHtml = this.attributes.isHtml = isHtml;
    this.isXhtml = !isHtml && (method === 'xhtml' || hasXhtmlDoctype(properties));
    if (properties.indent ?? isHtml)
      this.indenter = isHtml ? new HtmlIndenter(writer) : new XmlIndenter(writer);
    if (isHtml || this.isXhtml) {
      this.amendments = new HtmlAmendments(this, writer, this.encoding.name, this.isXhtml);
    }

    this.announce(isHtml);
    writer.string(
      isHtml ? htmlDoctype(properties) : xmlDeclaration(properties, this.encoding.name),
      escapes.NO_ESCAPES,
    );
    if (!isHtml && root !== undefined)
      writer.string(xmlDoctype(properties, root.lexical), escapes.NO_ESCAPES);

    const deferred = this.deferred!;
    this.deferred = undefined;
    for (const write of deferred) write();
  }

  /** Before the first element, only text other than white space settles the method. */
  private defersText(value: string, write: () => void): boolean {
    const { method, doctypeSystem, doctypePublic } = this.properties;
    const awaitsRoot =
      method !== 'html' && (method === undefined || (doctypeSystem ?? doctypePublic) !== undefined);
    const defers = awaitsRoot && WHITE_SPACE.test(value);
    if (defers) this.deferred!.push(write);
    else this.begin(undefined);
    return defers;
  }

  private writeMarkup(markup: () => string): void {
    if (this.deferred !== undefined) {
      this.deferred.push(() => this.writeMarkup(markup));
      return;
    }
    if (this.dropsContent()) return;
    this.beforeMarkup(undefined);
    this.writer.string(markup(), escapes.VERBATIM_ESCAPES);
  }

  private beforeMarkup(tag: Tag | undefined): void {
    this.closePending();
    this.indenter?.beforeMarkup(this.depth, tag);
  }

  private beforeText(): void {
    this.closePending();
    this.indenter?.beforeText(this.depth);
  }

  private closePending(): void {
    if (this.inStartTag) {
      if (this.isAmending) return this.closeAmendedStartTag();
      this.leaveStartTag();
      this.writer.byte(GREATER_THAN);
    } else if (this.inCdata) {
      this.inCdata = false;
      this.writer.string(']]>', escapes.NO_ESCAPES);
    }
  }

  private leaveStartTag(): void {
    this.inStartTag = false;
    this.writer.heldFrom = -1;
  }

  private isDocumentHead(): boolean {
    return this.depth === 2 && this.tags[2].htmlName === 'head' && this.tags[1].htmlName === 'html';
  }

  private closeAmendedStartTag(): void {
    this.amendStartTag();
    this.writer.byte(GREATER_THAN);
    if (this.isDocumentHead()) this.amendments!.addMeta(this.tags[this.depth]);
  }

  private amendStartTag(): void {
    const tag = this.tags[this.depth];
    this.isAmending = false;
    const declaresType = this.amendments!.amendStartTag(tag);
    // XHTML 1.0 §3.1.1
    if (this.isXhtml && tag.name.lexical === 'html' && this.scopes[this.depth].id === 0) {
      this.writeDeclaration({ prefix: '', uri: XHTML_NAMESPACE });
    }
    this.leaveStartTag();
    if (!declaresType) return;
    this.amendments!.withdrawMeta(this.indenter !== undefined);
    this.indenter?.forgetPositions();
  }

  private endEmptyHtmlElement(tag: Tag): void {
    if (this.isAmending) this.amendStartTag();
    this.leaveStartTag();
    if (this.isXhtml && tag.hasVoidName) return this.writer.packed(XHTML_EMPTY_TAG_END);
    this.writer.byte(GREATER_THAN);
    if (!tag.isVoid) this.writer.packed(tag.close);
  }

  private textEscapes(): escapes.Escapes {
    if (!this.isHtml) return escapes.XML_TEXT_ESCAPES;
    return this.tags[this.depth].holdsRawText ? escapes.VERBATIM_ESCAPES : escapes.HTML_TEXT_ESCAPES;
  }

  private isCdataElement(): boolean {
    const { cdataSectionElements } = this.properties;
    if (cdataSectionElements === undefined || this.isHtml) return false;
    const { uri, local } = this.tags[this.depth].name;
    return cdataSectionElements.includes(clarkName(uri, local));
  }

  private writeCdata(value: string): void {
    const { writer } = this;
    let pieces = replaceEach(value, /]]>/g, ']]]]><![CDATA[>');
    if (!this.inCdata) {
      this.beforeText();
      writer.string('<![CDATA[', escapes.NO_ESCAPES);
      this.inCdata = true;
    } else if (writer.byteAt(writer.position - 1) === CLOSE_BRACKET && /^]?>/.test(value)) {
      // Together with the text before it, this could spell "]]>".
      pieces = `]]><![CDATA[${pieces}`;
    }

    // eslint-disable-next-line no-control-regex
    const withReferences = replaceEach(pieces, /[^\0-\f\x0e-\x7f]/gu, (character) => {
      const codePoint = character.codePointAt(0)!;
      return character !== '\r' && this.encoding.canEncode(codePoint)
        ? character
        : `]]>&#${codePoint};<![CDATA[`;
    });
    writer.string(withReferences, escapes.VERBATIM_ESCAPES);
  }

  private bind(requested: QName): QName {
    const scope = this.scopes[this.depth];
    const name = attributeName(requested, scope);
    if (!isBound(name, scope)) this.declare(name.prefix, name.uri);
    return name;
  }

  private declare(prefix: string, uri: string): void {
    this.scopes[this.depth] = this.scopes[this.depth].declare(prefix, uri);
    this.writeDeclaration({ prefix, uri });
  }

  private writeDeclaration({ prefix, uri }: { prefix: string; uri: string }): void {
    const { writer } = this;
    writer.string(prefix === '' ? ' xmlns="' : ` xmlns:${prefix}="`, escapes.NO_ESCAPES);
    writer.string(uri, escapes.XML_ATTRIBUTE_ESCAPES);
    writer.string('"', escapes.NO_ESCAPES);
  }
}
