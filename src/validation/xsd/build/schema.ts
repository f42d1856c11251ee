// From the global definitions to a schema. Each is built once, when it is first referred to.

import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../../xml/names.js';
import type { XsdVersion } from '../../validator.js';
import { BUILT_IN_TYPES, TYPES_OF_1_1, XSI_ATTRIBUTES } from '../built-ins.js';
import {
  type AttributeDeclaration,
  type ComplexType,
  type ElementDeclaration,
  type IdentityConstraint,
  localOf,
  type ModelGroup,
  namespaceOf,
  type Schema,
  type Type,
} from '../components.js';
import { type Definitions, spaceOf, type SymbolSpace } from '../read/composition.js';
import type { Source } from '../read/source.js';
import { buildAttribute, buildAttributeGroup } from './attributes.js';
import type { AttributeGroup, Builder, TestCompiler } from './builder.js';
import { completeComplexType, startComplexType } from './complex-types.js';
import { buildElement } from './elements.js';
import { buildNamedGroup } from './particles.js';
import { buildSimpleType } from './simple-types.js';

export interface BuildOptions {
  version: XsdVersion;
  test: TestCompiler;
  /** Whether to look for broken constraints, which need not be done again when a compiled schema is loaded. */
  checks: boolean;
}

const ALWAYS_VISIBLE = [XSD_NAMESPACE, XSI_NAMESPACE, XML_NAMESPACE];

const NO_ATTRIBUTES: AttributeGroup = { uses: new Map(), prohibited: new Set(), wildcard: undefined };

function isOf11({ name = '' }: Type): boolean {
  return namespaceOf(name) === XSD_NAMESPACE && TYPES_OF_1_1.includes(localOf(name));
}

const BUILT_IN_BY_NAME = new Map(BUILT_IN_TYPES.map((type) => [type.name, type]));

class SchemaBuilder implements Builder {
  readonly schema: Schema;
  readonly identities = new Map<string, IdentityConstraint>();
  readonly test: TestCompiler;
  private readonly built = new Map<Source, unknown>();
  /** What is being built, so that a definition in terms of itself is noticed. */
  private readonly open = new Set<Source>();
  private isInCircle = false;
  private readonly incomplete = new Map<ComplexType, Source>();
  private readonly links: (() => void)[] = [];
  private readonly checks: (() => void)[] = [];

  constructor(
    private readonly definitions: Definitions,
    private readonly options: BuildOptions,
  ) {
    const { version } = options;
    const named = BUILT_IN_TYPES.filter(
      (type) => type.name !== undefined && (version === '1.1' || !isOf11(type)),
    );
    this.test = options.test;
    this.schema = {
      version,
      types: [...BUILT_IN_TYPES],
      namedTypes: new Map(named.map((type) => [type.name!, type])),
      elements: new Map(),
      attributes: new Map(XSI_ATTRIBUTES.map((attribute) => [attribute.name, attribute])),
      needsNodeTypes: false,
    };
  }

  build(): Schema {
    const { definitions, schema } = this;
    for (const [name, source] of definitions.type)
      if (!BUILT_IN_BY_NAME.has(name)) schema.namedTypes.set(name, this.typeOf(source));
    for (const [name, source] of definitions.element) schema.elements.set(name, this.elementOf(source));
    for (const [name, source] of definitions.attribute)
      if (!schema.attributes.has(name)) schema.attributes.set(name, this.attributeOf(source));
    for (const source of definitions.group.values()) this.groupOf(source);
    for (const source of definitions.attributeGroup.values()) this.attributeGroupOf(source);

    // The loop also reaches the types that are started while it runs.
    for (const type of this.incomplete.keys()) this.complete(type);
    for (const work of [...this.links, ...this.checks]) work();
    return schema;
  }

  type(qName: string, from: Source): Type {
    const builtIn = BUILT_IN_BY_NAME.get(from.expand(qName));
    if (builtIn === undefined) return this.typeOf(this.find('type', qName, from));
    if (isOf11(builtIn)) from.needs11(qName);
    return builtIn;
  }

  typeOf(source: Source): Type {
    return this.once(source, () => {
      if (source.kind === 'simpleType') return buildSimpleType(source, this);
      const type = startComplexType(source, this);
      this.incomplete.set(type, source);
      return type;
    });
  }

  baseType(qName: string, from: Source): Type {
    const type = this.type(qName, from);
    if (type.kind === 'complex') this.complete(type);
    return type;
  }

  element(qName: string, from: Source): ElementDeclaration {
    return this.elementOf(this.find('element', qName, from));
  }

  attribute(qName: string, from: Source): AttributeDeclaration {
    return (
      this.schema.attributes.get(from.expand(qName)) ?? this.attributeOf(this.find('attribute', qName, from))
    );
  }

  group(qName: string, from: Source): ModelGroup {
    return this.groupOf(this.find('group', qName, from));
  }

  attributeGroup(qName: string, from: Source): AttributeGroup {
    const source = this.find('attributeGroup', qName, from);
    if (!this.open.has(source)) return this.attributeGroupOf(source);

    from.needs11('attribute groups that refer to each other');
    // What the others in the circle have now lacks this one's attributes, so they must not be kept.
    this.isInCircle = true;
    return NO_ATTRIBUTES;
  }

  hasNotation(name: string): boolean {
    return this.definitions.notation.has(name);
  }

  register<T extends Type>(type: T): T {
    type.id = this.schema.types.length;
    this.schema.types.push(type);
    return type;
  }

  link(work: () => void): void {
    this.links.push(work);
  }

  check(work: () => void): void {
    if (this.options.checks) this.checks.push(work);
  }

  private find(space: SymbolSpace, qName: string, from: Source): Source {
    const name = from.expand(qName);
    const { redefined, text, setting } = from;
    if (redefined !== undefined && spaceOf(redefined) === space && redefined.globalName === name)
      return redefined;

    const uri = namespaceOf(name);
    const source = this.definitions[space].get(name);
    if (source === undefined)
      from.fault(`There is no ${space} ${qName}${uri && ` in the namespace "${uri}"`}.`);
    if (uri !== setting.targetNamespace && !text.imported.has(uri) && !ALWAYS_VISIBLE.includes(uri))
      from.warn(`This document refers to ${qName}, but does not import its namespace.`);
    return source;
  }

  private elementOf(source: Source): ElementDeclaration {
    return this.once(source, () => buildElement(source, this, true));
  }

  private attributeOf(source: Source): AttributeDeclaration {
    return this.once(source, () => buildAttribute(source, this, true));
  }

  private groupOf(source: Source): ModelGroup {
    return this.once(source, () => buildNamedGroup(source, this));
  }

  private attributeGroupOf(source: Source): AttributeGroup {
    const isOutermost = ![...this.open].some(({ kind }) => kind === 'attributeGroup');
    const group = this.once(source, () => buildAttributeGroup(source, this));
    if (isOutermost) this.isInCircle = false;
    else if (this.isInCircle) this.built.delete(source);
    return group;
  }

  private complete(type: ComplexType): void {
    const source = this.incomplete.get(type);
    if (source === undefined) return;
    this.guarded(source, () => completeComplexType(type, source, this));
    this.incomplete.delete(type);
  }

  private once<T>(source: Source, build: () => T): T {
    if (!this.built.has(source)) this.built.set(source, this.guarded(source, build));
    return this.built.get(source) as T;
  }

  private guarded<T>(source: Source, build: () => T): T {
    if (this.open.has(source))
      source.fault(`The ${source.kind} ${source.get('name')} is defined in terms of itself.`);
    this.open.add(source);
    const component = build();
    this.open.delete(source);
    return component;
  }
}

export function buildSchema(definitions: Definitions, options: BuildOptions): Schema {
  return new SchemaBuilder(definitions, options).build();
}
