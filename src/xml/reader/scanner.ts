import type { ErrorCode } from '../../errors.js';
import type { ParseOptions } from '../input.js';
import { Byte, codePointLabel, hasTextAt, isCharacter, isSpace, NAME_BYTES } from './characters.js';
import { errorAt } from './place.js';
import { MAX_NAME_BYTES, NameSyntax, type RawName, rawNames } from './raw-names.js';
import { RunCopier } from './runs.js';
import type { Source } from './source.js';

const MAX_WARNINGS = 20;

/** A place in a file. */
export interface Location {
  source: Source;
  uri: string;
  offset: number;
}

/** An entity whose text is being read, and where to go on after it. */
interface Frame {
  /** Such as `&name;`. */
  reference: string;
  outer: Source;
  resumeAt: number;
  /** Where the reference stands; or, inside an internal entity, the one in a file that led to it. */
  origin: Location;
}

/** A position in a document and the entities that it refers to, with the tokens that all of XML's syntax shares. */
export class Scanner {
  bytes: Buffer;
  view: DataView;
  pos = 0;
  /** Bounds the work of a look at a document's head: a name that is new costs far more than its bytes. */
  tokensLeft = Infinity;
  readonly runs: RunCopier = new RunCopier(this);
  private readonly frames: Frame[] = [];
  private warnings = 0;

  constructor(
    public source: Source,
    private readonly onWarning: ParseOptions['onWarning'],
    readonly browserRules = false,
  ) {
    this.bytes = source.bytes;
    this.view = source.view;
  }

  /** The number of entities that are open. */
  get depth(): number {
    return this.frames.length;
  }

  /** Whether the innermost entity, or else the document, has been read to its end. */
  get atEnd(): boolean {
    return this.pos >= this.source.length;
  }

  enter(source: Source, reference: string, referenceStart: number): void {
    this.frames.push({
      reference,
      outer: this.source,
      resumeAt: this.pos,
      origin: this.locate(referenceStart),
    });
    this.switchTo(source, 0);
  }

  leave(): void {
    const { outer, resumeAt } = this.frames.pop()!;
    this.switchTo(outer, resumeAt);
  }

  locate(offset = this.pos): Location {
    const { source } = this;
    if (source.uri === undefined) return this.frames[this.frames.length - 1].origin;
    return { source, uri: source.uri, offset: Math.min(offset, source.length) };
  }

  fail(message: string, at = this.pos, code: ErrorCode = 'document-malformed'): never {
    const { source, uri, offset } = this.locate(at);
    if (source !== this.source)
      message += ` This is in the text of ${this.frames[this.depth - 1].reference}.`;
    throw errorAt(uri, source.bytes.subarray(0, source.length), offset, message, code);
  }

  /** Fails on whatever stands at the position, which is not `wanted`. */
  failExpecting(wanted: string): never {
    if (this.atEnd)
      this.fail(`Expected ${wanted}, but the ${this.depth > 0 ? 'entity' : 'document'} ends here.`);
    const found = this.bytes.toString('utf8', this.pos, this.pos + 4).codePointAt(0)!;
    if (!isCharacter(found)) this.fail(`XML does not allow the character ${codePointLabel(found)}.`);
    const shown = isSpace(found) ? 'white space' : `"${String.fromCodePoint(found)}"`;
    this.fail(`Expected ${wanted}, but found ${shown}.`);
  }

  /** A fault that Chromium's XSLT got past. If this returns, the caller recovers as it did. */
  failUnlessBrowser(message: string, at: number): void {
    if (this.browserRules) this.warn(message, at);
    else this.fail(message, at);
  }

  warn(message: string, at = this.pos): void {
    if (this.onWarning === undefined || this.warnings++ >= MAX_WARNINGS) return;
    const { source, uri, offset } = this.locate(at);
    const { line, column } = source.lines.moveTo(offset);
    this.onWarning({ message, file: uri, line, column });
  }

  peek(): number {
    return this.bytes[this.pos];
  }

  sees(text: string): boolean {
    return hasTextAt(this.bytes, this.pos, text);
  }

  seesNameByte(offset = this.pos): boolean {
    return NAME_BYTES[this.bytes[offset]] === 1;
  }

  seesQuote(): boolean {
    return this.peek() === Byte.Quote || this.peek() === Byte.Apostrophe;
  }

  /** Steps over `text` if it stands here. */
  skip(text: string): boolean {
    if (!this.sees(text)) return false;
    this.pos += text.length;
    return true;
  }

  expect(text: string): void {
    if (!this.skip(text)) this.failExpecting(`"${text}"`);
  }

  /** Returns whether there was any. */
  skipSpace(): boolean {
    const { bytes, pos: start } = this;
    let pos = start;
    while (isSpace(bytes[pos])) pos++;
    this.pos = pos;
    return pos > start;
  }

  /** Steps over an opening quote, and returns it. */
  openQuote(what: string): number {
    if (!this.seesQuote()) this.failExpecting(`${what} in quotes`);
    return this.bytes[this.pos++];
  }

  /** Steps past the next `terminator`, checking the characters on the way. Returns the offset at which it starts. */
  skipPast(terminator: string, what: string): number {
    const { bytes, pos: start } = this;
    const first = terminator.charCodeAt(0);
    for (let pos = start; ; pos++) {
      const byte = bytes[pos];
      if (byte === first && hasTextAt(bytes, pos, terminator)) {
        this.pos = pos + terminator.length;
        return pos;
      }
      if (byte < Byte.Space && !isSpace(byte)) {
        this.pos = pos;
        if (this.atEnd) this.fail(`This ${what} is never closed.`, start);
        this.failExpecting(terminator);
      }
    }
  }

  /** Quoted text in which references mean nothing. */
  readLiteral(what: string): string {
    const quote = String.fromCharCode(this.openQuote(what));
    const start = this.pos;
    return this.bytes.toString('utf8', start, this.skipPast(quote, 'quotation'));
  }

  /** One or more name bytes, which need not make a name. */
  readToken(what: string): RawName {
    if (--this.tokensLeft < 0) this.fail('There are too many names.', this.pos, 'document-too-large');
    const token = rawNames.find(this.bytes, this.view, this.pos);
    if (token === undefined) {
      this.fail(`This name is longer than ${MAX_NAME_BYTES} bytes.`, this.pos, 'document-too-large');
    }
    if (token.length === 0) this.failExpecting(what);
    this.pos += token.length;
    return token;
  }

  readName(what: string, least = NameSyntax.Unqualified): RawName {
    const name = this.readToken(what);
    if (name.syntax >= least) return name;
    const fault = `"${name.text}" is not valid as ${what}.`;
    if (name.syntax === NameSyntax.Invalid) this.fail(fault, this.pos - name.length);
    this.failUnlessBrowser(fault, this.pos - name.length);
    return name;
  }

  /** Namespaces in XML 1.0 §7: only the names of elements and attributes may hold a colon. */
  readColonlessName(what: string): RawName {
    const name = this.readName(what, NameSyntax.Qualified);
    if (name.hasPrefix) this.failUnlessBrowser(`A colon is not allowed in ${what}.`, this.pos - name.length);
    return name;
  }

  private switchTo(source: Source, pos: number): void {
    this.source = source;
    this.bytes = source.bytes;
    this.view = source.view;
    this.pos = pos;
  }
}
