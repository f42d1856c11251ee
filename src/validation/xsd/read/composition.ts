// Applies include, import, redefine and override (§4.2), and so finds the one definition of each global name.

import type { Warning } from '../../../errors.js';
import type { XsdVersion } from '../../validator.js';
import { type SchemaDocument, type Setting, Source, type SourceFile } from './source.js';

export type SymbolSpace = 'type' | 'element' | 'attribute' | 'group' | 'attributeGroup' | 'notation';

export type Definitions = Record<SymbolSpace, Map<string, Source>>;

/** The children of xs:override that are in force, by their symbol space and local name. */
type Overrides = ReadonlyMap<string, Source>;

const DEFINING = ['simpleType', 'complexType', 'element', 'attribute', 'group', 'attributeGroup', 'notation'];
const NO_OVERRIDES: Overrides = new Map();

export function spaceOf({ kind }: Source): SymbolSpace {
  return kind === 'simpleType' || kind === 'complexType' ? 'type' : (kind as SymbolSpace);
}

function overrideKey(source: Source): string {
  return `${spaceOf(source)} ${source.get('name')}`;
}

function describeNamespace(uri: string | undefined): string {
  return uri ? `the namespace "${uri}"` : 'no namespace';
}

/** Where a definition names itself. */
function selfReferences(part: Source, name: string, attribute: string): Source[] {
  const qName = part.kind === 'element' || part.kind === 'attribute' ? undefined : part.get(attribute);
  if (qName !== undefined) return part.expand(qName) === name ? [part] : [];
  return part.kind === 'element'
    ? []
    : part.children().flatMap((child) => selfReferences(child, name, attribute));
}

/** §4.2.4, Redefinition Constraints and Semantics. */
function checkRedefinition(source: Source): void {
  const isType = spaceOf(source) === 'type';
  const references = selfReferences(source, source.globalName, isType ? 'base' : 'ref');
  const isRepeated = (reference: Source): boolean =>
    ['minOccurs', 'maxOccurs'].some((bound) => Number(reference.get(bound) ?? 1) !== 1);
  if (isType && references.length === 0) source.warn('A redefined type must be derived from itself.');
  if (!isType && (references.length > 1 || references.some(isRepeated)))
    source.warn('A redefined group can hold itself only once.');
}

class Composer {
  readonly definitions: Definitions = {
    type: new Map(),
    element: new Map(),
    attribute: new Map(),
    group: new Map(),
    attributeGroup: new Map(),
    notation: new Map(),
  };
  private readonly texts: SourceFile[];
  private readonly uses = new Set<string>();
  /** They are followed last, so that what a document includes comes before another copy of its namespace. */
  private readonly imports: Source[] = [];
  private readonly importedNamespaces = new Set<string>();
  /** Whether the documents being read are a further import of a namespace. */
  private isSecondCopy = false;

  constructor(
    private readonly documents: SchemaDocument[],
    private readonly version: XsdVersion,
    private readonly warnings: Warning[],
  ) {
    this.texts = documents.map(({ file, top, scopes }) => {
      const imports = top.children.filter(({ kind }) => kind === 'import');
      const imported = new Set(imports.map(({ attributes }) => attributes.namespace ?? ''));
      return { file, scopes: scopes.map((scope) => new Map(scope)), imported };
    });
  }

  compose(): void {
    this.useWhole(0);
    for (const [index, { isCompanion }] of this.documents.entries()) if (isCompanion) this.useWhole(index);
    for (const source of this.imports) this.useImport(source);
  }

  private namespaceOf(index: number): string {
    return this.documents[index].top.attributes.targetNamespace ?? '';
  }

  private useWhole(index: number): void {
    const namespace = this.namespaceOf(index);
    this.isSecondCopy = this.importedNamespaces.has(namespace);
    this.importedNamespaces.add(namespace);
    this.use(index, namespace, NO_OVERRIDES);
  }

  private useImport(source: Source): void {
    const { target } = source.node;
    const wanted = source.get('namespace') ?? '';
    if (wanted === (source.setting.schema.get('targetNamespace') ?? ''))
      source.warn('A document must include the documents of its own namespace, and not import them.');
    if (target === undefined) return;

    const found = this.namespaceOf(target);
    if (found !== wanted)
      source.warn(
        `The import is for ${describeNamespace(wanted)}, but its file is for ${describeNamespace(found)}.`,
      );
    this.useWhole(target);
  }

  private use(index: number, targetNamespace: string, overrides: Overrides): void {
    const places = [...overrides.values()].map(({ place }) => JSON.stringify(place));
    const use = JSON.stringify([index, targetNamespace, places.sort()]);
    if (this.uses.has(use)) return;
    this.uses.add(use);

    const isChameleon = targetNamespace !== this.namespaceOf(index);
    const { version, warnings } = this;
    const setting = { version, warnings, targetNamespace, isChameleon } as Setting;
    const schema = new Source(this.documents[index].top, this.texts[index], setting);
    setting.schema = schema;
    if (schema.get('targetNamespace') === '') schema.warn('A targetNamespace must not be empty.');

    // An overriding definition takes the defaults of the document into which it goes.
    const inForce = (own: Source): Source => {
      const other = overrides.size === 0 ? undefined : overrides.get(overrideKey(own));
      return other === undefined ? own : new Source(other.node, other.text, setting);
    };
    for (const source of schema.children(...DEFINING)) this.define(inForce(source));
    for (const source of schema.children('include', 'redefine', 'override')) this.include(source, overrides);
    for (const source of schema.children('import')) this.imports.push(source);
  }

  private include(source: Source, outer: Overrides): void {
    const target = source.node.target!;
    const { targetNamespace } = source.setting;
    const found = this.namespaceOf(target);
    if (found !== '' && found !== targetNamespace)
      source.fault(
        `"${source.get('schemaLocation')}" is for ${describeNamespace(found)}, so it must be imported.`,
      );

    const own = new Map<string, Source>();
    for (const child of source.kind === 'override' ? source.children() : []) {
      if (own.has(overrideKey(child))) child.fault(`${child.get('name')} is overridden twice.`);
      own.set(overrideKey(child), child);
    }
    this.use(target, targetNamespace, new Map([...own, ...outer]));
    if (source.kind === 'redefine') for (const child of source.children()) this.redefine(child, outer);
  }

  private define(source: Source): void {
    const table = this.definitions[spaceOf(source)];
    const name = source.globalName;
    const earlier = table.get(name);
    if (earlier === undefined) table.set(name, source);
    if (earlier === undefined || earlier.node === source.node || earlier.redefined?.node === source.node)
      return;

    if (!this.isSecondCopy) source.fault(`The ${source.kind} ${source.get('name')} is defined twice.`);
    source.setting.schema.warn(
      'Another document of this namespace defines the same names, and its definitions are used.',
    );
  }

  private redefine(source: Source, overrides: Overrides): void {
    const table = this.definitions[spaceOf(source)];
    const original = table.get(source.globalName);
    if (original?.node === source.node) return;
    if (original === undefined) source.fault(`There is no ${source.kind} ${source.get('name')} to redefine.`);
    checkRedefinition(source);

    const other = overrides.get(overrideKey(source));
    const { node, text } = other ?? source;
    table.set(
      source.globalName,
      new Source(node, text, source.setting, other === undefined ? original : undefined),
    );
  }
}

export function compose(documents: SchemaDocument[], version: XsdVersion, warnings: Warning[]): Definitions {
  const composer = new Composer(documents, version, warnings);
  composer.compose();
  return composer.definitions;
}
