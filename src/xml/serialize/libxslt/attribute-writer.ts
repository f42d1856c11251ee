import type { QName } from '../../names.js';
import { replaceEach } from '../../replace.js';
import { stringValue } from '../../string-value.js';
import { percentEncoded } from '../../utf8.js';
import { AttributeList } from '../attribute-list.js';
import { type Escapes, HTML_ATTRIBUTE_ESCAPES, NO_ESCAPES, XML_ATTRIBUTE_ESCAPES } from '../escapes.js';
import type { Literal } from '../packed.js';
import { type Tag, tagOf } from '../tags.js';

/** What libxslt escapes, less `[`, `]` and `\`, whose escaping would change where a link leads. */
const UNSAFE_IN_URI = /[^\w\-.!~*'()@/:=?;#%&,+<>[\]\\]+/g;
const UNSAFE_IN_BROWSER_URI = /[^!-~]+/g;
const LEADING_SPACE = /^[ \t\r\n]+/;

function escapeUri(uri: string, { browserRules }: Tag): string {
  const unsafe = browserRules ? UNSAFE_IN_BROWSER_URI : UNSAFE_IN_URI;
  if (uri.search(unsafe) < 0) return uri;
  const trimmed = uri.replace(LEADING_SPACE, '');
  const space = browserRules ? uri.slice(0, uri.length - trimmed.length) : '';
  return space + replaceEach(trimmed, unsafe, percentEncoded);
}

/** Writes attributes as libxslt does. */
export class AttributeWriter extends AttributeList {
  isHtml = false;

  add(element: Tag, name: QName, value: string): void {
    const { writer } = this;
    const tag = tagOf(name);
    if (this.isHtml && tag.isBooleanAttribute && element.isKnownElement) {
      const start = writer.position;
      writer.string(` ${name.lexical}`, NO_ESCAPES);
      return this.record(name, start);
    }
    const start = this.open(tag);
    writer.string(this.isHtml && holdsUri(element, tag) ? escapeUri(value, element) : value, this.escapes);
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
}

function holdsUri(element: Tag, attribute: Tag): boolean {
  const isUri = attribute.isUriAttribute || (element.htmlName === 'a' && attribute.htmlName === 'name');
  return isUri && element.name.uri === '';
}
