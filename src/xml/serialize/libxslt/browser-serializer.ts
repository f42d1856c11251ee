// A result as Chromium read it. It took the type from the method alone, and never encoded the text, so `encoding`
// only told it how to read the page's scripts and send its forms.

import type { QName } from '../../names.js';
import { replaceEach } from '../../replace.js';
import { encodingOrUtf8, type OutputEncoding, utf8 } from '../encoding.js';
import type { OutputProperties, ResultSink, ResultType } from '../output.js';
import type { Serializer } from '../receiver.js';
import type { Tag } from '../tags.js';
import { createSerializer } from './document.js';
import { MarkupSerializer } from './markup-serializer.js';

/** Browsers show these as XML. They download most others, or show them as text. */
const SHOWN_AS_XML = /^(text\/xml|application\/(xhtml\+)?xml|image\/svg\+xml)$/i;
/** In these, a browser takes a character reference for plain text. */
const HOLDS_CODE = new Set(['script', 'style']);
const SHOWS_MARKUP = new Set(['iframe', 'noembed', 'noframes', 'plaintext', 'xmp']);
const STARTS_CODE = /<(script|style)/i;
const XML_DECLARATION = /^<\?xml\s[^>]*>/;
/** A longer result is sent in its declared encoding, whatever it turns out to hold. */
const MAX_HELD_BYTES = 16 * 1024 * 1024;

type StrayListener = (name: QName) => void;

class BrowserSerializer extends MarkupSerializer {
  /** Whether it wrote a character reference where a browser does not read one. */
  losesCharacters = false;
  private root: QName | undefined = undefined;
  /** The open element of HOLDS_CODE or SHOWS_MARKUP, and how many are open from it inwards. */
  private rawElement = '';
  private rawDepth = 0;
  private hasWrittenCode = false;
  private readonly declaresXml: boolean;
  private readonly charset: OutputEncoding;

  constructor(properties: OutputProperties, sink: ResultSink, onStrayAttribute: StrayListener) {
    const start = (type: ResultType): void => sink.start({ ...type, mediaType: this.shownType(type) });
    super(properties, { start, write: (chunk) => sink.write(chunk) }, onStrayAttribute);
    this.declaresXml = !properties.omitXmlDeclaration && properties.method !== 'html';
    this.charset = encodingOrUtf8(properties.encoding);
  }

  override startElement(...[name, scope]: Parameters<Serializer['startElement']>): void {
    this.root ??= name;
    super.startElement(name, scope);
    this.checkEncodable(name.lexical);
    if (this.rawDepth > 0) {
      this.rawDepth++;
      return;
    }
    if (!this.isHtml) return;
    this.rawElement = this.tagOf(name).htmlName;
    if (HOLDS_CODE.has(this.rawElement) || SHOWS_MARKUP.has(this.rawElement)) this.rawDepth = 1;
  }

  override endElement(): void {
    if (this.rawDepth > 0) this.rawDepth--;
    super.endElement();
  }

  override text(value: string): void {
    if (this.rawDepth === 0) return super.text(value);
    this.checkEncodable(value);
    if (HOLDS_CODE.has(this.rawElement)) return super.text(value);
    // Chromium escaped nothing here, but text must not be able to end its element.
    const end = new RegExp(`<(?=/${this.rawElement}|/?[a-z]*$)`, 'gi');
    super.rawText(replaceEach(value, end, '&lt;'));
  }

  override rawText(value: string): void {
    this.hasWrittenCode ||= this.charset !== utf8 && this.isHtml && STARTS_CODE.test(value);
    if (this.rawDepth > 0 || this.hasWrittenCode) this.checkEncodable(value);
    super.rawText(this.isBeforeRoot() ? value.replace(XML_DECLARATION, '') : value);
  }

  override comment(value: string): void {
    if (this.rawDepth > 0) this.checkEncodable(value);
    super.comment(value);
  }

  override instruction(target: string, value: string): void {
    if (target !== 'xml' || !this.isBeforeRoot()) super.instruction(target, value);
  }

  protected override tagOf(name: QName): Tag {
    return super.tagOf(name).forBrowser;
  }

  protected override needsStrings(): boolean {
    return this.rawDepth > 0 || super.needsStrings();
  }

  /** Chromium wrote no XML declaration, so a stylesheet could write its own. Here that would be a second. */
  private isBeforeRoot(): boolean {
    return this.root === undefined && this.declaresXml;
  }

  private checkEncodable(text: string): void {
    if (this.charset === utf8 || this.losesCharacters) return;
    for (const character of text) {
      const codePoint = character.codePointAt(0)!;
      if (codePoint > 0x7f && !this.charset.canEncode(codePoint)) this.losesCharacters = true;
    }
  }

  private shownType({ method, mediaType }: ResultType): string {
    // As XML, an html element without a namespace is no page at all.
    const isOnlyHtml = mediaType === 'text/html' && this.root?.uri === '';
    if (method === 'html' || isOnlyHtml) return 'text/html';
    return SHOWN_AS_XML.test(mediaType) ? mediaType : 'text/xml';
  }
}

/** Keeps a result back, so that it can still be written another way. */
class HeldSink implements ResultSink {
  /** Absent once they have been sent. */
  chunks: Uint8Array[] | undefined = [];
  private type: ResultType | undefined = undefined;
  private length = 0;

  constructor(private readonly sink: ResultSink) {}

  start(type: ResultType): void {
    this.type = type;
  }

  write(chunk: Uint8Array): void {
    if (this.chunks === undefined) return this.sink.write(chunk);
    this.chunks.push(new Uint8Array(chunk));
    this.length += chunk.length;
    if (this.length > MAX_HELD_BYTES) this.release();
  }

  release(): void {
    const { chunks, sink } = this;
    if (chunks === undefined) return;
    this.chunks = undefined;
    sink.start(this.type!);
    for (const chunk of chunks) sink.write(chunk);
  }
}

function browsersKnow(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

/** `write` makes the whole result and ends it. It is called again, for UTF-8, if the encoding loses a character. */
export function serializeForBrowser(
  declared: OutputProperties,
  sink: ResultSink,
  onStrayAttribute: StrayListener,
  write: (serializer: Serializer) => void,
): void {
  const { method, mediaType, encoding } = declared;
  if (method === 'text') return write(createSerializer({ method, mediaType }, sink));
  // libxslt has no xhtml method, and chooses as if none were named.
  const properties: OutputProperties =
    method === 'xhtml'
      ? { ...declared, method: undefined, mediaType: mediaType ?? 'application/xhtml+xml' }
      : declared;
  if (encodingOrUtf8(encoding) !== utf8 && browsersKnow(encoding!)) {
    const held = new HeldSink(sink);
    const serializer = new BrowserSerializer(properties, held, onStrayAttribute);
    write(serializer);
    if (!serializer.losesCharacters || held.chunks === undefined) return held.release();
  }
  write(new BrowserSerializer({ ...properties, encoding: undefined }, sink, onStrayAttribute));
}
