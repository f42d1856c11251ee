// Names as they are written, found by their bytes. Each remembers what it last resolved to and what followed it,
// so that a document's thousandth <item> costs a comparison or two and no string.

import { names } from '../names.js';
import { NAME, NAME_BYTES, QUALIFIED_NAME } from './characters.js';

/** Also bounds namespace names and IDs: V8 hashes much longer strings by their length alone. */
export const MAX_NAME_BYTES = 8000;

const SLOT_BITS = 12;
const MAX_IDLE_WEIGHT = 8 * 1024 * 1024;
const ENTRY_WEIGHT = 300;
const MAX_TAG_SERIAL = 2 ** 29;

export const enum NameSyntax {
  Invalid,
  /** A Name whose colons break the rules of namespaces. */
  Unqualified,
  Qualified,
}

export class RawName {
  readonly syntax: NameSyntax;
  readonly prefix: string;
  readonly local: string;
  readonly hasPrefix: boolean;
  readonly isXmlId: boolean;
  /** The prefix that an attribute of this name declares: empty for `xmlns`. */
  readonly declares: string | undefined;

  /** The scope in which `elementName` and `elementType` hold. */
  elementScope = -1;
  elementName = 0;
  elementType = 0;
  /** Likewise; for a name without a prefix, they hold in every scope. */
  attributeScope = -1;
  attributeName = 0;
  attributeType = 0;
  /** The serial of the last tag that had an attribute of this name. */
  lastTag = 0;

  /** Guesses at the next name, from the last time: after this start tag, this end tag, and so on. */
  afterStart: RawName = this;
  afterEnd: RawName = this;
  firstAttribute: RawName = this;
  nextAttribute: RawName = this;

  /** Its bytes in fours, little-endian, and then the up to three that remain. */
  private readonly words: number[];
  private readonly tail: number;
  private readonly tailMask: number;

  /** `view` holds the same name at `start`. */
  constructor(
    readonly text: string,
    view: DataView,
    start: number,
    readonly length: number,
  ) {
    if (QUALIFIED_NAME.test(text)) this.syntax = NameSyntax.Qualified;
    else this.syntax = NAME.test(text) ? NameSyntax.Unqualified : NameSyntax.Invalid;
    const colon = text.indexOf(':');
    this.prefix = colon < 0 ? '' : text.slice(0, colon);
    this.local = text.slice(colon + 1);
    this.hasPrefix = colon >= 0;
    this.isXmlId = text === 'xml:id';
    const declaresPrefix = this.prefix === 'xmlns' && this.syntax === NameSyntax.Qualified;
    this.declares = text === 'xmlns' ? '' : declaresPrefix ? this.local : undefined;

    this.words = new Array(length >> 2);
    for (let index = 0; index < this.words.length; index++)
      this.words[index] = view.getInt32(start + 4 * index, true);
    this.tailMask = (1 << (8 * (length & 3))) - 1;
    this.tail = view.getInt32(start + (length & ~3), true) & this.tailMask;
  }

  /** Whether the text at `offset` starts with this name. */
  standsAt(view: DataView, offset: number): boolean {
    const { words } = this;
    for (let index = 0; index < words.length; index++, offset += 4) {
      if (view.getInt32(offset, true) !== words[index]) return false;
    }
    return (view.getInt32(offset, true) & this.tailMask) === this.tail;
  }
}

/** A name that stands nowhere, since its one byte is not UTF-8. */
function noName(): RawName {
  return new RawName('', new DataView(Uint8Array.of(0xff, 0, 0, 0).buffer), 0, 1);
}

class RawNameTable {
  /** The guess where there is none yet. */
  none = noName();
  /** Counts start tags. */
  tagSerial = 0;
  /** A cache in front of `byText`: names that collide here cost a look-up there, never a search. */
  private readonly slots = new Array<RawName>(1 << SLOT_BITS).fill(this.none);
  private readonly byText = new Map<string, RawName>();
  private generation = names.generation;
  private weight = 0;

  /** Call before each document. */
  refresh(): void {
    const isCurrent = this.generation === names.generation && this.tagSerial < MAX_TAG_SERIAL;
    if (isCurrent && this.weight <= MAX_IDLE_WEIGHT) return;
    this.generation = names.generation;
    this.weight = this.tagSerial = 0;
    this.none = noName();
    this.slots.fill(this.none);
    this.byText.clear();
  }

  /** The run of name bytes at `start`, which may be empty or no valid name; nothing if it is too long. */
  find(bytes: Buffer, view: DataView, start: number): RawName | undefined {
    let end = start;
    let hash = 0;
    for (let byte = bytes[end]; NAME_BYTES[byte] === 1; byte = bytes[++end]) {
      hash = Math.imul(hash ^ byte, 0x9e3779b1);
    }
    const slot = hash >>> (32 - SLOT_BITS);
    const cached = this.slots[slot];
    if (cached.length === end - start && cached.standsAt(view, start)) return cached;
    if (end - start > MAX_NAME_BYTES) return undefined;
    const text = bytes.toString('utf8', start, end);
    let name = this.byText.get(text);
    if (name === undefined) {
      name = new RawName(text, view, start, end - start);
      this.byText.set(text, name);
      this.weight += ENTRY_WEIGHT + 4 * name.length;
    }
    this.slots[slot] = name;
    return name;
  }
}

export const rawNames = new RawNameTable();
