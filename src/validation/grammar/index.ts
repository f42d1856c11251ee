// XSD 1.0 and RELAX NG. libxml2 gets the tree that our reader made, so both judge the same document.

import { ApplyXsltError } from '../../errors.js';
import { MIB } from '../../resources/settings.js';
import type { OutlineElement } from '../../xml/outline.js';
import { serializeDocument } from '../../xml/serialize/libxslt/document.js';
import { kindOf, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import { placeOfLine } from '../mapped-xml.js';
import type { Observations } from '../observations.js';
import type { SchemaFiles } from '../schema-files.js';
import { type CompiledSchema, type GrammarLanguage, schemaFault, type Validator } from '../validator.js';
import { type Complaint, Libxml2Grammar } from './libxml2.js';
import { GrammarModules } from './modules.js';

/** libxml2 parses no deeper than the first. Its RELAX NG validator recurses, on a small stack. */
const MAX_DEPTH: Record<GrammarLanguage, number> = { xsd: 2048, rng: 256 };

/** What libxml2 takes for a node, and for a byte of text, which it holds twice while it parses. */
const BYTES_PER_NODE = 128;
const BYTES_PER_TEXT_BYTE = 3;

/** An instance that documents have made this much larger is given up. */
const MAX_GROWTH = 48 * MIB;

const ATTRIBUTE_IN_MESSAGE = /^Element '[^']*', attribute '(\{[^']*\})?([^']+)'/;

export async function compileGrammar(
  uri: string,
  language: GrammarLanguage,
  top: OutlineElement,
  files: SchemaFiles,
): Promise<CompiledSchema> {
  const { modules, skippedImports } = new GrammarModules(files, top);
  const texts = modules.map(({ text }) => text);
  const fault = (await Libxml2Grammar.create(language)).compile(texts);
  if (fault !== undefined) {
    // libxml2 gives the line on which a start tag ends.
    const place = placeOfLine(modules[Number(fault.file)] ?? modules[0], fault.line - 1);
    throw schemaFault(place, [fault.message, ...skippedImports.slice(0, 1)].join(' '));
  }
  const { warnings } = files;
  return {
    language,
    uri,
    parameters: [],
    output: {},
    warnings,
    isSelfContained: true,
    program: JSON.stringify(texts),
  };
}

export async function loadGrammar(language: GrammarLanguage, program: string): Promise<Validator> {
  const grammar = await Libxml2Grammar.create(language);
  const fault = grammar.compile(JSON.parse(program) as string[]);
  if (fault !== undefined) throw schemaFault({}, fault.message);
  return new GrammarValidator(grammar, MAX_DEPTH[language]);
}

function isDeeperThan(maxDepth: number, root: number): boolean {
  const ends: number[] = [];
  for (let node = root; node < nodes.end[root]; node++) {
    if (kindOf(node) !== NodeKind.Element) continue;
    while (ends.length > 0 && ends[ends.length - 1] <= node) ends.pop();
    if (ends.push(nodes.end[node]) > maxDepth) return true;
  }
  return false;
}

function tooLarge(): ApplyXsltError {
  return new ApplyXsltError(
    'memory-limit',
    'The document is too large or too deep to check against a grammar.',
  );
}

class GrammarValidator implements Validator {
  readonly isGrammar = true;
  isSpent = false;
  grownBytes = 0;

  constructor(
    private readonly grammar: Libxml2Grammar,
    private readonly maxDepth: number,
  ) {}

  check(document: TreeDocument, observations: Observations): void {
    this.grownBytes = Math.max(this.grownBytes, this.bytesFor(document.root));
    this.isSpent = this.grownBytes > MAX_GROWTH;
    const chunks: Uint8Array[] = [];
    serializeDocument(
      document,
      { method: 'xml', omitXmlDeclaration: true, indent: false },
      { start: () => {}, write: (chunk) => chunks.push(Buffer.from(chunk)) },
    );
    for (const { message, element } of this.validate(chunks, observations.max + 1)) {
      const [, uri, local] = ATTRIBUTE_IN_MESSAGE.exec(message) ?? [];
      const step = local && `@${uri === undefined ? '' : `Q${uri}`}${local}`;
      const at = element === 0 ? undefined : { element, step };
      observations.add({ severity: 'error', message, at, kind: 'failed-assert', attributes: {} });
    }
  }

  /** libxml2's memory lies outside the heap, and shares the limit of the trees. */
  private bytesFor(root: number): number {
    const end = nodes.end[root];
    const textBytes = nodes.offset[end] - nodes.offset[root];
    const bytes = (end - root) * BYTES_PER_NODE + textBytes * BYTES_PER_TEXT_BYTE;
    if (!nodes.hasRoomFor(bytes)) throw tooLarge();
    if (isDeeperThan(this.maxDepth, root)) {
      const message = `A grammar can check elements to a depth of ${this.maxDepth}, and this document is deeper.`;
      throw new ApplyXsltError('document-too-large', message);
    }
    return bytes;
  }

  private validate(chunks: Uint8Array[], max: number): Complaint[] {
    try {
      return this.grammar.validate(chunks, max);
    } catch {
      // A trap, or the end of the stack or of memory.
      this.isSpent = true;
      throw tooLarge();
    }
  }
}
