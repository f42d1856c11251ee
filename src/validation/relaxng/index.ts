// RELAX NG. libxml2 gets the tree that our reader made, so both judge the same document.

import { ApplyXsltError } from '../../errors.js';
import { MIB } from '../../resources/settings.js';
import type { OutlineElement } from '../../xml/outline.js';
import { serializeDocument } from '../../xml/serialize/libxslt/document.js';
import { kindOf, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import { placeOfLine } from '../mapped-xml.js';
import type { Observations } from '../observations.js';
import type { SchemaFiles } from '../schema-files.js';
import { type CompiledGrammar, schemaFault, type Validator } from '../validator.js';
import { type Complaint, type GrammarFault, Libxml2Grammar } from './libxml2.js';
import { GrammarModules } from './modules.js';

/** libxml2's validator recurses, on a small stack. */
const MAX_DEPTH = 256;

/** What libxml2 takes for a node, and for a byte of text, which it holds twice while it parses. */
const BYTES_PER_NODE = 128;
const BYTES_PER_TEXT_BYTE = 3;

/** An instance that documents have made this much larger is given up. */
const MAX_GROWTH = 48 * MIB;

function tooLarge(what: 'schema' | 'document'): ApplyXsltError {
  return new ApplyXsltError(
    'memory-limit',
    `The ${what} is too large or too deep for RELAX NG within limits.memory.`,
  );
}

function compileInto(grammar: Libxml2Grammar, texts: string[]): GrammarFault | undefined {
  try {
    return grammar.compile(texts);
  } catch {
    // A trap, or the end of the stack or of memory.
    throw tooLarge('schema');
  }
}

export async function compileRelaxNg(top: OutlineElement, files: SchemaFiles): Promise<CompiledGrammar> {
  const { modules, tops } = new GrammarModules(files, top);
  const texts = modules.map(({ text }) => text);
  const fault = compileInto(await Libxml2Grammar.create(), texts);
  if (fault === undefined)
    return { program: JSON.stringify(texts), warnings: [], gaps: [], tops, isSelfContained: true };

  // libxml2 gives the line on which a start tag ends.
  throw schemaFault(placeOfLine(modules[Number(fault.file)] ?? modules[0], fault.line - 1), fault.message);
}

export async function loadRelaxNg(program: string): Promise<Validator> {
  const grammar = await Libxml2Grammar.create();
  const fault = compileInto(grammar, JSON.parse(program) as string[]);
  if (fault !== undefined) throw schemaFault({}, fault.message);
  return new RelaxNgValidator(grammar);
}

function isDeeperThan(maxDepth: number, root: number): boolean {
  const ends: number[] = [];
  for (let node = root; node < nodes.end[root]; node++) {
    if (kindOf(node) !== NodeKind.Element) continue;
    while (ends.length > 0 && ends[ends.length - 1] <= node) ends.pop();
    ends.push(nodes.end[node]);
    if (ends.length > maxDepth) return true;
  }
  return false;
}

class RelaxNgValidator implements Validator {
  readonly isGrammar = true;
  isSpent = false;
  grownBytes = 0;
  private readonly bytesWhenLoaded: number;

  constructor(private readonly grammar: Libxml2Grammar) {
    this.bytesWhenLoaded = grammar.bytes;
  }

  check(document: TreeDocument, observations: Observations): void {
    this.checkSize(document.root);
    const chunks: Uint8Array[] = [];
    serializeDocument(
      document,
      { method: 'xml', omitXmlDeclaration: true, indent: false },
      { start: () => {}, write: (chunk) => chunks.push(Buffer.from(chunk)) },
    );

    for (const { message, element } of this.validate(chunks, observations.max + 1))
      observations.note('error', undefined, message, element === 0 ? undefined : { element });
    this.grownBytes = this.grammar.bytes - this.bytesWhenLoaded;
    this.isSpent = this.grownBytes > MAX_GROWTH;
  }

  /** libxml2's memory lies outside the heap, and shares the limit of the trees. */
  private checkSize(root: number): void {
    const end = nodes.end[root];
    const textBytes = nodes.offset[end] - nodes.offset[root];
    const bytes = (end - root) * BYTES_PER_NODE + textBytes * BYTES_PER_TEXT_BYTE;
    if (!nodes.hasRoomFor(bytes)) throw tooLarge('document');
    if (isDeeperThan(MAX_DEPTH, root)) {
      const message = `RELAX NG can check elements to a depth of ${MAX_DEPTH}, and this document is deeper.`;
      throw new ApplyXsltError('document-too-large', message);
    }
  }

  private validate(chunks: Uint8Array[], max: number): Complaint[] {
    try {
      return this.grammar.validate(chunks, max);
    } catch {
      // A trap, or the end of the stack or of memory.
      this.isSpent = true;
      throw tooLarge('document');
    }
  }
}
