// Puts a script into a finished page, and changes nothing else about how a browser reads it.

import { ByteView } from '../pages/byte-view.js';
import { isXmlType, parseContentType } from '../request/header-value.js';

const PAGE_NAMESPACE = /xmlns(:[\w.-]+)?\s*=\s*["']http:\/\/www\.w3\.org\/(1999\/xhtml|2000\/svg)["']/;
const ROOT_START_TAG = /<[^?!][^>]*>/;
const COMMENT = /<!--[^]*?-->/g;

export class Page {
  private readonly view: ByteView;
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
    this.view = new ByteView(bytes, parameters.get('charset'));
    // Comments are blanked, since what they hold is not markup.
    this.text = this.view.textOf(bytes).replace(COMMENT, (comment) => ' '.repeat(comment.length));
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
    const offset = index * this.view.width;
    const { bytes } = this;
    return Buffer.concat([bytes.subarray(0, offset), this.view.bytesOf(script), bytes.subarray(offset)]);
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
