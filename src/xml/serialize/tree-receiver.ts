import { TreeBuilder } from '../builder.js';
import { names, type NamespaceScope, type QName } from '../names.js';
import type { TreeDocument } from '../tree.js';
import { attributeName, canDeclare, elementScope, isBound } from './namespace-fixup.js';
import { PlainReceiver } from './receiver.js';

/** Builds a document in the store. */
export class TreeReceiver extends PlainReceiver {
  private readonly builder: TreeBuilder;
  private readonly scopes: NamespaceScope[] = [names.emptyScope];
  /** The element whose attributes may still come. */
  private pending: QName | undefined = undefined;
  private prefixedAttributes: QName[] = [];

  constructor(uri: string) {
    super();
    this.builder = new TreeBuilder(uri);
  }

  startElement(name: QName, own: NamespaceScope): void {
    this.scopes.push(elementScope(this.scope, name, own));
    this.builder.startElement(name, this.scope);
    this.pending = name;
    if (this.prefixedAttributes.length > 0) this.prefixedAttributes = [];
  }

  namespace(prefix: string, uri: string): void {
    if (this.pending === undefined) return;
    const { pending: name, scope, prefixedAttributes: attributes } = this;
    if (canDeclare(prefix, uri, { name, outer: this.scopes.at(-2)!, scope, attributes }))
      this.declare(prefix, uri);
  }

  attribute(requested: QName, value: string): void {
    if (this.pending === undefined) return;
    if (requested.uri === '') return this.builder.attribute(requested, value);
    const name = attributeName(requested, this.scope);
    if (!isBound(name, this.scope)) this.declare(name.prefix, name.uri);
    this.prefixedAttributes.push(name);
    this.builder.attribute(name, value);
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
    this.builder.amendStartTag(this.scope);
  }

  private closeStartTag(): void {
    this.pending = undefined;
  }
}
