// Namespaces in XML 1.0: the bindings in force while a document is read.

import { names, type NamespaceScope, type QName, XML_NAMESPACE, XMLNS_NAMESPACE } from '../names.js';
import { NodeKind, nodeType } from '../tree.js';
import { MAX_NAME_BYTES, NameSyntax, type RawName } from './raw-names.js';
import type { Scanner } from './scanner.js';

/** What is wrong with a declaration (§3), if anything. */
function faultOf(prefix: string, uri: string): string | undefined {
  if (prefix === 'xmlns' || uri === XMLNS_NAMESPACE)
    return 'The xmlns prefix and namespace cannot be declared.';
  if ((prefix === 'xml') !== (uri === XML_NAMESPACE)) {
    return `The prefix "xml" and the namespace ${XML_NAMESPACE} belong only to each other.`;
  }
  return prefix !== '' && uri === ''
    ? `The prefix "${prefix}" cannot be bound to an empty namespace.`
    : undefined;
}

export class Namespaces {
  scope: NamespaceScope = names.emptyScope;
  /** Empty for a prefix that is no longer bound. Looking up the chain of scopes instead could be quadratic. */
  private uris: Map<string, string> | undefined = undefined;
  /** For each link of `scope`, the URI that it hides. */
  private readonly hidden: string[] = [];

  constructor(private readonly scanner: Scanner) {}

  declare(prefix: string, uri: string, at: number): void {
    if (uri.length > MAX_NAME_BYTES) {
      this.scanner.fail(
        `This namespace name is longer than ${MAX_NAME_BYTES} bytes.`,
        at,
        'document-too-large',
      );
    }
    const fault = faultOf(prefix, uri);
    if (fault !== undefined) return this.scanner.failUnlessBrowser(fault, at);
    const current = this.uriOf(prefix);
    if (uri === current) return;
    this.hidden.push(current);
    this.uris ??= new Map();
    this.uris.set(prefix, uri);
    this.scope = this.scope.declare(prefix, uri);
  }

  /** Undoes the declarations made since the scope with this id. */
  returnTo(scopeId: number): void {
    while (this.scope.id !== scopeId) {
      this.uris!.set(this.scope.prefix, this.hidden.pop()!);
      this.scope = this.scope.outer!;
    }
  }

  /** Brings the name's `elementName` and `elementType` up to the current scope. */
  resolveElement(name: RawName, at: number): void {
    const resolved = this.resolve(name, this.uriOf(''), at);
    name.elementScope = this.scopeToRemember(name, resolved);
    name.elementName = resolved.id;
    name.elementType = nodeType(NodeKind.Element, resolved);
  }

  /** Likewise for an attribute, to which the default namespace does not apply. */
  resolveAttribute(name: RawName, at: number): void {
    const resolved = this.resolve(name, '', at);
    name.attributeScope = this.scopeToRemember(name, resolved);
    name.attributeName = resolved.id;
    name.attributeType = nodeType(NodeKind.Attribute, resolved);
  }

  private uriOf(prefix: string): string {
    return prefix === 'xml' ? XML_NAMESPACE : (this.uris?.get(prefix) ?? '');
  }

  /** libxml2 takes the whole of a faulty name for a local name. */
  private resolve({ syntax, prefix, local, text }: RawName, defaultUri: string, at: number): QName {
    if (syntax !== NameSyntax.Qualified) {
      this.scanner.failUnlessBrowser(`"${text}" is not a valid name.`, at);
      return names.intern('', text, defaultUri);
    }
    const uri = prefix === '' ? defaultUri : this.uriOf(prefix);
    if (prefix === '' || uri !== '') return names.intern(prefix, local, uri);
    this.scanner.failUnlessBrowser(
      `The prefix of "${text}" is not declared. Add an xmlns:${prefix} attribute.`,
      at,
    );
    return names.intern('', text, '');
  }

  /** -1, so that it is resolved again, for a faulty name: raw names are reused by documents that must refuse it. */
  private scopeToRemember({ hasPrefix }: RawName, resolved: QName): number {
    return hasPrefix && resolved.prefix === '' ? -1 : this.scope.id;
  }
}
