// The xml output method (Serialization 3.1 §5).

import { clarkName, type NamespaceScope, type QName, XML_NAMESPACE } from '../../xml/names.js';
import { replaceEach } from '../../xml/replace.js';
import { type Literal, pack } from '../../xml/serialize/packed.js';
import { tagOf } from '../../xml/serialize/tags.js';
import { isAllWhite, stringValue } from '../../xml/string-value.js';
import { contexts } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';
import { breakLine, INDENT, LINE_LENGTH, XmlIndentation } from './indentation.js';
import { isWhite, MarkupWriter } from './markup-writer.js';
import { Prolog } from './prolog.js';

const EMPTY_TAG_END = pack('/>');
const DECLARATION = / [^"]*"[^"]*"/g;
/** What Saxon counts for an attribute beyond its characters, when it judges whether a start tag is too long. */
const ATTRIBUTE_ALLOWANCE = 4;

export class XmlWriter extends MarkupWriter {
  protected readonly indentation: XmlIndentation | undefined;
  private readonly unindented: ReadonlySet<string> | undefined;

  constructor(destination: EncodedOutput) {
    const { version = '1.0', undeclarePrefixes, indent, suppressIndentation } = destination.parameters;
    const isXml11 = version === '1.1';
    super(
      destination,
      new Prolog(destination),
      isXml11 ? contexts.xml11Text : contexts.xmlText,
      isXml11 ? contexts.xml11Attribute : contexts.xmlAttribute,
      undeclarePrefixes === true,
    );
    this.indentation = indent === true ? new XmlIndentation(this.writer) : undefined;
    this.unindented = suppressIndentation?.length ? new Set(suppressIndentation) : undefined;
    this.prolog.startXml(version);
    if (this.prolog.hasDeclaration) this.indentation?.afterDeclaration();
  }

  startElement(name: QName, scope: NamespaceScope): void {
    const { indentation, depth, prolog } = this;
    this.beforeMarkup();
    if (indentation !== undefined) {
      indentation.beforeStartTag(depth);
      if (this.unindented?.has(clarkName(name.uri, name.local))) indentation.suppress(depth);
    }
    const isRoot = depth === 0 && prolog.sawElement();
    if (isRoot && prolog.systemId !== undefined) {
      prolog.writeDoctype(name.lexical, indentation !== undefined || !prolog.hasDeclaration);
    }
    this.openTag(tagOf(name), scope);
  }

  override attribute(name: QName, value: string): void {
    if (isXmlSpace(name) && value.trim() === 'preserve') this.indentation?.suppress(this.depth - 1);
    super.attribute(name, value);
  }

  endElement(): void {
    const isEmpty = this.inStartTag;
    if (isEmpty) this.leaveStartTag();
    else this.beforeMarkup();
    this.indentation?.beforeEndTag(this.depth - 1);
    this.writer.packed(isEmpty ? EMPTY_TAG_END : this.tags[this.depth].close);
    this.leaveElement();
  }

  text(value: string): void {
    if (this.gathersText) return this.gather(value);
    if (this.inStartTag) this.closeStartTag();
    this.noteText(value);
    this.writer.string(value, this.textEscapes);
  }

  textFrom(node: number): void {
    if (this.gathersText) return this.gather(stringValue(node));
    if (this.inStartTag) this.closeStartTag();
    this.indentation?.beforeText(isAllWhite(node));
    this.writer.valueOf(node, this.textEscapes);
  }

  literalText(literal: Literal): void {
    if (this.gathersText) return this.gather(literal.value);
    if (this.inStartTag) this.closeStartTag();
    this.noteText(literal.value);
    this.writer.packed(literal.packedWith(this.textEscapes));
  }

  instruction(target: string, value: string): void {
    this.writeComment(value === '' ? `<?${target}?>` : `<?${target} ${value}?>`);
  }

  override end(): void {
    super.end();
    this.indentation?.end();
  }

  protected noteText(value: string): void {
    this.indentation?.beforeText(isWhite(value));
  }

  protected override needsString(name: QName): boolean {
    return this.destination.normalizes || isXmlSpace(name);
  }

  protected override leaveStartTag(): void {
    if (this.indentation !== undefined) this.foldLongTag();
    super.leaveStartTag();
  }

  /** Gives each attribute after the first a line of its own, under the first. */
  private foldLongTag(): void {
    const { writer, attributes } = this;
    const { open, name } = this.tags[this.depth];
    const start = this.tagStart + open.length;
    const allowance = ATTRIBUTE_ALLOWANCE * attributes.count;
    if (writer.position - start + allowance <= LINE_LENGTH) return;
    // The bytes are too many, but the limit is on characters, and a reference counts as one.
    const text = writer.textAt(start, writer.position);
    if (replaceEach(text, /&[^;]*;/g, '&').length + allowance <= LINE_LENGTH) return;

    const declarations = writer.textAt(start, attributes.count > 0 ? attributes.starts[0] : writer.position);
    const pieces = [
      ...(declarations.match(DECLARATION) ?? []),
      ...attributes.written.map((_, index) =>
        writer.textAt(attributes.starts[index], attributes.ends[index]),
      ),
    ];

    writer.remove(start, writer.position);
    pieces.forEach((piece, index) => {
      if (index > 0) breakLine(writer, INDENT * (this.depth - 1) + name.lexical.length + 1);
      this.destination.markup(piece);
    });
  }
}

function isXmlSpace({ uri, local }: QName): boolean {
  return uri !== '' && local === 'space' && uri === XML_NAMESPACE;
}
