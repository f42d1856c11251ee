// Elements and their content (XML 1.0 §3): the loop in which nearly all of a parse is spent.

import { names } from '../names.js';
import { type DocumentFacts, NodeKind, nodes, nodeType } from '../tree.js';
import { AttributeReader } from './attributes.js';
import { Byte } from './characters.js';
import type { Entities } from './entities.js';
import { readInstructionTarget, skipComment, skipInstructionText } from './markup.js';
import { Namespaces } from './namespaces.js';
import { Positions } from './positions.js';
import { NameSyntax, type RawName, rawNames } from './raw-names.js';
import { TEXT_RUN } from './runs.js';
import type { Scanner } from './scanner.js';
import { addNode, appendBytes, flushText, hasPendingText } from './store.js';

interface OpenEntity {
  /** The `entityParent` to return to. */
  parent: number;
  range: { end: number } | undefined;
}

export class ContentReader {
  readonly attributes: AttributeReader;
  private readonly namespaces: Namespaces;
  private readonly positions: Positions | undefined;
  /** The innermost open element, or the root. */
  private parent: number;
  /** By depth, from 1. */
  private readonly openNames = [rawNames.none];
  private depth = 0;
  private readonly openEntities: OpenEntity[] = [];
  /** The element in which the current entity began, and in which it must end (§4.3.2). */
  private entityParent = -1;
  /** The name in the last tag, and whether that tag left its element open. */
  private lastName = rawNames.none;
  private lastWasStart = true;

  constructor(
    private readonly scanner: Scanner,
    private readonly entities: Entities,
    private readonly root: number,
    private readonly facts: DocumentFacts,
    private readonly maxDepth: number,
    wantsPositions: boolean,
  ) {
    this.parent = root;
    this.namespaces = new Namespaces(scanner);
    this.positions = wantsPositions ? new Positions(scanner, root, facts) : undefined;
    this.attributes = new AttributeReader(scanner, entities, this.namespaces, root, facts, this.positions);
  }

  /** From past the start tag of the root element to past its end tag. */
  readContent(): void {
    const { scanner } = this;
    while (this.parent !== this.root) {
      if (scanner.runs.copy(TEXT_RUN) !== Byte.Less) {
        this.readSpecialText();
        continue;
      }
      const next = scanner.bytes[scanner.pos + 1];
      if (next === Byte.Bang && scanner.skip('<![CDATA[')) {
        const start = scanner.pos;
        appendBytes(scanner.bytes, start, scanner.skipPast(']]>', 'CDATA section'));
        continue;
      }
      flushText(this.parent);
      if (next === Byte.Slash) this.readEndTag();
      else if (next !== Byte.Bang && next !== Byte.Question) this.readStartTag();
      else if (!this.readCommentOrInstruction())
        scanner.fail('Here "<!" must start a comment or a CDATA section.');
    }
  }

  /** Returns whether one stands here. */
  readCommentOrInstruction(): boolean {
    const { scanner } = this;
    if (scanner.skip('<!--')) {
      const start = scanner.pos;
      appendBytes(scanner.bytes, start, skipComment(scanner));
      addNode(NodeKind.Comment, 0, this.parent);
      return true;
    }
    if (!scanner.skip('<?')) return false;
    const target = names.intern('', readInstructionTarget(scanner).text, '');
    const start = scanner.pos;
    appendBytes(scanner.bytes, start, skipInstructionText(scanner));
    addNode(nodeType(NodeKind.Instruction, target), target.id, this.parent);
    return true;
  }

  /** From `<`. */
  readStartTag(): void {
    const { scanner, namespaces } = this;
    const at = scanner.pos;
    if (this.depth >= this.maxDepth) {
      scanner.fail(`Elements are nested more than ${this.maxDepth} levels deep.`, at, 'document-too-large');
    }

    const name = this.readElementName();
    const element = addNode(name.elementType, name.elementName, this.parent);
    this.positions?.record(element, at);
    if (scanner.peek() !== Byte.Greater || this.attributes.lists !== undefined)
      this.attributes.read(element, name);

    // The name's namespace is known only now, since the tag's own attributes may declare it.
    const scope = namespaces.scope.id;
    if (name.elementScope !== scope) {
      namespaces.resolveElement(name, at + 1);
      nodes.type[element] = name.elementType;
      nodes.name[element] = name.elementName;
    }
    nodes.scope[element] = scope;

    this.lastName = name;
    if (scanner.peek() === Byte.Greater) {
      scanner.pos++;
      this.parent = element;
      this.openNames[++this.depth] = name;
      this.lastWasStart = true;
    } else {
      scanner.pos++;
      scanner.expect('>');
      this.close(element);
    }
  }

  private readElementName(): RawName {
    const { scanner, lastName } = this;
    const start = ++scanner.pos;
    const guess = this.lastWasStart ? lastName.afterStart : lastName.afterEnd;
    if (guess.standsAt(scanner.view, start) && !scanner.seesNameByte(start + guess.length)) {
      scanner.pos = start + guess.length;
      return guess;
    }
    if (!scanner.seesNameByte() && !scanner.atEnd) {
      scanner.fail('"<" must start a tag. For the sign itself, write "&lt;".', start - 1);
    }
    const name = scanner.readName('an element name', NameSyntax.Qualified);
    if (this.lastWasStart) lastName.afterStart = name;
    else lastName.afterEnd = name;
    return name;
  }

  /** From `</`. */
  private readEndTag(): void {
    const { scanner, parent: element } = this;
    const at = scanner.pos;
    const name = this.openNames[this.depth--];
    if (element === this.entityParent)
      scanner.fail('An entity must not close an element that it did not open.');
    const end = at + 2 + name.length;
    if (name.standsAt(scanner.view, at + 2) && scanner.bytes[end] === Byte.Greater) scanner.pos = end + 1;
    else this.readUnusualEndTag(name);
    this.parent = nodes.parent[element];
    this.lastName = name;
    this.close(element);
  }

  private readUnusualEndTag(expected: RawName): void {
    const { scanner } = this;
    const at = scanner.pos;
    scanner.pos += 2;
    const name = scanner.readName('an element name');
    if (name !== expected) scanner.fail(`Expected </${expected.text}>, but found </${name.text}>.`, at);
    scanner.skipSpace();
    scanner.expect('>');
  }

  private close(element: number): void {
    nodes.end[element] = nodes.count;
    this.namespaces.returnTo(nodes.scope[this.parent]);
    this.lastWasStart = false;
  }

  /** Whatever ends a run of text other than `<`: a reference, a `]`, the end of an entity, or a fault. */
  private readSpecialText(): void {
    const { scanner } = this;
    const byte = scanner.peek();
    if (byte === Byte.Ampersand) {
      if (this.entities.followReference('content') !== undefined) this.startEntity();
    } else if (byte === Byte.CloseBracket) {
      if (scanner.sees(']]>')) scanner.fail('Text must not hold "]]>". Write "]]&gt;".');
      nodes.text[nodes.textLength++] = byte;
      scanner.pos++;
    } else if (scanner.atEnd && this.parent === this.entityParent) this.endEntity();
    else scanner.failExpecting(`</${this.openNames[this.depth].text}>`);
  }

  private startEntity(): void {
    const { uri } = this.scanner.source;
    const start = nodes.count - this.root + Number(hasPendingText());
    const range = uri === undefined ? undefined : { start, end: start, uri };
    if (range !== undefined) {
      this.facts.entityRanges ??= [];
      this.facts.entityRanges.push(range);
    }
    this.openEntities.push({ parent: this.entityParent, range });
    this.entityParent = this.parent;
  }

  private endEntity(): void {
    const { parent, range } = this.openEntities.pop()!;
    if (range !== undefined) range.end = Math.max(range.end, nodes.count - this.root);
    this.entityParent = parent;
    this.entities.leave();
  }
}
