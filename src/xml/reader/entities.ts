// A document's entities: what is declared, how a reference is followed, and how much that may add.

import { ApplyXsltError, isFailedRead } from '../../errors.js';
import { decodeXmlToUtf8 } from '../decode.js';
import type { ParseOptions, Resource } from '../input.js';
import { htmlEntityText } from '../platform.js';
import { urnOfPublicId } from '../public-id.js';
import { nodes } from '../tree.js';
import { absoluteUri } from '../url.js';
import { Byte, writeCodePoint } from './characters.js';
import { readCharacterReference, readDeclaration, readReferenceName, seesDeclaration } from './markup.js';
import { RUN_OVERSHOOT } from './runs.js';
import type { Scanner } from './scanner.js';
import { externalSource, internalSource, type Source } from './source.js';
import { reserveTextUpTo } from './store.js';

/** What reading a file counts for beyond its length, so that a DTD cannot ask for endless empty ones. */
const COST_OF_A_READ = 4096;
/** Likewise for a reference inside an entity, which takes as long as some dozens of bytes of text do. */
const COST_OF_NESTING = 32;

export interface ExternalId {
  systemId: string;
  publicId?: string;
  /** The URI of the file that declares it. */
  base: string;
}

/** Nothing if the system identifier is no URI reference. */
export function uriOf({ systemId, base }: ExternalId): string | undefined {
  return absoluteUri(systemId, base)?.split('#', 1)[0];
}

export class Entity {
  isOpen = false;
  isUnparsed = false;
  /** Whether its declaration stands outside the document's own text. */
  isDeclaredOutside = false;
  /** Its text, from its first use on; null if it cannot be read. */
  source: Source | null | undefined = undefined;

  constructor(
    /** Such as `&name;` or `%name;`. */
    readonly reference: string,
    readonly definition: string | ExternalId,
  ) {}
}

/** XML 1.0 §4.6. Returns the character, or 0. */
function skipPredefined(scanner: Scanner): number {
  if (scanner.skip('&amp;')) return Byte.Ampersand;
  if (scanner.skip('&lt;')) return Byte.Less;
  if (scanner.skip('&gt;')) return Byte.Greater;
  if (scanner.skip('&quot;')) return Byte.Quote;
  return scanner.skip('&apos;') ? Byte.Apostrophe : 0;
}

function htmlEntity(name: string): Entity | undefined {
  const text = htmlEntityText(name);
  if (text === undefined) return undefined;
  return new Entity(`&${name};`, text.replaceAll('&', '&#38;').replaceAll('<', '&#60;'));
}

export class Entities {
  isStandalone = false;
  /** Whether there is an external subset or a parameter entity reference, which weakens "Entity Declared" (§4.1). */
  hasIndirectDeclarations = false;
  /** Whether some of the DTD could not be read. */
  isIncomplete = false;
  /** Whether to pass over undeclared entities in silence, for a look at the head of a document. */
  ignoresUndeclared = false;
  private declared: Map<string, Entity> | undefined = undefined;
  private readonly open: Entity[] = [];
  /** What the DTD may yet add. A long document may fairly use many entities, so its length is allowed on top. */
  private allowance: number;
  /** The store's text cannot pass this offset, whatever of the document is still to come. */
  private textBound = nodes.textLength + RUN_OVERSHOOT;

  constructor(
    private readonly scanner: Scanner,
    private readonly maxExpansion: number,
    private readonly readEntity: ParseOptions['readEntity'],
  ) {
    this.allowance = maxExpansion + scanner.source.length;
    this.textBound += scanner.source.length;
    reserveTextUpTo(this.textBound);
  }

  /** Returns false for a repeat: the first declaration is binding (§4.2). */
  declare(entity: Entity): boolean {
    this.declared ??= new Map();
    if (this.declared.has(entity.reference)) return false;
    this.declared.set(entity.reference, entity);
    return true;
  }

  /** Accounts for bytes that the DTD adds to the document, and makes room for them. */
  grow(bytes: number, at: number): void {
    this.allowance -= bytes;
    if (this.allowance < 0) {
      const message = `Entities and attribute defaults add more than ${this.maxExpansion} bytes to the document.`;
      this.scanner.fail(message, at, 'document-too-large');
    }
    this.textBound += bytes;
    reserveTextUpTo(this.textBound);
  }

  /** From `&`: appends the character to the store's text, or enters and returns the entity. */
  followReference(context: 'content' | 'attribute'): Entity | undefined {
    const { scanner } = this;
    const start = scanner.pos;
    const isNumeric = scanner.bytes[start + 1] === Byte.Hash;
    const character = isNumeric ? readCharacterReference(scanner) : skipPredefined(scanner);
    if (character !== 0) {
      nodes.textLength = writeCodePoint(nodes.text, nodes.textLength, character);
      return undefined;
    }

    const entity = this.findGeneral(this.readName(), start);
    if (entity === undefined) return undefined;
    const { reference } = entity;
    if (entity.isUnparsed)
      scanner.fail(`The entity ${reference} is unparsed, so it cannot stand in text.`, start);
    if (context === 'attribute' && typeof entity.definition !== 'string') {
      scanner.fail(`The entity ${reference} is external, so it cannot stand in an attribute value.`, start);
    }

    if (this.enter(entity, start)) return entity;
    scanner.failUnlessBrowser(
      `The external entity ${reference} is missing, or may not be read from here.`,
      start,
    );
    return undefined;
  }

  /** From `%`: enters the entity, if it is declared and can be read. */
  followParameterReference(): boolean {
    const start = this.scanner.pos;
    const reference = `%${this.readName()};`;
    const entity = this.declared?.get(reference);
    this.hasIndirectDeclarations = true;
    if (entity !== undefined) return this.enterDeclarations(entity, start);
    if (this.isStandalone) this.scanner.fail(`The parameter entity ${reference} is not declared.`, start);
    if (!this.isIncomplete) this.scanner.warn(`The parameter entity ${reference} is not declared.`, start);
    return false;
  }

  /** Enters a part of the DTD, or notes that it is skipped. */
  enterDeclarations(entity: Entity, at: number): boolean {
    const isEntered = this.enter(entity, at);
    if (isEntered) return true;
    this.isIncomplete = true;
    const { systemId } = entity.definition as ExternalId;
    const name = JSON.stringify(systemId.slice(0, 200));
    this.scanner.warn(
      `The DTD ${name} is skipped, as it is missing or may not be read from here. Its defaults do not apply.`,
      at,
    );
    return false;
  }

  leave(): void {
    this.open.pop()!.isOpen = false;
    this.scanner.leave();
  }

  private readName(): string {
    const { scanner } = this;
    if (scanner.depth > 0) this.grow(COST_OF_NESTING, scanner.pos);
    return readReferenceName(scanner).text;
  }

  private findGeneral(name: string, at: number): Entity | undefined {
    const { scanner } = this;
    const reference = `&${name};`;
    const entity = this.declared?.get(reference);
    if (entity !== undefined) {
      if (this.isStandalone && entity.isDeclaredOutside && !this.open[0]?.reference.startsWith('%')) {
        scanner.fail(
          `The entity ${reference} is declared outside a document that says standalone="yes".`,
          at,
        );
      }
      return entity;
    }

    // A DTD that could not be read is most often XHTML's, so HTML's entities stand in for it.
    const standIn = this.isIncomplete ? htmlEntity(name) : undefined;
    if (standIn !== undefined) this.declare(standIn);
    if (standIn !== undefined || this.ignoresUndeclared) return standIn;

    if (this.isIncomplete) {
      scanner.failUnlessBrowser(
        `The entity ${reference} is not declared in the parts of the DTD that could be read.`,
        at,
      );
      return undefined;
    }
    if (this.isStandalone || !this.hasIndirectDeclarations) {
      scanner.fail(`The entity ${reference} is not declared. Declare it, or write the character itself.`, at);
    }
    scanner.warn(`The entity ${reference} is not declared, and is left out.`, at);
    return undefined;
  }

  private enter(entity: Entity, at: number): boolean {
    const { scanner } = this;
    if (entity.isOpen) scanner.fail(`The entity ${entity.reference} refers to itself.`, at);
    if (entity.source === undefined) entity.source = this.load(entity.definition, at);
    const { source } = entity;
    if (source === null) return false;
    this.grow(source.length, at);
    entity.isOpen = true;
    this.open.push(entity);
    scanner.enter(source, entity.reference, at);
    if (source.uri !== undefined && seesDeclaration(scanner)) readDeclaration(scanner, 'entity');
    return true;
  }

  private load(definition: string | ExternalId, at: number): Source | null {
    if (typeof definition === 'string') return internalSource(definition);
    if (this.readEntity === undefined) return null;
    const { publicId } = definition;
    // As in libxml2, a catalog is asked for the public identifier only if the system identifier leads nowhere.
    let resource = this.read(uriOf(definition), at);
    if (resource === undefined && publicId !== undefined) resource = this.read(urnOfPublicId(publicId), at);
    return resource === undefined ? null : externalSource(resource.uri, decodeXmlToUtf8(resource));
  }

  /** What may not be read counts as missing. */
  private read(uri: string | undefined, at: number): Resource | undefined {
    if (uri === undefined) return undefined;
    this.grow(COST_OF_A_READ, at);
    try {
      return this.readEntity!(uri);
    } catch (error) {
      const isMissing =
        error instanceof ApplyXsltError &&
        (this.scanner.browserRules ? isFailedRead(error) : error.code === 'refused');
      if (isMissing) return undefined;
      throw error;
    }
  }
}
