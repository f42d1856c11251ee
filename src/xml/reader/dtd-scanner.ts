import { Byte, isCharacter, isSpace } from './characters.js';
import type { Entities, ExternalId } from './entities.js';
import type { Scanner } from './scanner.js';
import type { Source } from './source.js';

const PUBLIC_ID = /^[-\w \r\n'()+,./:=?;!*#@$%]*$/;

/** Thrown from a declaration that needs a parameter entity from a part of the DTD that could not be read. */
export const MISSING_PART = Symbol('missing part');

/** The tokens inside a DTD's declarations, between which parameter entities begin and end (XML 1.0 §4.4.8). */
export class DtdScanner {
  private readonly document: Source;
  /** The number of entities that were open at the start of the current declaration. */
  private floor = 0;

  constructor(
    readonly scanner: Scanner,
    readonly entities: Entities,
  ) {
    this.document = scanner.source;
  }

  private get isInInternalSubset(): boolean {
    return this.scanner.locate().source === this.document;
  }

  startDeclaration(): void {
    this.floor = this.scanner.depth;
  }

  /** From `%`, inside a declaration. Returns false if the entity is lost with an unread part of the DTD. */
  followReference(): boolean {
    if (this.isInInternalSubset) {
      this.scanner.fail('In the internal subset, a parameter entity may stand only between declarations.');
    }
    return this.entities.followParameterReference() || !this.entities.isIncomplete;
  }

  /** Returns whether there was any; the edge of a parameter entity counts as a space. */
  skipSpace(): boolean {
    const { scanner } = this;
    for (let skipped = false; ; skipped = true) {
      if (isSpace(scanner.peek())) scanner.skipSpace();
      else if (scanner.peek() === Byte.Percent && scanner.seesNameByte(scanner.pos + 1)) {
        if (!this.followReference()) throw MISSING_PART;
      } else if (scanner.atEnd && scanner.depth > this.floor) this.entities.leave();
      else return skipped;
    }
  }

  requireSpace(): void {
    if (!this.skipSpace()) this.scanner.failExpecting('white space');
  }

  /** After MISSING_PART: steps past the `>` or `[` that ends what the DTD was saying, and returns it. */
  abandonDeclaration(): number {
    const { scanner } = this;
    for (;;) {
      const byte = scanner.peek();
      if (scanner.seesQuote()) scanner.readLiteral('a value');
      else if (scanner.atEnd && scanner.depth > this.floor) this.entities.leave();
      else if (!isCharacter(byte)) scanner.failExpecting('">"');
      else scanner.pos++;
      if (byte === Byte.Greater || byte === Byte.OpenBracket) return byte;
    }
  }

  endDeclaration(): void {
    this.skipSpace();
    this.scanner.expect('>');
  }

  /** §4.2.2. Only a notation may have a public identifier alone. */
  readExternalId(base: string, isNotation = false): ExternalId | undefined {
    const { scanner } = this;
    let publicId: string | undefined;
    if (scanner.skip('PUBLIC')) {
      this.requireSpace();
      const start = scanner.pos;
      publicId = scanner.readLiteral('a public identifier');
      if (!PUBLIC_ID.test(publicId)) {
        scanner.fail('This public identifier holds a character that is not allowed in one.', start);
      }
      const hasSpace = this.skipSpace();
      if (isNotation && !scanner.seesQuote()) return undefined;
      if (!hasSpace) scanner.failExpecting('white space and a system identifier');
    } else if (scanner.skip('SYSTEM')) this.requireSpace();
    else scanner.failExpecting('"SYSTEM" or "PUBLIC"');
    return { systemId: scanner.readLiteral('a system identifier'), publicId, base };
  }
}
