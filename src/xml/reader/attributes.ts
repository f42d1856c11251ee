// The attributes of a start tag (XML 1.0 §3.1), with what the DTD adds to them.

import { type DocumentFacts, nodes } from '../tree.js';
import { collapseSpaces, readAttributeValue } from './attribute-value.js';
import { Byte } from './characters.js';
import { type AttributeList, type AttributeLists, AttributeType } from './dtd-elements.js';
import type { Entities } from './entities.js';
import type { Namespaces } from './namespaces.js';
import type { Positions } from './positions.js';
import { MAX_NAME_BYTES, NameSyntax, type RawName, rawNames } from './raw-names.js';
import type { Scanner } from './scanner.js';
import { addNode, appendBytes, BYTES_PER_NODE, takePendingText } from './store.js';

export class AttributeReader {
  lists: AttributeLists | undefined = undefined;
  /** The current tag's attributes that have a prefix, which a later one may yet declare. */
  private readonly prefixed: { name: RawName; node: number; at: number }[] = [];

  constructor(
    private readonly scanner: Scanner,
    private readonly entities: Entities,
    private readonly namespaces: Namespaces,
    private readonly root: number,
    private readonly facts: DocumentFacts,
    private readonly positions: Positions | undefined,
  ) {}

  /** From past the element's name to the `>` or `/>`. */
  read(element: number, elementName: RawName): void {
    const { scanner } = this;
    const list = this.lists?.get(elementName);
    const tag = ++rawNames.tagSerial;
    let previous: RawName | undefined;
    for (;;) {
      const hasSpace = scanner.skipSpace();
      const at = scanner.pos;
      if (scanner.peek() === Byte.Greater || scanner.peek() === Byte.Slash) break;
      if (!hasSpace) scanner.failExpecting('white space, ">" or "/>"');

      // Most tags have the attributes that the last tag of their name had, in the same order.
      let name: RawName = previous === undefined ? elementName.firstAttribute : previous.nextAttribute;
      if (name.standsAt(scanner.view, at) && scanner.bytes[at + name.length] === Byte.Equals) {
        scanner.pos += name.length + 1;
      } else {
        name = this.readNameAndEquals();
        if (previous === undefined) elementName.firstAttribute = name;
        else previous.nextAttribute = name;
      }

      if (name.lastTag === tag) scanner.fail(`The attribute "${name.text}" is repeated.`, at);
      name.lastTag = tag;
      previous = name;

      scanner.skipSpace();
      readAttributeValue(scanner, this.entities);
      this.add(element, name, list, at);
    }

    if (list !== undefined) this.addDefaults(element, list, tag);
    if (list?.references !== undefined) {
      this.facts.idReferences ??= new Map();
      this.facts.idReferences.set(elementName.text, list.references);
    }
    if (this.prefixed.length > 0) this.resolvePrefixed();
  }

  private readNameAndEquals(): RawName {
    const { scanner } = this;
    const name = scanner.readName('an attribute name', NameSyntax.Qualified);
    scanner.skipSpace();
    if (!scanner.skip('=')) scanner.failExpecting(`"=" and a value for the attribute "${name.text}"`);
    return name;
  }

  /** Makes an attribute or a namespace declaration of the value just written. */
  private add(element: number, name: RawName, list: AttributeList | undefined, at: number): void {
    const type = name.isXmlId ? AttributeType.Id : (list?.types.get(name) ?? AttributeType.Text);
    if (type !== AttributeType.Text) collapseSpaces();
    if (name.declares !== undefined) return this.namespaces.declare(name.declares, takePendingText(), at);
    if (!name.hasPrefix && name.attributeScope < 0) this.namespaces.resolveAttribute(name, at);
    const node = addNode(name.attributeType, name.attributeName, element);
    if (name.hasPrefix) this.prefixed.push({ name, node, at });
    if (type === AttributeType.Id) this.addId(node, element, at);
    this.positions?.record(node, at);
  }

  private addId(attribute: number, element: number, at: number): void {
    const start = nodes.offset[attribute];
    if (nodes.textLength - start > MAX_NAME_BYTES) {
      this.scanner.fail(`This ID is longer than ${MAX_NAME_BYTES} bytes.`, at, 'document-too-large');
    }
    const id = nodes.text.toString('utf8', start, nodes.textLength);
    this.facts.ids ??= new Map();
    if (!this.facts.ids.has(id)) this.facts.ids.set(id, element - this.root);
  }

  private addDefaults(element: number, list: AttributeList, tag: number): void {
    const at = this.scanner.pos;
    for (const { name, value } of list.defaults) {
      if (name.lastTag === tag) continue;
      this.entities.grow(BYTES_PER_NODE + value.length, at);
      appendBytes(value, 0, value.length);
      this.add(element, name, list, at);
    }
  }

  private resolvePrefixed(): void {
    const { prefixed, namespaces } = this;
    const seen = prefixed.length > 1 ? new Set<number>() : undefined;
    for (const { name, node, at } of prefixed) {
      if (name.attributeScope !== namespaces.scope.id) namespaces.resolveAttribute(name, at);
      if (seen?.has(name.attributeType)) {
        this.scanner.failUnlessBrowser(`The attribute "${name.text}" is repeated under another prefix.`, at);
      }
      seen?.add(name.attributeType);
      nodes.type[node] = name.attributeType;
      nodes.name[node] = name.attributeName;
    }
    while (prefixed.length > 0) prefixed.pop();
  }
}
