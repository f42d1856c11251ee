// What is added to the start tags of HTML and XHTML results: one charset in every meta element (XSLT 1.0 §16.2),
// and the attributes that XHTML 1.0 Appendix C doubles.

import { names, type QName, XML_NAMESPACE } from '../../names.js';
import type { ByteWriter } from '../byte-writer.js';
import type { Receiver } from '../receiver.js';
import type { Tag } from '../tags.js';

const NAMED_BY_ID = new Set(['a', 'p', 'div', 'img', 'map', 'applet', 'form', 'frame', 'iframe']);
const NEWLINE = 0x0a;
const SPACE = 0x20;
const plainName = (local: string): QName => names.intern('', local, '');

export class HtmlAmendments {
  /** The attributes of the open start tag, by lower-case name. */
  private readonly attributes = new Map<string, { name: QName; value: string }>();
  /** Where the meta element that we added lies. */
  private added: { start: number; end: number } | undefined;
  private hasSeenHead = false;

  constructor(
    private readonly out: Receiver,
    private readonly writer: ByteWriter,
    private readonly encoding: string,
    private readonly isXhtml: boolean,
  ) {}

  concerns(tag: Tag): boolean {
    return tag.isHeadOrMeta || this.isXhtml;
  }

  noteAttribute(name: QName, value: string): void {
    this.attributes.set(name.lexical.toLowerCase(), { name, value });
  }

  /** Adds or replaces attributes. Returns whether the tag declares the content type. */
  amendStartTag(tag: Tag): boolean {
    if (this.isXhtml) this.doubleAttributes(tag);
    const declaresType = tag.htmlName === 'meta' && this.amendMeta(tag);
    this.attributes.clear();
    return declaresType;
  }

  /** Call just inside the document's `head`. A stylesheet may write several documents in a row; the first gets it. */
  addMeta({ name: head, browserRules }: Tag): void {
    if (this.hasSeenHead) return;
    this.hasSeenHead = true;
    const { out, writer } = this;
    const name = names.intern(head.prefix, 'meta', head.uri);
    out.startElement(name, names.emptyScope);
    const start = writer.position - Buffer.byteLength(`<${name.lexical}`);
    if (browserRules && !this.isXhtml) out.attribute(plainName('charset'), this.encoding);
    else {
      out.attribute(plainName('http-equiv'), 'Content-Type');
      out.attribute(plainName('content'), `text/html; charset=${this.encoding}`);
    }
    out.endElement();
    this.added = { start, end: writer.position };
  }

  /** Takes back the added meta element, since the stylesheet has written its own. */
  withdrawMeta(isIndented: boolean): void {
    const { added, writer } = this;
    this.added = undefined;
    if (added === undefined || !writer.holds(added.start)) return;
    // Indentation may since have put a line break before the element; the white space after it goes with it.
    const shift = writer.byteAt(added.start) === NEWLINE ? 1 : 0;
    let end = added.end + shift;
    if (isIndented) while (writer.byteAt(end) <= SPACE) end++;
    writer.remove(added.start + shift, end);
  }

  private amendMeta({ browserRules }: Tag): boolean {
    const charset = this.attributes.get('charset');
    if (charset !== undefined && charset.value.toUpperCase() !== this.encoding) {
      this.out.attribute(charset.name, this.encoding);
    }
    const content = this.attributes.get('content');
    if (content === undefined || this.attributes.get('http-equiv')?.value.toLowerCase() !== 'content-type') {
      return browserRules && charset !== undefined;
    }
    if (/charset\s*=\s*([\w.-]+)/i.exec(content.value)?.[1].toUpperCase() !== this.encoding) {
      this.out.attribute(content.name, `text/html; charset=${this.encoding}`);
    }
    return true;
  }

  private doubleAttributes(tag: Tag): void {
    if (NAMED_BY_ID.has(tag.name.local)) this.double('name', plainName('id'));
    if (!this.attributes.has('lang') && !this.attributes.has('xml:lang')) return;
    this.double('lang', names.intern('xml', 'lang', XML_NAMESPACE));
    this.double('xml:lang', plainName('lang'));
  }

  private double(from: string, to: QName): void {
    const original = this.attributes.get(from);
    if (original !== undefined && !this.attributes.has(to.lexical)) this.out.attribute(to, original.value);
  }
}
