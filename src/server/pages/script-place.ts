// Finds the place for a script that must run before all others of a page. That is after the doctype, which sets the
// layout mode only if nothing precedes it; after the meta elements, so that the charset stays near the start and a
// Content-Security-Policy governs the script too; and before a base element can send its URL elsewhere.

import { Tokenizer } from 'htmlparser2';
import { XHTML_NAMESPACE } from '../../xml/names.js';

const PASSED_ELEMENTS = new Set(['html', 'head', 'meta', 'title']);
const BYTE_ORDER_MARK = /^(\xef\xbb\xbf|\ufeff)/;
/** After this, in ISO-2022-JP, bytes that look like markup may be halves of characters. */
const ESCAPE = '\x1b';
const MAX_SCANNED = 1024 * 1024;

const ignore = (): void => {};

/** Takes a page's text piece by piece. */
export class ScriptPlace {
  /** The script belongs here or later; once the search is over, here. */
  index = 0;
  /** `none` is for XML that is not XHTML, and for a page that is still in its preamble after a megabyte. */
  outcome: 'found' | 'none' | undefined;
  private text = '';
  private isInTitle = false;
  private tagName = '';
  private isInXhtml = false;
  private readonly tokenizer: Tokenizer;

  constructor(private readonly isXml: boolean) {
    const pass = (_start: number, end: number): void => this.passTo(this.text.indexOf('>', end) + 1);
    this.tokenizer = new Tokenizer(
      { xmlMode: isXml, decodeEntities: false },
      {
        onopentagname: (start, end) => this.startTag(start, end),
        onopentagend: (end) => this.endOfStartTag(end, this.tagName === 'title'),
        onselfclosingtag: (end) => this.endOfStartTag(end, this.tagName === 'title' && !isXml),
        onclosetag: (start, end) => {
          this.isInTitle = false;
          if (['title', 'meta'].includes(this.nameAt(start, end))) pass(start, end);
          else this.settleAt(start - '</'.length);
        },
        ontext: (start, end) => this.characters(start, end),
        oncomment: pass,
        ondeclaration: pass,
        onprocessinginstruction: pass,
        oncdata: ignore,
        onattribname: ignore,
        onattribdata: ignore,
        onattribentity: ignore,
        onattribend: ignore,
        ontextentity: ignore,
        onend: ignore,
      },
    );
  }

  write(piece: string): void {
    const [plain, escaped] = piece.split(ESCAPE, 2);
    this.text += plain;
    this.tokenizer.write(plain);
    if (escaped !== undefined) this.settleAt(this.index);
    else if (this.text.length > MAX_SCANNED) this.outcome ??= 'none';
  }

  end(): void {
    this.outcome ??= this.isXml ? 'none' : 'found';
  }

  private nameAt(start: number, end: number): string {
    return this.text.slice(start, end).toLowerCase().replace(/^.*:/, '');
  }

  private startTag(start: number, end: number): void {
    this.tagName = this.nameAt(start, end);
    if (this.isInTitle) return;
    if (PASSED_ELEMENTS.has(this.tagName)) this.passTo(start - 1);
    else this.settleAt(start - 1);
  }

  private endOfStartTag(end: number, opensTitle: boolean): void {
    if (this.isXml && !this.isInXhtml) {
      this.isInXhtml = this.text.slice(this.index, end).includes(XHTML_NAMESPACE);
      if (!this.isInXhtml) this.outcome ??= 'none';
    }
    this.isInTitle ||= opensTitle;
    this.passTo(end + 1);
  }

  private characters(start: number, end: number): void {
    // Before the root of XML, what looks like text is the rest of a DTD.
    if (this.isInTitle || (this.isXml && !this.isInXhtml)) return;
    const from = Math.max(start, BYTE_ORDER_MARK.exec(this.text)?.[0].length ?? 0);
    const offset = this.text.slice(from, end).search(/[^ \t\n\f\r]/);
    if (offset < 0) this.passTo(end);
    else this.settleAt(from + offset);
  }

  private passTo(index: number): void {
    if (this.outcome === undefined && !this.isInTitle) this.index = Math.max(this.index, index);
  }

  private settleAt(index: number): void {
    this.passTo(index);
    this.outcome ??= this.isXml && !this.isInXhtml ? 'none' : 'found';
  }
}
