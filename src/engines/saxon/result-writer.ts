// SaxonJS serializes to strings, knows few encodings and does not report the method that it chose. So it is always
// asked for UTF-8, and this turns its text into the typed bytes of a result.

import { ApplyXsltError } from '../../errors.js';
import { XHTML_NAMESPACE } from '../../xml/names.js';
import { replaceEach } from '../../xml/replace.js';
import {
  encodingOrUtf8,
  outputEncoding,
  type OutputEncoding,
  type Transcoder,
  utf8,
} from '../../xml/serialize/encoding.js';
import {
  CHUNK_BYTES,
  type OutputMethod,
  type OutputProperties,
  type ResultSink,
  resultType,
} from '../../xml/serialize/output.js';

export type ResultForm = Pick<OutputProperties, 'method' | 'mediaType' | 'encoding'>;

const BATCH_CHARACTERS = CHUNK_BYTES / 4;
const PROLOG_ITEM = /\s+|<\?.*?>|<!--.*?-->|<!DOCTYPE[^>]*>/sy;
const ONLY_DECLARATION = /^\s*<\?xml [^>]*>\s*$/;
const META_OF_SERIALIZER = /(<[\w:]*meta http-equiv="Content-Type" content="[^"]*; charset=)UTF-8/i;
const META_OF_STYLESHEET = /(<meta charset=")([^"]*)/i;
const BEYOND_ASCII = /[^\0-\x7f]/gu;
const CDATA_MARK_OR_BEYOND_ASCII = /<!\[CDATA\[|\]\]>|[^\0-\x7f]/gu;

/** XSLT 3.0 §26: the first element decides, unless text precedes it. */
function defaultMethod(head: string): OutputMethod {
  let start = 0;
  PROLOG_ITEM.lastIndex = 0;
  while (PROLOG_ITEM.test(head)) start = PROLOG_ITEM.lastIndex;
  const tag = /^<(?:([^\s:>]+):)?(html)(?=[\s/>])[^>]*/i.exec(head.slice(start));
  if (tag === null) return 'xml';
  const [markup, prefix, local] = tag;
  const declaration = ` xmlns${prefix === undefined ? '' : `:${prefix}`}="`;
  if (!markup.includes(declaration)) return 'html';
  return local === 'html' && markup.includes(`${declaration}${XHTML_NAMESPACE}"`) ? 'xhtml' : 'xml';
}

const unitEscape = (unit: string): string => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`;

export class ResultWriter {
  private readonly encoding: OutputEncoding;
  private readonly transcode: Transcoder;
  private pending = '';
  private method: OutputMethod | undefined;
  private inCdata = false;

  constructor(
    private readonly form: ResultForm,
    private readonly sink: ResultSink,
  ) {
    this.encoding = encodingOrUtf8(form.encoding);
    this.transcode = this.encoding.transcoder();
  }

  /** Whether nothing but white space and an XML declaration has been written. */
  get isBlank(): boolean {
    return this.method === undefined && (this.pending.trim() === '' || ONLY_DECLARATION.test(this.pending));
  }

  write(text: string): void {
    this.pending += text;
    if (this.pending.length >= BATCH_CHARACTERS) this.flush();
  }

  flush(): void {
    let text = this.method === undefined ? this.start(this.pending) : this.pending;
    this.pending = '';
    if (text === '') return;
    if (this.encoding !== utf8) text = this.encodable(text);
    const bytes = this.transcode(text);
    for (let at = 0; at < bytes.length; at += CHUNK_BYTES)
      this.sink.write(bytes.subarray(at, at + CHUNK_BYTES));
  }

  /** Tells the sink the result's type, and puts the real encoding in place of UTF-8 in the first batch of text. */
  private start(text: string): string {
    const mark = text.startsWith('\uFEFF') ? '\uFEFF' : '';
    let head = text.slice(mark.length);
    const { name } = this.encoding;
    const method = this.form.method ?? defaultMethod(head);
    this.method = method;
    this.sink.start(resultType(method, this.form.mediaType, name));

    if (method === 'xml' || method === 'xhtml') {
      if (ONLY_DECLARATION.test(head)) return '';
      head = head.replace(/^(<\?xml version="[^"]*" encoding=")UTF-8/, `$1${name}`);
    }
    if (method === 'html' || method === 'xhtml') {
      head = head
        .replace(META_OF_SERIALIZER, `$1${name}`)
        .replace(META_OF_STYLESHEET, (meta, start, label) =>
          outputEncoding(label)?.name === name ? meta : start + name,
        );
    }

    // The transcoder of UTF-16 writes its own byte-order mark, and code pages have none.
    return this.encoding === utf8 ? mark + head : head;
  }

  /** The transcoder writes character references, so this deals with the places where those mean nothing. */
  private encodable(text: string): string {
    const { encoding, method } = this;
    if (method === 'html') return text;
    const isMarkup = method === 'xml' || method === 'xhtml';
    return replaceEach(text, isMarkup ? CDATA_MARK_OR_BEYOND_ASCII : BEYOND_ASCII, (found) => {
      const codePoint = found.codePointAt(0)!;
      const isCdataMark = codePoint < 0x80;
      if (isCdataMark) this.inCdata = found !== ']]>';
      if (isCdataMark || encoding.canEncode(codePoint)) return found;
      if (isMarkup) return this.inCdata ? `]]>${found}<![CDATA[` : found;
      if (method === 'json') return found.replace(/[^]/g, unitEscape);
      throw new ApplyXsltError(
        'transform-failed',
        `The result holds "${found}", which ${encoding.name} lacks. Choose another output encoding.`,
        { w3cCode: 'SERE0008' },
      );
    });
  }
}
