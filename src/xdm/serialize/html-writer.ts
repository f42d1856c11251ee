// The html and xhtml output methods (Serialization 3.1 §6, §7).

import { names, type NamespaceScope, type QName } from '../../xml/names.js';
import type { Escapes } from '../../xml/serialize/escapes.js';
import { type Literal, pack } from '../../xml/serialize/packed.js';
import { type Tag, tagOf } from '../../xml/serialize/tags.js';
import { stringValue, valueHolder } from '../../xml/string-value.js';
import { NO_NODE, nodes } from '../../xml/tree.js';
import { fail } from '../errors.js';
import { type Context, contexts, escapesFor } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';
import { escapeHtmlUri, HtmlDialect, withoutHtmlPrefixes } from './html-dialect.js';
import { holdsUri, Trait, traitsOf } from './html-names.js';
import { breakLine, HtmlIndentation, INDENT, LINE_LENGTH } from './indentation.js';
import { isWhite, MarkupWriter } from './markup-writer.js';
import { Prolog } from './prolog.js';

const EMPTY_TAG_END = pack('/>');
const SPACED_EMPTY_TAG_END = pack(' />');
const NEWLINE = 0x0a;
const SPACE = 0x20;
const SPECIAL_ATTRIBUTE = Trait.UriAttribute | Trait.BooleanAttribute;

export class HtmlWriter extends MarkupWriter {
  protected readonly indentation: HtmlIndentation | undefined;
  private readonly dialect: HtmlDialect;
  /** By depth; 0 for an element that is not HTML's. */
  private readonly traits: number[] = [0];
  /** The depth of the open `script` or `style`, inside which nothing is escaped. */
  private rawFrom = Infinity;
  private readonly rawEscapes: Escapes;
  private hasLeadingText = false;
  private hasAddedMeta = false;
  /** An open `meta` of the stylesheet's, which is taken back if it turns out to state the content type. */
  private meta: { depth: number; start: number; followsInline: boolean; isDropped: boolean } | undefined =
    undefined;

  constructor(destination: EncodedOutput, isXhtml: boolean) {
    const dialect = new HtmlDialect(destination.parameters, isXhtml);
    const { undeclarePrefixes, indent = true } = destination.parameters;
    super(
      destination,
      new Prolog(destination),
      dialect.text,
      dialect.attribute,
      isXhtml && undeclarePrefixes === true,
    );
    this.dialect = dialect;
    this.indentation = indent ? new HtmlIndentation(this.writer) : undefined;
    this.rawEscapes = destination.escapes(contexts.verbatim);
    if (isXhtml) this.prolog.startXml(dialect.xmlVersion);
  }

  startElement(name: QName, scope: NamespaceScope): void {
    this.beforeMarkup();
    const { dialect, indentation, depth } = this;
    const tag = dialect.tagFor(name);
    const traits = dialect.traitsOf(tag);

    if (depth === 0 && this.prolog.sawElement()) this.writeDoctype(tag, traits);
    if ((traits & Trait.Meta) !== 0 && this.addsMetaTo(depth)) {
      const followsInline = indentation?.followsInline === true;
      this.meta = { depth, start: this.writer.position, followsInline, isDropped: false };
    }
    if (indentation !== undefined) {
      indentation.beforeStartTag(depth, traitsOf(tag));
      if (dialect.isUnindented(name)) indentation.suppress(depth);
    }

    this.traits[depth + 1] = traits;
    if ((traits & Trait.HoldsRawText) !== 0 && !dialect.isXhtml && this.rawFrom > depth)
      this.rawFrom = depth + 1;
    this.openTag(tag, dialect.isHtml5 ? withoutHtmlPrefixes(scope, tag.name, []) : scope);
  }

  override amendStartTag(scope: NamespaceScope, renamed?: (name: QName) => QName): void {
    if (!this.dialect.isHtml5) return super.amendStartTag(scope, renamed);
    const { name } = this.tags[this.depth];
    const rename = (each: QName): QName =>
      each === name ? this.dialect.tagFor(renamed?.(each) ?? each).name : (renamed?.(each) ?? each);
    super.amendStartTag(
      withoutHtmlPrefixes(scope, rename(name), this.attributes.written.map(rename)),
      rename,
    );
  }

  override attribute(name: QName, value: string): void {
    const { dialect, depth, writer } = this;
    const tag = tagOf(name);
    const traits = name.uri === '' && this.traits[depth] !== 0 ? traitsOf(tag) : 0;
    if (this.meta !== undefined && tag.htmlName === 'http-equiv' && depth === this.meta.depth + 1) {
      this.meta.isDropped = value.trim().toLowerCase() === 'content-type';
    }

    if ((traits & Trait.BooleanAttribute) !== 0 && !dialect.isXhtml && value.toLowerCase() === tag.htmlName) {
      const start = writer.position;
      this.destination.markup(` ${name.lexical}`);
      this.attributes.record(name, start);
    } else if (
      (traits & Trait.UriAttribute) !== 0 &&
      dialect.escapesUris &&
      holdsUri(this.tags[depth], tag)
    ) {
      this.writeAttribute(
        name,
        escapeHtmlUri(value),
        escapesFor(dialect.attribute, this.destination.encoding),
      );
    } else if (depth > this.rawFrom) this.writeAttribute(name, value, this.rawEscapes);
    else super.attribute(name, value);

    if (dialect.isHtml5 && (traitsOf(tag) & Trait.LosesPrefix) !== 0) this.amendStartTag(this.scopes[depth]);
  }

  endElement(): void {
    const { dialect, writer, depth } = this;
    const tag = this.tags[depth];
    const isVoid = (this.traits[depth] & dialect.voidTrait) !== 0;
    const minimizes = isVoid && dialect.isXhtml && this.inStartTag;

    if (minimizes) this.leaveStartTag();
    else this.beforeMarkup();
    this.indentation?.beforeEndTag(depth - 1, traitsOf(tag));
    if (minimizes) writer.packed(dialect.isHtml5 ? EMPTY_TAG_END : SPACED_EMPTY_TAG_END);
    else if (!isVoid || dialect.isXhtml) writer.packed(tag.close);

    if (this.rawFrom === depth) this.rawFrom = Infinity;
    this.leaveElement();
    if (this.meta?.depth === depth - 1) this.settleMeta();
  }

  text(value: string): void {
    if (this.gathersText) return this.gather(value);
    const escapes = this.beforeText();
    if (this.folds(value)) this.writeFolded(value);
    else this.writer.string(value, escapes);
  }

  textFrom(node: number): void {
    if (this.gathersText || (this.indentation !== undefined && !isShortLine(node)))
      return this.text(stringValue(node));
    this.writer.valueOf(node, this.beforeText());
  }

  literalText(literal: Literal): void {
    const { value } = literal;
    if (this.gathersText || this.folds(value)) this.text(value);
    else this.writer.packed(literal.packedWith(this.beforeText()));
  }

  instruction(target: string, value: string): void {
    const { isXhtml } = this.dialect;
    if (!isXhtml && value.includes('>'))
      fail('SERE0015', 'In HTML, a processing instruction cannot hold ">".');
    this.writeComment(isXhtml ? `<?${target}${value && ' '}${value}?>` : `<?${target} ${value}>`);
  }

  protected noteText(value: string): void {
    this.indentation?.beforeText();
    if (this.depth === 0 && !isWhite(value)) this.hasLeadingText = true;
  }

  protected override get currentContext(): Context {
    return this.depth >= this.rawFrom ? contexts.verbatim : this.textContext;
  }

  protected override holdsCdata(): boolean {
    return (this.dialect.isXhtml || this.traits[this.depth] === 0) && super.holdsCdata();
  }

  protected override needsString(name: QName): boolean {
    const isSpecial = (traitsOf(tagOf(name)) & (SPECIAL_ATTRIBUTE | Trait.LosesPrefix)) !== 0;
    return isSpecial || this.meta !== undefined || this.depth > this.rawFrom || this.destination.normalizes;
  }

  protected override closeStartTag(): void {
    super.closeStartTag();
    if (!this.hasAddedMeta && this.addsMetaTo(this.depth)) this.writeMeta();
  }

  private beforeText(): Escapes {
    if (this.inStartTag) this.closeStartTag();
    this.indentation?.beforeText();
    return this.depth >= this.rawFrom ? this.rawEscapes : this.textEscapes;
  }

  private folds(text: string): boolean {
    if (this.indentation === undefined || !this.indentation.isActiveAt(this.depth)) return false;
    return text.length > LINE_LENGTH || text.includes('\n');
  }

  /** Indents each line of the text, and breaks a long one at a space. */
  private writeFolded(value: string): void {
    let start = 0;
    for (let index = 0; index < value.length; index++) {
      const unit = value.charCodeAt(index);
      if (unit !== NEWLINE && (unit !== SPACE || index - start <= LINE_LENGTH)) continue;
      this.writer.string(value.slice(start, index), this.textEscapes);
      breakLine(this.writer, INDENT * this.depth);
      while (value.charCodeAt(index + 1) === SPACE) index++;
      start = index + 1;
    }
    this.writer.string(value.slice(start), this.textEscapes);
  }

  private writeAttribute(name: QName, value: string, escapes: Escapes): void {
    const start = this.openAttribute(name);
    this.writer.string(value, escapes);
    this.attributes.close(name, start);
  }

  private writeDoctype(root: Tag, traits: number): void {
    const { prolog, dialect, destination } = this;
    if (prolog.systemId !== undefined || (prolog.publicId !== undefined && !dialect.isXhtml)) {
      return prolog.writeDoctype(dialect.isXhtml ? root.name.lexical : 'html', true);
    }
    if (!dialect.isHtml5 || traits === 0 || root.htmlName !== 'html' || this.hasLeadingText) return;
    const name = dialect.isXhtml ? root.name.local : 'HTML';
    destination.markup(`<!DOCTYPE ${name}>${dialect.isXhtml ? '' : '\n'}`);
  }

  private addsMetaTo(depth: number): boolean {
    return (this.traits[depth] & Trait.Head) !== 0 && this.dialect.contentType !== undefined;
  }

  private writeMeta(): void {
    this.hasAddedMeta = true;
    const { prefix, uri } = this.tags[this.depth].name;
    this.startElement(names.intern(prefix, 'meta', uri), this.scopes[this.depth]);
    this.meta = undefined;
    this.attribute(names.intern('', 'http-equiv', ''), 'Content-Type');
    this.attribute(
      names.intern('', 'content', ''),
      `${this.dialect.contentType}; charset=${this.destination.charset}`,
    );
    this.endElement();
  }

  private settleMeta(): void {
    const { start, followsInline, isDropped } = this.meta!;
    this.meta = undefined;
    if (!isDropped || !this.writer.holds(start)) return;
    this.writer.remove(start, this.writer.position);
    if (this.indentation !== undefined) this.indentation.followsInline = followsInline;
  }
}

/** Whether the string-value is sure to need no folding. */
function isShortLine(node: number): boolean {
  const holder = valueHolder(node);
  if (holder === NO_NODE) return false;
  const { offset, text } = nodes;
  const end = offset[holder + 1];
  if (end - offset[holder] > LINE_LENGTH) return false;
  for (let at = offset[holder]; at < end; at++) if (text[at] === NEWLINE) return false;
  return true;
}
