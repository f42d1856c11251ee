import { defaultXmlLimits, type ParseOptions } from '../input.js';
import { names } from '../names.js';
import { type DocumentFacts, NO_NODE, NodeKind, nodes } from '../tree.js';
import { Byte } from './characters.js';
import { ContentReader } from './content.js';
import { readDoctype } from './dtd.js';
import { Entities } from './entities.js';
import { readDeclaration, seesDeclaration } from './markup.js';
import { rawNames } from './raw-names.js';
import { Scanner } from './scanner.js';
import { documentSource } from './source.js';
import { addNode, reserveNodesFor } from './store.js';

/** Reads one document (XML 1.0 §2.1) to the end of the store: `readHead`, and then `readRest`. */
export class DocumentReader {
  readonly facts: DocumentFacts;
  private readonly entities: Entities;
  private readonly scanner: Scanner;
  private readonly content: ContentReader;

  constructor(uri: string, utf8: Buffer, options: ParseOptions) {
    const { maxDepth, maxEntityExpansion } = options.limits ?? defaultXmlLimits;
    rawNames.refresh();
    this.facts = { uri };
    this.scanner = new Scanner(documentSource(uri, utf8), options.onWarning, options.browserRules);
    this.entities = new Entities(this.scanner, maxEntityExpansion, options.readEntity);
    reserveNodesFor(utf8.length);
    const root = addNode(NodeKind.Root, 0, NO_NODE);
    nodes.scope[root] = names.emptyScope.id;
    const wantsPositions = options.positions === true;
    this.content = new ContentReader(this.scanner, this.entities, root, this.facts, maxDepth, wantsPositions);
  }

  /** The prolog, and the start tag of the root element. */
  readHead(): void {
    const { scanner, entities, content } = this;
    const hasLeadingSpace = scanner.skipSpace();
    if (seesDeclaration(scanner)) {
      if (hasLeadingSpace)
        scanner.warn('White space before the XML declaration is not well-formed; it is ignored.');
      entities.isStandalone = readDeclaration(scanner, 'document');
    }
    this.readMisc();
    if (scanner.skip('<!DOCTYPE')) {
      this.facts.hasDoctype = true;
      content.attributes.lists = readDoctype(scanner, entities, this.facts);
      this.readMisc();
    }
    if (scanner.peek() !== Byte.Less) scanner.failExpecting('the root element');
    if (scanner.sees('<!'))
      scanner.fail('Here "<!" must start a comment or the one "<!DOCTYPE", in capitals.');
    content.readStartTag();
  }

  /** `readHead` for a reader that will go no further, and has no external DTD to learn entities from. */
  glanceAtHead(maxNames: number): void {
    this.scanner.tokensLeft = maxNames;
    this.entities.ignoresUndeclared = true;
    this.readHead();
  }

  readRest(): void {
    const { scanner } = this;
    this.content.readContent();
    this.readMisc();
    if (scanner.atEnd) return;
    if (scanner.peek() === Byte.Less && scanner.seesNameByte(scanner.pos + 1)) {
      scanner.fail('A document has only one root element, and this is a second.');
    }
    scanner.failExpecting('nothing more after the root element');
  }

  private readMisc(): void {
    do this.scanner.skipSpace();
    while (this.content.readCommentOrInstruction());
  }
}
