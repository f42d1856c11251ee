// What fn:parse-json and fn:json-to-xml make of the JSON that they read.

import { fail, quoted } from '../../xdm/errors.js';
import { double, EMPTY, MapBuilder, type Sequence, XdmArray } from '../../xdm/items.js';
import { TreeBuilder } from '../../xml/builder.js';
import { FN_NAMESPACE, names, type QName } from '../../xml/names.js';
import type { JsonHandler } from './reader.js';

export type Duplicates = 'reject' | 'use-first' | 'use-last' | 'retain';

function failDuplicate(key: string): never {
  fail('FOJS0003', `The key ${quoted(key)} is repeated in a JSON object.`);
}

/** Makes maps and arrays. */
export class ValueBuilder implements JsonHandler {
  result: Sequence = EMPTY;
  /** Each with the key that it will have in the one before it. */
  private readonly open: { key: string; content: MapBuilder | Sequence[] }[] = [];
  private nextKey = '';

  constructor(private readonly duplicates: Duplicates) {}

  start(kind: 'map' | 'array'): void {
    this.open.push({ key: this.nextKey, content: kind === 'map' ? new MapBuilder() : [] });
  }

  end(): void {
    const { key, content } = this.open.pop()!;
    this.nextKey = key;
    this.add([Array.isArray(content) ? XdmArray.of(content) : content.finish()]);
  }

  key(key: string): void {
    this.nextKey = key;
  }

  scalar(kind: string, text: string): void {
    if (kind === 'null') this.add(EMPTY);
    else this.add([kind === 'string' ? text : kind === 'number' ? double(Number(text)) : text === 'true']);
  }

  private add(value: Sequence): void {
    const { nextKey: key, duplicates } = this;
    const content = this.open.at(-1)?.content;
    if (content === undefined) this.result = value;
    else if (Array.isArray(content)) content.push(value);
    else if (duplicates === 'use-last' || content.get(key) === undefined) content.set(key, value);
    else if (duplicates === 'reject') failDuplicate(key);
  }
}

const attributeName = (local: string): QName => names.intern('', local, '');

/** Makes the XML of §17.4.2. */
export class XmlBuilder implements JsonHandler {
  private readonly builder: TreeBuilder;
  private readonly scope = names.emptyScope.declare('', FN_NAMESPACE);
  /** For each open map or array, the keys seen in it, unless duplicates are retained. */
  private readonly seen: (Set<string> | undefined)[] = [];
  private nextKey: string | undefined = undefined;
  /** The depth of the map whose repeated entry is being left out. */
  private skippingAt = Infinity;

  constructor(
    private readonly baseUri: string,
    private readonly duplicates: Duplicates,
    private readonly escapes: boolean,
  ) {
    this.builder = new TreeBuilder(baseUri);
  }

  start(kind: string): void {
    if (this.skippingAt === Infinity) this.startElement(kind);
    this.seen.push(undefined);
  }

  end(): void {
    this.seen.pop();
    this.endValue();
  }

  key(key: string): void {
    const { seen, duplicates } = this;
    if (duplicates !== 'retain') seen[seen.length - 1] ??= new Set();
    const keys = seen[seen.length - 1];
    if (keys?.has(key)) {
      if (duplicates === 'reject') failDuplicate(key);
      this.skippingAt = Math.min(this.skippingAt, seen.length);
    }
    keys?.add(key);
    if (this.skippingAt === Infinity) this.nextKey = key;
  }

  scalar(kind: string, text: string): void {
    if (this.skippingAt === Infinity) {
      this.startElement(kind);
      this.markIfEscaped('escaped', text);
      if (kind !== 'null') this.builder.text(text);
    }
    this.endValue();
  }

  finish(): number {
    return this.builder.finish({ uri: this.baseUri, isMade: true }).root;
  }

  private startElement(local: string): void {
    const { builder, nextKey } = this;
    builder.startElement(names.intern('', local, FN_NAMESPACE), this.scope);
    if (nextKey === undefined) return;
    builder.attribute(attributeName('key'), nextKey);
    this.markIfEscaped('escaped-key', nextKey);
    this.nextKey = undefined;
  }

  private markIfEscaped(attribute: string, text: string): void {
    if (this.escapes && text.includes('\\')) this.builder.attribute(attributeName(attribute), 'true');
  }

  private endValue(): void {
    if (this.skippingAt === Infinity) this.builder.endElement();
    else if (this.skippingAt === this.seen.length) this.skippingAt = Infinity;
  }
}
