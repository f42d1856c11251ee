// The adaptive output method (Serialization 3.1 §10).

import { FN_NAMESPACE, XSD_NAMESPACE } from '../../xml/names.js';
import { replaceEach } from '../../xml/replace.js';
import { ownText } from '../../xml/string-value.js';
import { kindOf, nameOf, NodeKind } from '../../xml/tree.js';
import {
  type Atomic,
  DoubleValue,
  Family,
  FunctionItem,
  type Item,
  QNameValue,
  type Sequence,
  typeOf,
  XdmMap,
} from '../items.js';
import { Output } from '../output/output.js';
import { contexts } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';
import { XmlWriter } from './xml-writer.js';

const PREFIXES = new Map([
  [FN_NAMESPACE, 'fn'],
  ...['math', 'map', 'array'].map((prefix): [string, string] => [`${FN_NAMESPACE}/${prefix}`, prefix]),
  [XSD_NAMESPACE, 'xs'],
]);

export class AdaptiveWriter {
  constructor(private readonly destination: EncodedOutput) {}

  sequence(items: Sequence): void {
    this.list(items, this.destination.parameters.itemSeparator ?? '\n', (item) => this.item(item));
  }

  private item(item: Item): void {
    if (typeof item === 'number') return this.node(item);
    if (!(item instanceof FunctionItem)) return this.atomic(item);
    if (item instanceof XdmMap) {
      return this.enclosed('map{', '}', item.entries(), ({ key, value }) => {
        this.atomic(key);
        this.plain(':');
        this.member(value);
      });
    }
    if (item.members !== undefined)
      return this.enclosed('[', ']', item.members, (member) => this.member(member));
    this.plain(`${functionLabel(item.name)}#${item.arity}`);
  }

  private member(items: Sequence): void {
    if (items.length === 1) this.item(items[0]);
    else this.enclosed('(', ')', items, (item) => this.item(item));
  }

  private node(node: number): void {
    const { destination } = this;
    const kind = kindOf(node);
    if (kind === NodeKind.Attribute || kind === NodeKind.Namespace) {
      const { lexical } = nameOf(node);
      this.plain(kind === NodeKind.Attribute ? `${lexical}="` : `xmlns${lexical && ':'}${lexical}="`);
      destination.text(ownText(node), contexts.xmlAttribute);
      return this.plain('"');
    }
    const writer = new XmlWriter(destination);
    new Output(writer).copy(node, true);
    writer.end();
  }

  private atomic(value: Atomic): void {
    const { family, primitive } = typeOf(value);
    if (typeof value === 'boolean') return this.plain(`${value}()`);
    if (value instanceof DoubleValue) return this.plain(doubleText(value));
    if (value instanceof QNameValue) return this.plain(braced(value));
    if (family <= Family.Decimal) return this.plain(String(value));
    const isText = family >= Family.String && family <= Family.AnyUri;
    this.plain(isText ? '"' : `${primitive}("`);
    this.destination.text(replaceEach(String(value), /"/g, '""'), contexts.unescaped);
    this.plain(isText ? '"' : '")');
  }

  private enclosed<T>(open: string, close: string, parts: readonly T[], write: (part: T) => void): void {
    this.plain(open);
    this.list(parts, ',', write);
    this.plain(close);
  }

  private list<T>(parts: readonly T[], separator: string, write: (part: T) => void): void {
    parts.forEach((part, index) => {
      if (index > 0) this.plain(separator);
      write(part);
    });
  }

  private plain(text: string): void {
    this.destination.writer.string(text, this.destination.verbatim);
  }
}

const braced = ({ uri, local }: QNameValue): string => `Q{${uri}}${local}`;

function functionLabel(name: QNameValue | undefined): string {
  if (name === undefined) return '(anonymous-function)';
  const prefix = PREFIXES.get(name.uri);
  return prefix === undefined ? braced(name) : `${prefix}:${name.local}`;
}

/** As the picture `0.0##e0` gives it, with all the digits. */
function doubleText(double: DoubleValue): string {
  const { value } = double;
  if (!Number.isFinite(value)) return String(double);
  const [mantissa, exponent] = value.toExponential().split('e');
  return `${Object.is(value, -0) ? '-' : ''}${mantissa}${mantissa.includes('.') ? '' : '.0'}e${Number(exponent)}`;
}
