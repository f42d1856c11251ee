import { TreeBuilder } from '../builder.js';
import { names, type NamespaceScope, type QName } from '../names.js';
import type { TreeDocument } from '../tree.js';
import { attributeName, canDeclare, elementScope, isBound } from './namespace-fixup.js';
import { PlainReceiver } from './receiver.js';

/** Builds a document in the store. No other tree may be made until `finish`. */
export class TreeReceiver extends PlainReceiver {
  private readonly builder: TreeBuilder;
  private readonly scopes: NamespaceScope[] = [names.emptyScope];
  /** The element whose attributes may still come. */
  private pending: QName | undefined = undefined;
  private readonly attributes = new Map<number, { name: QName; value: string }>();

  constructor(uri: string) {
    super();
    this.builder = new TreeBuilder(uri);
  }

  startElement(name: QName, own: NamespaceScope): void {
    this.closeStartTag();
    this.scopes.push(elementScope(this.scope, name, own));
    this.pending = name;
  }

  namespace(prefix: string, uri: string): void {
    if (this.pending === undefined) return;
    const attributes = Array.from(this.attributes.values(), ({ name }) => name);
    const element = { name: this.pending, outer: this.scopes.at(-2)!, scope: this.scope, attributes };
    if (canDeclare(prefix, uri, element)) this.declare(prefix, uri);
  }

  attribute(requested: QName, value: string): void {
    if (this.pending === undefined) return;
    const name = requested.uri === '' ? requested : attributeName(requested, this.scope);
    if (name.uri !== '' && !isBound(name, this.scope)) this.declare(name.prefix, name.uri);
    this.attributes.set(name.expandedId, { name, value });
  }

  endElement(): void {
    this.closeStartTag();
    this.scopes.pop();
    this.builder.endElement();
  }

  text(value: string): void {
    if (value === '') return;
    this.closeStartTag();
    this.builder.text(value);
  }

  comment(value: string): void {
    this.closeStartTag();
    this.builder.comment(value);
  }

  instruction(target: string, value: string): void {
    this.closeStartTag();
    this.builder.instruction(target, value);
  }

  finish(): TreeDocument {
    return this.builder.finish();
  }

  private get scope(): NamespaceScope {
    return this.scopes[this.scopes.length - 1];
  }

  private declare(prefix: string, uri: string): void {
    this.scopes[this.scopes.length - 1] = this.scope.declare(prefix, uri);
  }

  private closeStartTag(): void {
    if (this.pending === undefined) return;
    this.builder.startElement(this.pending, this.scope);
    this.pending = undefined;
    if (this.attributes.size === 0) return;
    for (const { name, value } of this.attributes.values()) this.builder.attribute(name, value);
    this.attributes.clear();
  }
}
