// Assertions and type alternatives see a copy of their element that has no parent (§3.12.4, §3.13.4.1).

import { fail } from '../../../xdm/errors.js';
import type { Atomic } from '../../../xdm/values.js';
import { effectiveBaseUri } from '../../../xml/base-uri.js';
import { TreeBuilder } from '../../../xml/builder.js';
import { names, type QName } from '../../../xml/names.js';
import { contentStart, kindOf, nameOf, NodeKind, nodes, scopeOf } from '../../../xml/tree.js';
import {
  type Alternative,
  type AttributeUse,
  type ComplexType,
  localOf,
  namespaceOf,
  type Type,
  type Value,
} from '../components.js';
import { describeFailure } from '../values/facet-checks.js';
import type { NodeTypes } from './node-types.js';
import { describeNode, type Reporter, sentence } from './reporter.js';

/** An attribute that an ancestor passes down: a node, or a use whose default it took. */
export type Inherited = number | AttributeUse;

function itemsOf(value: Value | undefined): Atomic[] | undefined {
  return value === undefined || Array.isArray(value) ? value : [value];
}

function qNameOf({ name }: AttributeUse): QName {
  return names.intern('', localOf(name), namespaceOf(name));
}

function addAttribute(builder: TreeBuilder, attribute: Inherited): void {
  if (typeof attribute === 'number') builder.attributeFrom(nameOf(attribute), attribute);
  else builder.attribute(qNameOf(attribute), attribute.constraint!.text);
}

/** The type of the first alternative whose test holds. `inherited` has the outermost attributes first. */
export function chosenType(
  alternatives: Alternative[],
  element: number,
  inherited: Inherited[],
): Type | undefined {
  const mark = nodes.count;
  const builder = new TreeBuilder(effectiveBaseUri(element), NodeKind.Element);
  builder.startElement(nameOf(element), scopeOf(element));
  for (const attribute of inherited) addAttribute(builder, attribute);
  for (let node = element + 1, end = contentStart(element); node < end; node++) addAttribute(builder, node);
  builder.endElement();

  const { root } = builder.finish();
  const chosen = alternatives.find(({ test }) => test === undefined || test.evaluate(root, []) === true);
  nodes.release(mark);
  return chosen?.type;
}

/** With its defaults filled in, and without comments and instructions. */
class TypedCopy {
  readonly root: number;
  /** By distance from the root, what each element and attribute is a copy of. */
  private readonly originals: (Inherited | undefined)[] = [];

  constructor(
    top: number,
    private readonly types: NodeTypes,
  ) {
    const builder = new TreeBuilder('', NodeKind.Element);
    let open = nodes.parent[top];
    for (let node = top; node < nodes.end[top]; node++) {
      for (; nodes.parent[node] !== open; open = nodes.parent[open]) builder.endElement();
      if (kindOf(node) === NodeKind.Text) builder.textFrom(node);
      if (kindOf(node) !== NodeKind.Element) continue;
      this.startElement(builder, node);
      open = node;
    }
    for (; open !== nodes.parent[top]; open = nodes.parent[open]) builder.endElement();
    this.root = builder.finish().root;
  }

  /** The element itself is still being judged, so it has no type yet. */
  valuesOf(node: number): Atomic[] | undefined {
    const { types } = this;
    const original = node === this.root ? undefined : this.originals[node - this.root];
    if (original === undefined) return undefined;
    if (typeof original !== 'number') return itemsOf(types.read(original.type, original.constraint!));
    if (types.isNilled(original)) return [];

    const type = types.typeOf(original);
    const content = type?.kind === 'complex' ? type.content : undefined;
    if (content === 'elements')
      fail('FOTY0012', sentence(`${describeNode(original)} holds only elements, so it has no value`));
    return content === 'empty' ? [] : itemsOf(types.valueOf(original));
  }

  private startElement(builder: TreeBuilder, element: number): void {
    this.originals[builder.nodeCount] = element;
    builder.startElement(nameOf(element), scopeOf(element));

    const attributes: Inherited[] = this.types.defaultedAttributes(element);
    for (let node = element + 1, end = contentStart(element); node < end; node++) attributes.push(node);
    for (const attribute of attributes) {
      this.originals[builder.nodeCount] = attribute;
      addAttribute(builder, attribute);
    }
    builder.text(this.types.defaultOf(element)?.text ?? '');
  }
}

export function checkAssertions(
  element: number,
  type: ComplexType,
  types: NodeTypes,
  reporter: Reporter,
): void {
  const mark = nodes.count;
  const copy = new TypedCopy(element, types);
  const value = types.isNilled(element) ? [] : (itemsOf(types.valueOf(element)) ?? []);
  for (const test of type.assertions) {
    const outcome = test.evaluate(copy.root, value, (node) => copy.valuesOf(node));
    if (outcome !== true)
      reporter.atEnd(
        element,
        'cvc-assertion',
        sentence(`${describeNode(element)} ${describeFailure(test, outcome)}`),
      );
  }
  nodes.release(mark);
}
