// The thread's pool of names and namespace scopes. Interning turns a name test into an integer comparison.

export const XML_NAMESPACE = 'http://www.w3.org/XML/1998/namespace';
export const XMLNS_NAMESPACE = 'http://www.w3.org/2000/xmlns/';
export const XHTML_NAMESPACE = 'http://www.w3.org/1999/xhtml';
export const XSLT_NAMESPACE = 'http://www.w3.org/1999/XSL/Transform';
export const FO_NAMESPACE = 'http://www.w3.org/1999/XSL/Format';
export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const XSI_NAMESPACE = 'http://www.w3.org/2001/XMLSchema-instance';
export const FN_NAMESPACE = 'http://www.w3.org/2005/xpath-functions';

/** Past this weight (about a byte of heap each) the pool is emptied between jobs, so input cannot grow it for good. */
const MAX_IDLE_WEIGHT = 32 * 1024 * 1024;
const ENTRY_WEIGHT = 400;
/** How many results of `including` a scope remembers. */
const MAX_INCLUSIONS = 256;
/** Keeping a copy of the bindings at each link of a very long chain would take quadratic memory. */
const MAX_KEPT_BINDINGS = 64;

export class QName {
  readonly lexical: string;
  /** The output scope last seen to bind this name's prefix to its URI, which spares most look-ups. */
  boundIn: NamespaceScope | undefined = undefined;

  constructor(
    readonly id: number,
    /** Equal for names that differ only in their prefix; 0 for the empty name. */
    readonly expandedId: number,
    readonly prefix: string,
    readonly local: string,
    readonly uri: string,
  ) {
    this.lexical = prefix === '' ? local : `${prefix}:${local}`;
  }
}

/** The namespaces in scope on an element, as a chain of declarations. An empty `uri` undeclares the default. */
export class NamespaceScope {
  private readonly extensions = new Map<string, NamespaceScope>();
  private flattened: ReadonlyMap<string, string> | undefined;
  private bound: NamespaceScope | undefined;
  private inclusions: Map<NamespaceScope, NamespaceScope> | undefined;

  constructor(
    readonly id: number,
    readonly outer: NamespaceScope | undefined,
    readonly prefix: string,
    readonly uri: string,
  ) {}

  /** This scope with one more declaration. */
  declare(prefix: string, uri: string): NamespaceScope {
    const key = `${prefix} ${uri}`;
    let scope = this.extensions.get(key);
    if (scope === undefined) {
      scope = names.addScope(this, prefix, uri);
      this.extensions.set(key, scope);
    }
    return scope;
  }

  /** This scope with whichever of another's bindings it lacks, and with the other's `xmlns=""` if it has one. */
  including(other: NamespaceScope): NamespaceScope {
    let result = this.inclusions?.get(other);
    if (result === undefined) {
      const { bindings } = this;
      const undeclaresDefault = declarationsOf(other).findLast(({ prefix }) => prefix === '')?.uri === '';
      result = [...other.bindings, ...(undeclaresDefault ? [['', '']] : [])]
        .filter(([prefix, uri]) => (bindings.get(prefix) ?? '') !== uri)
        .reduce<NamespaceScope>((scope, [prefix, uri]) => scope.declare(prefix, uri), this);
      this.inclusions ??= new Map();
      if (this.inclusions.size === MAX_INCLUSIONS) this.inclusions.clear();
      this.inclusions.set(other, result);
    }
    return result;
  }

  /** The same bindings, without an `xmlns=""` that `including` would pass on. */
  get boundOnly(): NamespaceScope {
    const undeclares = (link: NamespaceScope): boolean => link.uri === '';
    this.bound ??= declarationsOf(this).some(undeclares) ? names.emptyScope.including(this) : this;
    return this.bound;
  }

  /** Prefix to URI, outermost first, without the implicit `xml` and without an undeclared default. */
  get bindings(): ReadonlyMap<string, string> {
    if (this.flattened !== undefined) return this.flattened;
    const bindings = new Map<string, string>();
    for (const { prefix, uri } of declarationsOf(this)) {
      if (uri === '') bindings.delete(prefix);
      else bindings.set(prefix, uri);
    }
    if (bindings.size <= MAX_KEPT_BINDINGS) this.flattened = bindings;
    return bindings;
  }

  lookUp(prefix: string): string | undefined {
    return prefix === 'xml' ? XML_NAMESPACE : this.bindings.get(prefix);
  }
}

function declarationsOf(innermost: NamespaceScope): NamespaceScope[] {
  const chain: NamespaceScope[] = [];
  for (let scope = innermost; scope.outer !== undefined; scope = scope.outer) chain.push(scope);
  return chain.reverse();
}

/** `local` or `{uri}local`. */
export function clarkName(uri: string, local: string): string {
  return uri === '' ? local : `{${uri}}${local}`;
}

export class NamePool {
  /** Changes when the pool is emptied; ids, names and scopes of an earlier generation mean nothing. */
  generation = 0;
  readonly byId: QName[] = [];
  readonly scopes: NamespaceScope[] = [];
  /** By URI and then local name: the name, or a map by prefix once it has been seen with more than one. */
  private readonly byUri = new Map<string, Map<string, Map<string, QName> | QName>>();
  /** The name `xml:id`. */
  xmlId!: QName;
  private expandedCount = 0;
  private weight = 0;

  constructor() {
    this.seed();
  }

  /** The scope that declares nothing; its id is 0. */
  get emptyScope(): NamespaceScope {
    return this.scopes[0];
  }

  intern(prefix: string, local: string, uri: string): QName {
    let byLocal = this.byUri.get(uri);
    if (byLocal === undefined) {
      byLocal = new Map();
      this.byUri.set(uri, byLocal);
    }

    let known = byLocal.get(local);
    if (known === undefined) {
      const name = this.addName(this.expandedCount++, prefix, local, uri);
      byLocal.set(local, name);
      return name;
    }

    if (known instanceof QName) {
      if (known.prefix === prefix) return known;
      known = new Map([[known.prefix, known]]);
      byLocal.set(local, known);
    }

    let name = known.get(prefix);
    if (name === undefined) {
      const [sibling] = known.values();
      name = this.addName(sibling.expandedId, prefix, local, uri);
      known.set(prefix, name);
    }
    return name;
  }

  addScope(outer: NamespaceScope | undefined, prefix: string, uri: string): NamespaceScope {
    const scope = new NamespaceScope(this.scopes.length, outer, prefix, uri);
    this.scopes.push(scope);
    this.weight += ENTRY_WEIGHT + prefix.length + uri.length;
    return scope;
  }

  /** Only for when no tree is alive. */
  emptyIfHeavy(): void {
    if (this.weight <= MAX_IDLE_WEIGHT) return;
    this.generation++;
    this.byId.length = 0;
    this.scopes.length = 0;
    this.expandedCount = 0;
    this.weight = 0;
    this.byUri.clear();
    this.seed();
  }

  private addName(expandedId: number, prefix: string, local: string, uri: string): QName {
    const name = new QName(this.byId.length, expandedId, prefix, local, uri);
    this.byId.push(name);
    this.weight += ENTRY_WEIGHT + 2 * name.lexical.length;
    return name;
  }

  private seed(): void {
    this.intern('', '', '');
    this.xmlId = this.intern('xml', 'id', XML_NAMESPACE);
    this.addScope(undefined, '', '');
  }
}

export const names = new NamePool();
