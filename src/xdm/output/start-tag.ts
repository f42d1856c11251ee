// Namespace fixup (XSLT 3.0 §5.7.3) for the element whose attributes and namespace nodes are arriving.

import { names, type NamespaceScope, type QName, XML_NAMESPACE } from '../../xml/names.js';
import { elementScope, isBound } from '../../xml/serialize/namespace-fixup.js';
import type { ExactReceiver } from '../../xml/serialize/receiver.js';
import { fail } from '../errors.js';

export abstract class StartTag {
  /** Whether the element's children inherit its namespaces. */
  protected passesOn = true;
  private name = names.byId[0];
  /** The namespace nodes that the element was given. Those of `scope` that it only inherits may be overridden. */
  private own = names.emptyScope;
  private scope = names.emptyScope;
  /** The prefixes of its attributes. */
  private prefixes: string[] | undefined = undefined;

  constructor(protected receiver: ExactReceiver) {}

  protected abstract rescope(scope: NamespaceScope): void;

  protected openTag(name: QName, own: NamespaceScope, scope: NamespaceScope, passesOn: boolean): void {
    this.name = name;
    this.own = own;
    this.scope = scope;
    this.passesOn = passesOn;
    this.prefixes = undefined;
    this.receiver.startElement(name, scope);
  }

  protected addNamespace(prefix: string, uri: string): void {
    if (prefix === 'xml') return;
    if (prefix === '' && this.name.uri === '') {
      fail(
        'XTDE0440',
        `The element "${this.name.lexical}" is in no namespace, so it cannot have a default one.`,
      );
    }

    const given = this.own.lookUp(prefix);
    if (given === uri) return;
    if (given !== undefined)
      fail('XTDE0430', `The prefix "${prefix}" is bound to both "${given}" and "${uri}".`);
    this.own = this.own.declare(prefix, uri);
    const current = this.scope.lookUp(prefix);
    if (current === uri) return;
    if (current === undefined || !this.uses(prefix)) return this.amend(this.scope.declare(prefix, uri));

    // A namespace node outranks the prefix of a name.
    const substitute = this.freePrefix(prefix, 0);
    const renamed = (name: QName): QName =>
      name.prefix === prefix && name.uri === current ? names.intern(substitute, name.local, current) : name;
    this.name = renamed(this.name);
    this.prefixes?.push(substitute);
    this.amend(this.scope.declare(substitute, current).declare(prefix, uri), renamed);
  }

  /** The name under which an attribute in a namespace is added. Its prefix is bound when this returns. */
  protected boundAttribute(requested: QName): QName {
    const name = requested.prefix !== '' && isBound(requested, this.scope) ? requested : this.bind(requested);
    this.prefixes ??= [];
    this.prefixes.push(name.prefix);
    return name;
  }

  /** The same for an attribute that has no element, and no prefix. */
  protected prefixedAlone({ local, uri }: QName): QName {
    return names.intern(uri === XML_NAMESPACE ? 'xml' : 'ns0', local, uri);
  }

  private bind(requested: QName): QName {
    const { local, uri } = requested;
    if (uri === XML_NAMESPACE) return names.intern('xml', local, uri);
    let { prefix } = requested;
    if (prefix === '' || this.uses(prefix) || this.own.lookUp(prefix) !== undefined) {
      for (const [other, otherUri] of this.scope.bindings) {
        if (other !== '' && otherUri === uri) return names.intern(other, local, uri);
      }
      prefix =
        prefix === '' && this.scope.lookUp('ns0') === undefined ? 'ns0' : this.freePrefix(prefix || 'ns0');
    }
    this.amend(this.scope.declare(prefix, uri));
    return names.intern(prefix, local, uri);
  }

  private uses(prefix: string): boolean {
    return prefix === this.name.prefix || this.prefixes?.includes(prefix) === true;
  }

  private freePrefix(stem: string, serial = 1): string {
    while (this.scope.lookUp(`${stem}_${serial}`) !== undefined) serial++;
    return `${stem}_${serial}`;
  }

  private amend(scope: NamespaceScope, renamed?: (name: QName) => QName): void {
    this.scope = scope;
    this.rescope(scope);
    this.receiver.amendStartTag(scope, renamed);
  }
}

/**
 * The scope of a copied descendant, inside a copy with the scope `outer`. It has the namespace nodes `own`, and its
 * original parent had `parents`; what it did not inherit from those, its copy does not inherit either.
 */
export function copiedScope(
  outer: NamespaceScope,
  name: QName,
  own: NamespaceScope,
  parents: NamespaceScope,
): NamespaceScope {
  if (own === parents) return isBound(name, outer) ? outer : outer.declare(name.prefix, name.uri);
  if (outer === parents || outer.id === 0) return elementScope(own, name, own);
  let scope = elementScope(outer, name, own);
  for (const prefix of parents.bindings.keys()) {
    if (own.lookUp(prefix) === undefined && scope.lookUp(prefix) !== undefined)
      scope = scope.declare(prefix, '');
  }
  return scope;
}

/** What the children of an element with inherit-namespaces="no" still inherit from further out. */
export function passedThrough(outer: NamespaceScope, scope: NamespaceScope): NamespaceScope {
  let passed = names.emptyScope;
  for (const [prefix, uri] of outer.bindings)
    if (scope.lookUp(prefix) === uri) passed = passed.declare(prefix, uri);
  return passed;
}
