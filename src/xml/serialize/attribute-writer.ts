import type { QName } from '../names.js';
import { stringValue } from '../string-value.js';
import type { ByteWriter } from './byte-writer.js';
import { type Escapes, HTML_ATTRIBUTE_ESCAPES, NO_ESCAPES, XML_ATTRIBUTE_ESCAPES } from './escapes.js';
import type { Literal } from './packed.js';
import { type Tag, tagOf } from './tags.js';

const QUOTE = 0x22;
/** What libxslt escapes, less `[`, `]` and `\`, whose escaping would change where a link leads. */
const UNSAFE_IN_URI = /[^\w\-.!~*'()@/:=?;#%&,+<>[\]\\]+/g;
const LEADING_SPACE = /^[ \t\r\n]+/;

function escapeUri(uri: string): string {
  if (uri.search(UNSAFE_IN_URI) < 0) return uri;
  return uri
    .replace(LEADING_SPACE, '')
    .replace(UNSAFE_IN_URI, (run) => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&'));
}

/** Writes the attributes of the open start tag as they come; a later one takes the place of its namesake. */
export class AttributeWriter {
  isHtml = false;
  private count = 0;
  private readonly names: QName[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  /** A bit for each name written, by the low bits of its id: most additions need no search. */
  private seen = 0;

  constructor(private readonly writer: ByteWriter) {}

  get written(): QName[] {
    return this.names.slice(0, this.count);
  }

  reset(): void {
    this.count = this.seen = 0;
  }

  add(element: Tag, name: QName, value: string): void {
    const { writer } = this;
    const tag = tagOf(name);
    if (this.isHtml && tag.isBooleanAttribute && element.isKnownElement) {
      const start = writer.position;
      writer.string(` ${name.lexical}`, NO_ESCAPES);
      return this.record(name, start);
    }
    const start = this.open(tag);
    writer.string(this.isHtml && holdsUri(element, tag) ? escapeUri(value) : value, this.escapes);
    this.close(name, start);
  }

  addFrom(element: Tag, name: QName, node: number): void {
    const tag = tagOf(name);
    if (this.isRewritten(element, tag)) return this.add(element, name, stringValue(node));
    const start = this.open(tag);
    this.writer.valueOf(node, this.escapes);
    this.close(name, start);
  }

  addLiteral(element: Tag, name: QName, literal: Literal): void {
    const tag = tagOf(name);
    if (this.isRewritten(element, tag)) return this.add(element, name, literal.value);
    const start = this.open(tag);
    this.writer.packed(literal.packedWith(this.escapes));
    this.close(name, start);
  }

  private get escapes(): Escapes {
    return this.isHtml ? HTML_ATTRIBUTE_ESCAPES : XML_ATTRIBUTE_ESCAPES;
  }

  private isRewritten(element: Tag, tag: Tag): boolean {
    return this.isHtml && (tag.isBooleanAttribute || holdsUri(element, tag));
  }

  private open(tag: Tag): number {
    const start = this.writer.position;
    this.writer.packed(tag.attributeOpen);
    return start;
  }

  private close(name: QName, start: number): void {
    this.writer.byte(QUOTE);
    this.record(name, start);
  }

  private record(name: QName, start: number): void {
    const bit = 1 << (name.expandedId & 31);
    if ((this.seen & bit) !== 0 && this.replaceNamesake(name, start)) return;
    this.seen |= bit;
    this.names[this.count] = name;
    this.starts[this.count] = start;
    this.ends[this.count++] = this.writer.position;
  }

  private replaceNamesake(name: QName, start: number): boolean {
    const { writer, starts, ends } = this;
    let index = 0;
    while (index < this.count && this.names[index].expandedId !== name.expandedId) index++;
    if (index === this.count) return false;
    const growth = writer.position - start - (ends[index] - starts[index]);
    writer.moveBack(start, ends[index]);
    writer.remove(starts[index], ends[index]);
    this.names[index] = name;
    ends[index] += growth;
    for (index++; index < this.count; index++) {
      starts[index] += growth;
      ends[index] += growth;
    }
    return true;
  }
}

function holdsUri(element: Tag, attribute: Tag): boolean {
  const isUri = attribute.isUriAttribute || (element.htmlName === 'a' && attribute.htmlName === 'name');
  return isUri && element.name.uri === '';
}
