// One grammar in a WebAssembly instance of its own. Such memory never shrinks, and a trap leaves it in disorder, so
// the only way to clean up is to drop the instance. The package's own classes share one instance for good, and
// gather every error without bound; this file uses the module beneath them, and so the version is pinned.

import instantiate, { type LibXml2 } from 'libxml2-wasm/lib/libxml2raw.mjs';
import type { GrammarLanguage } from '../validator.js';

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

export interface Complaint {
  message: string;
  /** The name of the grammar's module. */
  file: string;
  line: number;
  /** For a document: the element's number in document order, from 1; 0 if there is none. */
  element: number;
}

const FAMILIES = { xsd: 'Schema', rng: 'RelaxNG' } as const;

function replaceAddresses(complaints: Complaint[], elements: number[]): void {
  const numbers = new Map(complaints.map(({ element }) => [element, 0]));
  elements.forEach((address, index) => numbers.has(address) && numbers.set(address, index + 1));
  for (const complaint of complaints) complaint.element = numbers.get(complaint.element) || complaint.line;
  // An extra element in a RELAX NG interleave is placed only by the complaint after it.
  for (const [index, complaint] of complaints.entries())
    if (complaint.message.startsWith('Extra element'))
      complaint.element ||= complaints[index + 1]?.element ?? 0;
}

export class Libxml2Grammar {
  private readonly family: (typeof FAMILIES)[GrammarLanguage];
  private readonly onError: number;
  private complaints: Complaint[] = [];
  private maxComplaints = 0;
  private schema = 0;

  private constructor(
    private readonly wasm: LibXml2,
    language: GrammarLanguage,
  ) {
    this.family = FAMILIES[language];
    this.onError = wasm.addFunction((_: number, error: number) => this.note(error), 'vii');
    wasm._xmlInitParser();
  }

  static async create(language: GrammarLanguage): Promise<Libxml2Grammar> {
    return new Libxml2Grammar(await instantiate(), language);
  }

  /** A module's name is its index. Gives the first fault, if the grammar cannot be used. */
  compile(modules: string[]): Complaint | undefined {
    const { wasm, family } = this;
    const texts = modules.map((text) => Buffer.from(text));
    this.serve(texts);
    this.listen(1);
    // The compiled grammar points into this document, so it is never freed.
    const context = wasm[`_xml${family}NewDocParserCtxt`](this.parse([texts[0]], '0'));
    wasm[`_xml${family}SetParserStructuredErrors`](context, this.onError, 0);
    this.listen(1);
    this.schema = wasm[`_xml${family}Parse`](context);
    wasm[`_xml${family}FreeParserCtxt`](context);
    wasm._xmlCleanupInputCallbacks();
    texts.length = 0;
    if (this.schema !== 0) return undefined;
    return (
      this.complaints[0] ?? { message: 'The schema cannot be compiled.', file: '0', line: 0, element: 0 }
    );
  }

  /** Gives the first `max` errors of a document in UTF-8; none if it is valid. */
  validate(chunks: Uint8Array[], max: number): Complaint[] {
    const { wasm, family } = this;
    this.listen(0);
    const document = this.parse(chunks, '');
    const elements = this.numberElements(document);
    const context = wasm[`_xml${family}NewValidCtxt`](this.schema);
    wasm[`_xml${family}SetValidStructuredErrors`](context, this.onError, 0);
    this.listen(max);
    const verdict = wasm[`_xml${family}ValidateDoc`](context, document);
    const complaints = verdict === 0 ? [] : this.complaints;
    if (complaints.length > 0) replaceAddresses(complaints, elements);
    else if (verdict !== 0)
      complaints.push({ message: 'The document is not valid.', file: '', line: 0, element: 0 });
    wasm[`_xml${family}FreeValidCtxt`](context);
    wasm._xmlFreeDoc(document);
    return complaints;
  }

  private listen(max: number): void {
    this.complaints = [];
    this.maxComplaints = max;
  }

  private field(pointer: number, offset: ErrorField | NodeField): number {
    return this.wasm.HEAP32[(pointer + offset) >> 2];
  }

  /** Until `replaceAddresses`, a complaint's element is its address. */
  private note(error: number): void {
    if (this.complaints.length >= this.maxComplaints || this.field(error, ErrorField.Level) < ERROR_LEVEL)
      return;
    let node = this.field(error, ErrorField.Node);
    while (node !== 0 && this.field(node, NodeField.Type) !== ELEMENT_NODE)
      node = this.field(node, NodeField.Parent);
    this.complaints.push({
      message: this.wasm.UTF8ToString(this.field(error, ErrorField.Message)).trim(),
      file: this.wasm.UTF8ToString(this.field(error, ErrorField.File)),
      line: this.field(error, ErrorField.Line),
      element: node,
    });
  }

  /**
   * Gives the addresses of the elements, in order. A broken keyref is reported with a line and no node, so each
   * element's line is replaced by its number.
   */
  private numberElements(document: number): number[] {
    const elements: number[] = [];
    const shorts = new Uint16Array(this.wasm.HEAPU8.buffer);
    for (let node = this.field(document, NodeField.Children); node !== document;) {
      const isElement = this.field(node, NodeField.Type) === ELEMENT_NODE;
      if (isElement)
        shorts[(node + NodeField.Line) >> 1] = elements.push(node) <= MAX_LINE ? elements.length : 0;
      let next = isElement ? this.field(node, NodeField.Children) : 0;
      while (next === 0 && node !== document) {
        next = this.field(node, NodeField.Next);
        node = this.field(node, NodeField.Parent);
      }
      if (next !== 0) node = next;
    }
    return elements;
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
      return text === undefined ? 0 : rests.push(text) - 1;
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
