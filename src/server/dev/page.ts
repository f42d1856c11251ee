// Puts a script into a finished page, and changes nothing else about how a browser reads it.

import iconv from 'iconv-lite';
import { isXmlType, parseContentType } from '../request/header-value.js';

const PAGE_NAMESPACE = /xmlns(:[\w.-]+)?\s*=\s*["']http:\/\/www\.w3\.org\/(1999\/xhtml|2000\/svg)["']/;
const ROOT_START_TAG = /<[^?!][^>]*>/;
const COMMENT = /<!--[^]*?-->/g;

/** Each of these turns any bytes into text and back without loss. */
type View = 'latin1' | 'utf-16le' | 'utf-16be';

/** Markup is ASCII, which looks the same in nearly every encoding but UTF-16. */
function viewOf(bytes: Buffer, charset = ''): View {
  const mark = bytes.toString('hex', 0, 2);
  if (mark === 'feff' || (mark !== 'fffe' && /^utf-?16be$/i.test(charset))) return 'utf-16be';
  return mark === 'fffe' || /^utf-?16/i.test(charset) ? 'utf-16le' : 'latin1';
}

export class Page {
  private readonly view: View;
  private readonly text: string;
  private readonly isHtml: boolean;

  /** Whether an answer of this type is worth a closer look. */
  static mayBe(contentType: string): boolean {
    const { value } = parseContentType(contentType);
    return value === 'text/html' || isXmlType(value);
  }

  constructor(
    private readonly bytes: Buffer,
    private readonly contentType: string,
  ) {
    const { value, parameters } = parseContentType(contentType);
    this.isHtml = value === 'text/html';
    this.view = viewOf(bytes, parameters.get('charset'));
    // Comments are blanked, since what they hold is not markup.
    this.text = iconv
      .decode(bytes, this.view, { stripBOM: false })
      .replace(COMMENT, (comment) => ' '.repeat(comment.length));
  }

  /** Whether a browser lays it out. Other XML gets the browser's tree view, which a script would switch off. */
  get isRendered(): boolean {
    if (this.isHtml) return true;
    return Page.mayBe(this.contentType) && PAGE_NAMESPACE.test(ROOT_START_TAG.exec(this.text)?.[0] ?? '');
  }

  /** Whether its relative URLs may lead to another server. */
  get hasBase(): boolean {
    return /<base\s/i.test(this.text);
  }

  /** `script` is ASCII, and well-formed as XHTML. */
  withScript(script: string): Buffer {
    const index = this.isRendered ? this.placeForScript() : -1;
    if (index < 0) return this.bytes;
    const offset = this.view === 'latin1' ? index : 2 * index;
    const { bytes } = this;
    return Buffer.concat([
      bytes.subarray(0, offset),
      iconv.encode(script, this.view),
      bytes.subarray(offset),
    ]);
  }

  /** As late as can be: the doctype, the byte-order mark and a meta charset all count only near the start. */
  private placeForScript(): number {
    const { text } = this;
    if (!this.isHtml) return text.lastIndexOf('</');
    // The HTML parser adds to the body what follows </html>, but drops a script within or after a frameset.
    const hasFrames = /<\/(frameset|noframes)>\s*(<\/html>\s*)?$/i.test(text);
    return hasFrames ? text.search(/<frameset[\s>]/i) : text.length;
  }
}
