// JSON as the XML that fn:json-to-xml makes of it with its default options (XPath and XQuery Functions and
// Operators 3.1, §17.4.2): numbers stay as they are written, and a repeated key is kept.

import { decodeToUtf8 } from './decode.js';
import { defaultXmlLimits, type ParseOptions, type Resource } from './input.js';
import { FN_NAMESPACE, names, type QName } from './names.js';
import { Byte, isDigit } from './reader/characters.js';
import { readJsonNumber, readJsonString } from './reader/json-scalars.js';
import { Scanner } from './reader/scanner.js';
import { documentSource } from './reader/source.js';
import {
  addNode,
  appendBytes,
  flushText,
  readDocument,
  reserveNodesFor,
  reserveTextUpTo,
} from './reader/store.js';
import { NO_NODE, NodeKind, nodes, nodeType, type TreeDocument } from './tree.js';

/** `\b` is two bytes, and the U+FFFD that it becomes is three. */
const MAX_TEXT_GROWTH = 1.5;

const elementName = (local: string): QName => names.intern('', local, FN_NAMESPACE);

class JsonReader {
  private readonly map = elementName('map');
  private readonly array = elementName('array');
  private readonly string = elementName('string');
  private readonly number = elementName('number');
  private readonly boolean = elementName('boolean');
  private readonly null = elementName('null');
  private readonly key = names.intern('', 'key', '');
  private readonly scope = names.emptyScope.declare('', FN_NAMESPACE);
  /** The innermost open map or array, or the root. */
  private parent = addNode(NodeKind.Root, 0, NO_NODE);
  private depth = 0;

  constructor(
    private readonly scanner: Scanner,
    private readonly maxDepth: number,
  ) {}

  read(): void {
    do {
      const isOpen = this.readMember();
      if (!isOpen || this.skipCloser()) this.readToNextMember();
    } while (this.depth > 0);
    this.scanner.skipSpace();
    if (!this.scanner.atEnd) this.scanner.failExpecting('nothing more after the JSON value');
  }

  private get isInMap(): boolean {
    return nodes.name[this.parent] === this.map.id;
  }

  /** A value, with its key in a map; of a map or array, only the opening. Returns whether it opened one. */
  private readMember(): boolean {
    const { scanner } = this;
    scanner.skipSpace();
    if (this.depth >= this.maxDepth) {
      scanner.fail(
        `Values are nested more than ${this.maxDepth} levels deep.`,
        scanner.pos,
        'document-too-large',
      );
    }
    const element = addNode(NodeKind.Element, 0, this.parent);
    if (this.isInMap) this.readKey(element);
    const name = this.readValue();
    nodes.type[element] = nodeType(NodeKind.Element, name);
    nodes.name[element] = name.id;
    nodes.scope[element] = this.scope.id;
    flushText(element);
    nodes.end[element] = nodes.count;
    if (name !== this.map && name !== this.array) return false;
    this.parent = element;
    this.depth++;
    return true;
  }

  private readKey(element: number): void {
    const { scanner, key } = this;
    if (scanner.peek() !== Byte.Quote) scanner.failExpecting('a key in double quotes');
    readJsonString(scanner);
    addNode(nodeType(NodeKind.Attribute, key), key.id, element);
    scanner.skipSpace();
    scanner.expect(':');
    scanner.skipSpace();
  }

  /** Writes the value's text, and returns the name of its element. */
  private readValue(): QName {
    const { scanner } = this;
    const start = scanner.pos;
    const byte = scanner.peek();
    if (byte === Byte.Quote) {
      readJsonString(scanner);
      return this.string;
    }
    if (byte === Byte.Hyphen || isDigit(byte)) {
      readJsonNumber(scanner);
      return this.number;
    }
    if (scanner.skip('{')) return this.map;
    if (scanner.skip('[')) return this.array;
    if (scanner.skip('null')) return this.null;
    if (!scanner.skip('true') && !scanner.skip('false')) scanner.failExpecting('a JSON value');
    appendBytes(scanner.bytes, start, scanner.pos);
    return this.boolean;
  }

  private skipCloser(): boolean {
    this.scanner.skipSpace();
    if (!this.scanner.skip(this.isInMap ? '}' : ']')) return false;
    nodes.end[this.parent] = nodes.count;
    this.parent = nodes.parent[this.parent];
    this.depth--;
    return true;
  }

  /** After a value: past the brackets that close here, and past the comma if more follows. */
  private readToNextMember(): void {
    while (this.depth > 0) {
      if (this.skipCloser()) continue;
      if (this.scanner.skip(',')) return;
      this.scanner.failExpecting(this.isInMap ? '"," or "}"' : '"," or "]"');
    }
  }
}

/** Reads JSON into the store. It is called, and fails, as `parseXml` is and does. */
export function parseJson(resource: Resource, options: Pick<ParseOptions, 'limits'> = {}): TreeDocument {
  return readDocument(() => {
    const source = documentSource(resource.uri, decodeToUtf8(resource));
    reserveTextUpTo(nodes.textLength + Math.ceil(source.length * MAX_TEXT_GROWTH));
    reserveNodesFor(source.length);
    new JsonReader(new Scanner(source, undefined), (options.limits ?? defaultXmlLimits).maxDepth).read();
    return { uri: resource.uri };
  });
}
