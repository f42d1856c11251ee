// The checks and conversions of the instructions that make nodes and maps (XSLT 3.0 §5.7.2, §8.4, §11, §21).

import { isNCName } from '../../../xdm/atomic/lexical.js';
import { atomize, stringOf } from '../../../xdm/atomize.js';
import { MapBuilder, XdmMap } from '../../../xdm/collections/maps.js';
import { describeItem, fail, quoted } from '../../../xdm/errors.js';
import { type Atomic, FunctionItem, type Item, type Sequence } from '../../../xdm/items.js';
import type { Output } from '../../../xdm/output/output.js';
import { SequenceOutput } from '../../../xdm/output/sequence-output.js';
import { XML_NAMESPACE, XMLNS_NAMESPACE } from '../../../xml/names.js';
import { replaceEach } from '../../../xml/replace.js';
import { hasText, stringValue } from '../../../xml/string-value.js';
import { contentStart, kindOf, NodeKind, nodes } from '../../../xml/tree.js';
import { isUriReference } from '../../../xpath31/uris.js';
import { commentText } from '../../shared/names.js';
import type { Accumulators } from './accumulators.js';

/** Makes a string of what is written to it: adjacent text is joined, and the other items are separated. */
export class SimpleContent extends SequenceOutput {
  private value: string | undefined = undefined;
  private followsText = false;

  constructor(private readonly separator: string) {
    super(undefined);
  }

  override text(value: string): void {
    if (this.depth > 0) return super.text(value);
    if (value === '') return;
    if (this.followsText) this.value += value;
    else this.separate(value);
    this.followsText = true;
  }

  override node(node: number): void {
    if (this.depth > 0) super.node(node);
    else if (kindOf(node) === NodeKind.Text) this.text(stringValue(node));
    else this.separate(stringValue(node));
  }

  override item(item: Item): void {
    if (this.depth > 0 || typeof item === 'number') super.item(item);
    else if (item instanceof FunctionItem)
      for (const atomic of atomize([item])) this.separate(atomic.toString());
    else this.separate(item.toString());
  }

  override toString(): string {
    return this.value ?? '';
  }

  private separate(value: string): void {
    this.value = this.value === undefined ? value : this.value + this.separator + value;
    this.followsText = false;
  }
}

export function simpleContentOf(items: Sequence, separator: string): string {
  if (items.length === 1 && !(items[0] instanceof FunctionItem)) return stringOf(items[0]);
  const content = new SimpleContent(separator);
  content.items(items);
  return content.toString();
}

export function writeComment(out: Output, text: string): void {
  out.comment(commentText(text));
}

export function writeNamespace(out: Output, name: string, uri: string): void {
  const prefix = name.trim();
  if (prefix === 'xmlns' || (prefix !== '' && !isNCName(prefix)))
    fail('XTDE0920', `${quoted(name)} cannot be the prefix of a namespace.`);
  if (uri === '') fail('XTDE0930', 'The URI of a namespace node cannot be empty.');
  if (uri === XMLNS_NAMESPACE || !isUriReference(uri))
    fail('XTDE0905', `${quoted(uri)} cannot be the URI of a namespace.`);
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE))
    fail('XTDE0925', 'The prefix "xml" and its namespace belong only to each other.');
  out.namespace(prefix, uri);
}

export function writeInstruction(out: Output, name: string, text: string): void {
  const target = name.trim();
  if (!isNCName(target) || target.toLowerCase() === 'xml')
    fail('XTDE0890', `${quoted(name)} cannot be the name of a processing instruction.`);
  out.instruction(target, replaceEach(text.replace(/^[ \t\r\n]+/, ''), /\?>/g, '? >'));
}

export const isContainer = (item: Item): boolean =>
  typeof item === 'number' && kindOf(item) <= NodeKind.Element;

/** xsl:copy-of. */
export function copyItem(out: Output, item: Item, copiesNamespaces: boolean): void {
  if (typeof item === 'number') out.copy(item, copiesNamespaces);
  else out.item(item);
}

/** A copy without a parent, which has the accumulator values of its original. */
export function accumulatingCopy(
  item: Item,
  copiesNamespaces: boolean,
  baseUri: string | undefined,
  accumulators: Accumulators,
): Item {
  if (typeof item !== 'number') return item;
  const out = new SequenceOutput(baseUri);
  out.copy(item, copiesNamespaces);
  return accumulators.copied(out.finish()[0] as number, item);
}

const hasChildren = (node: number): boolean => contentStart(node) < nodes.end[node];

/** For xsl:where-populated. */
export function isPopulated(item: Item): boolean {
  if (typeof item === 'number') return isContainer(item) ? hasChildren(item) : hasText(item);
  if (item instanceof XdmMap) return item.size > 0;
  if (!(item instanceof FunctionItem)) return stringOf(item) !== '';
  return item.members?.some((member) => member.some(isPopulated)) ?? true;
}

function isVacuous(item: Item): boolean {
  if (typeof item === 'number')
    return kindOf(item) === NodeKind.Root
      ? !hasChildren(item)
      : kindOf(item) === NodeKind.Text && !hasText(item);
  if (!(item instanceof FunctionItem)) return stringOf(item) === '';
  return item.members?.every((member) => member.every(isVacuous)) ?? false;
}

/** The value of a sequence constructor that holds xsl:on-empty or xsl:on-non-empty, whose values are functions here. */
export function conditionalContent(
  parts: (Sequence | (() => Sequence))[],
  onEmpty: (() => Sequence) | undefined,
): Sequence {
  const isEmpty = parts.every((part) => typeof part === 'function' || part.every(isVacuous));
  if (isEmpty && onEmpty !== undefined) return onEmpty();
  return parts.flatMap((part) => (typeof part !== 'function' ? part : isEmpty ? [] : part()));
}

export function mapEntry(key: Atomic, value: Sequence): XdmMap {
  return XdmMap.of([[key, value]]);
}

/** xsl:map. */
export function joinedMaps(maps: Sequence): XdmMap {
  const builder = new MapBuilder();
  for (const map of maps) {
    if (!(map instanceof XdmMap))
      fail('XTTE3375', `The content of xsl:map must be maps, not ${describeItem(map)}.`);
    for (const { key, value } of map.entries())
      if (!builder.set(key, value))
        fail('XTDE3365', `xsl:map has two entries whose key is ${describeItem(key)}.`);
  }
  return builder.finish();
}
