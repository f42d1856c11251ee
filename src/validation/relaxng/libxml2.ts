// One grammar in a WebAssembly instance of its own. Such memory never shrinks, and a trap leaves it in disorder, so
// the only way to clean up is to drop the instance. The package's own classes share one instance for good, and
// gather every error without bound; this file uses the module beneath them, and so the version is pinned.

import instantiate, { type LibXml2 } from 'libxml2-wasm/lib/libxml2raw.mjs';
import { withinMemory } from './memory.js';

/** The package's types leave out Emscripten's options. */
const instantiateWith = instantiate as (options: { printErr(line: string): void }) => Promise<LibXml2>;

/** XML_PARSE_NONET, _COMPACT, _HUGE and _NO_XXE. Our reader has already applied the limits. */
const PARSE_OPTIONS = 2048 | 65_536 | 524_288 | 8_388_608;
const ERROR_LEVEL = 2;
const ELEMENT_NODE = 1;
/** A node's line has 16 bits, and their highest value is reserved. */
const MAX_LINE = 65_534;

/** Offsets in xmlError. */
const enum ErrorField {
  Message = 8,
  Level = 12,
  File = 16,
  Line = 20,
  Node = 48,
}

/** Offsets in xmlNode. */
const enum NodeField {
  Type = 4,
  Children = 12,
  Parent = 20,
  Next = 24,
  Line = 56,
}

/** libxml2 prints what is wrong with IDs, and tells no handler. */
const PRINTED_ERROR = /^[^:]*:(\d+): (?:element \S+ )?validity error : (.*)/;

/** An error as libxml2 raised it. */
interface RawError {
  message: string;
  /** The name of the grammar's module. */
  file: string;
  line: number;
  /** The address of the element that it is about; 0 if there is none. */
  address: number;
}

export type GrammarFault = Omit<RawError, 'address'>;

export interface Complaint {
  message: string;
  /** The element's number in document order, from 1; 0 if there is none. */
  element: number;
}

/** `addresses` are those of the document's elements, in order. */
function complaintsOf(errors: RawError[], addresses: number[]): Complaint[] {
  const wanted = new Set(errors.map(({ address }) => address));
  const numbers = new Map<number, number>();
  for (const [index, address] of addresses.entries())
    if (wanted.has(address)) numbers.set(address, index + 1);

  // `numberElements` has put each element's number in the place of its line.
  const elements = errors.map(({ address, line }) => numbers.get(address) ?? line);
  return errors.map(({ message }, index) => {
    // An extra element in an interleave is placed only by the error after it.
    const isPlacedByNext = elements[index] === 0 && message.startsWith('Extra element');
    return { message, element: elements[isPlacedByNext ? index + 1 : index] ?? 0 };
  });
}

/** Its methods throw if libxml2 traps or runs out of memory, and it must not be used after that. */
export class Libxml2Grammar {
  private readonly onError: number;
  private errors: RawError[] = [];
  private maxErrors = 0;
  private schema = 0;

  private constructor(private readonly wasm: LibXml2) {
    this.onError = wasm.addFunction((_: number, error: number) => this.noteRaised(error), 'vii');
    wasm._xmlInitParser();
  }

  static async create(): Promise<Libxml2Grammar> {
    const printErr = (line: string): void => grammar.notePrinted(line);
    const grammar = new Libxml2Grammar(await instantiateWith({ printErr }));
    return grammar;
  }

  /** The size of its memory, which never shrinks. */
  get bytes(): number {
    return this.wasm.HEAPU8.length;
  }

  /** A module's name is its index. Gives the first fault, if the grammar cannot be used. */
  compile(modules: string[]): GrammarFault | undefined {
    const { wasm } = this;
    const texts = modules.map((text) => Buffer.from(text));
    this.serve(texts);
    withinMemory(() => {
      // The compiled grammar points into this document, so it is never freed.
      const context = wasm._xmlRelaxNGNewDocParserCtxt(this.parse([texts[0]], '0'));
      wasm._xmlRelaxNGSetParserStructuredErrors(context, this.onError, 0);
      this.listen(1);
      this.schema = wasm._xmlRelaxNGParse(context);
      wasm._xmlRelaxNGFreeParserCtxt(context);
    });
    wasm._xmlCleanupInputCallbacks();
    // The callbacks live as long as the instance, and would keep the texts alive.
    texts.length = 0;

    if (this.schema !== 0) return undefined;
    return this.errors[0] ?? { message: 'The schema cannot be compiled.', file: '0', line: 0 };
  }

  /** Gives the first `max` errors of a document in UTF-8; none if it is valid. */
  validate(chunks: Uint8Array[], max: number): Complaint[] {
    const { wasm } = this;
    return withinMemory(() => {
      this.listen(0);
      const document = this.parse(chunks, 'source');
      const addresses = this.numberElements(document);
      const context = wasm._xmlRelaxNGNewValidCtxt(this.schema);
      wasm._xmlRelaxNGSetValidStructuredErrors(context, this.onError, 0);

      this.listen(max);
      const isValid = wasm._xmlRelaxNGValidateDoc(context, document) === 0;
      wasm._xmlRelaxNGFreeValidCtxt(context);
      wasm._xmlFreeDoc(document);

      if (isValid) return [];
      return this.errors.length > 0
        ? complaintsOf(this.errors, addresses)
        : [{ message: 'The document is not valid.', element: 0 }];
    });
  }

  private listen(max: number): void {
    this.errors = [];
    this.maxErrors = max;
  }

  private field(pointer: number, offset: ErrorField | NodeField): number {
    return this.wasm.HEAP32[(pointer + offset) >> 2];
  }

  private noteRaised(error: number): void {
    if (this.errors.length >= this.maxErrors || this.field(error, ErrorField.Level) < ERROR_LEVEL) return;

    let address = this.field(error, ErrorField.Node);
    while (address !== 0 && this.field(address, NodeField.Type) !== ELEMENT_NODE)
      address = this.field(address, NodeField.Parent);
    this.errors.push({
      message: this.wasm.UTF8ToString(this.field(error, ErrorField.Message)).trim(),
      file: this.wasm.UTF8ToString(this.field(error, ErrorField.File)),
      line: this.field(error, ErrorField.Line),
      address,
    });
  }

  private notePrinted(text: string): void {
    const [, line, message] = PRINTED_ERROR.exec(text) ?? [];
    if (message === undefined || this.errors.length >= this.maxErrors) return;
    this.errors.push({ message, file: '', line: Number(line), address: 0 });
  }

  /**
   * Gives the addresses of the elements, in order. A broken IDREF is reported with a line and no node, so each
   * element's line is replaced by its number.
   */
  private numberElements(document: number): number[] {
    const addresses: number[] = [];
    const shorts = new Uint16Array(this.wasm.HEAPU8.buffer);
    for (
      let node = this.field(document, NodeField.Children);
      node !== 0;
      node = this.following(node, document)
    ) {
      if (this.field(node, NodeField.Type) !== ELEMENT_NODE) continue;
      addresses.push(node);
      shorts[(node + NodeField.Line) >> 1] = addresses.length <= MAX_LINE ? addresses.length : 0;
    }
    return addresses;
  }

  /** The next node in document order; 0 after the last. */
  private following(node: number, document: number): number {
    const child =
      this.field(node, NodeField.Type) === ELEMENT_NODE ? this.field(node, NodeField.Children) : 0;
    if (child !== 0) return child;

    for (let outer = node; outer !== document; outer = this.field(outer, NodeField.Parent)) {
      const sibling = this.field(outer, NodeField.Next);
      if (sibling !== 0) return sibling;
    }
    return 0;
  }

  private parse(chunks: Uint8Array[], name: string): number {
    const { wasm } = this;
    const length = chunks.reduce((sum, chunk) => sum + chunk.length, 0);
    const start = wasm._malloc(length + name.length + 1);
    if (start === 0) throw new RangeError('libxml2 is out of memory.');
    let at = start;
    for (const chunk of chunks) {
      wasm.HEAPU8.set(chunk, at);
      at += chunk.length;
    }
    wasm.stringToUTF8(name, at, name.length + 1);
    const context = wasm._xmlNewParserCtxt();
    wasm._xmlCtxtSetErrorHandler(context, this.onError, 0);
    const document = wasm._xmlCtxtReadMemory(context, start, length, at, 0, PARSE_OPTIONS);
    wasm._xmlFreeParserCtxt(context);
    wasm._free(start);
    if (document === 0) throw new RangeError('libxml2 cannot hold the document.');
    return document;
  }

  /** Answers every name, so that libxml2 has no reason to look elsewhere. */
  private serve(texts: Buffer[]): void {
    const { wasm } = this;
    /** What is left to read, by handle. Handle 0 means failure. */
    const rests: Buffer[] = [Buffer.alloc(0)];
    const open = (name: number): number => {
      const text = texts[Number(wasm.UTF8ToString(name))];
      if (text === undefined) return 0;
      rests.push(text);
      return rests.length - 1;
    };
    const read = (handle: number, target: number, room: number): number => {
      const length = rests[handle].copy(wasm.HEAPU8, target, 0, Math.min(room, rests[handle].length));
      rests[handle] = length === 0 ? rests[0] : rests[handle].subarray(length);
      return length;
    };
    wasm._xmlRegisterInputCallbacks(
      wasm.addFunction(() => 1, 'ii'),
      wasm.addFunction(open, 'ii'),
      wasm.addFunction(read, 'iiii'),
      wasm.addFunction(() => 0, 'ii'),
    );
  }
}
