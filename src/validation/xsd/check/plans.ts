// What the walk needs of each type, made when a document first uses the type. Names are looked up here by the
// integers of the tree store, so all of it is good for only one generation of the pool of names.

import { atomicTypes } from '../../../xdm/atomic/types.js';
import { XSI_NAMESPACE } from '../../../xml/names.js';
import { typeNamed } from '../../../xml/navigation.js';
import { NodeKind, nodes } from '../../../xml/tree.js';
import {
  type AttributeDeclaration,
  type AttributeUse,
  type ComplexType,
  type ElementDeclaration,
  localOf,
  namespaceOf,
  type Schema,
  type SimpleType,
  textTypeOf,
  type Type,
} from '../components.js';
import { type ContentModel, contentModelOf } from '../content/model.js';
import { SymbolMap } from '../content/symbol-map.js';
import { localDeclaration } from '../content/terms.js';
import { QuickTest } from '../values/quick-test.js';
import { allowsName, DEFINED } from '../wildcards.js';
import { expandedName } from './reporter.js';

/** A wildcard lets a document bring any number of names. */
const MAX_REMEMBERED_NAMES = 4096;

const REFERENCE_TYPES = [atomicTypes.ID, atomicTypes.IDREF, atomicTypes.ENTITY];

export interface ValuePlan {
  type: SimpleType;
  quick: QuickTest;
  /** Whether a value may be an ID, or refer to an ID or an entity. */
  hasReferences: boolean;
}

/** What a type makes of an attribute's name. */
export interface AttributeRule {
  /** `global` is an attribute that a wildcard allows, and that the schema declares. */
  verdict: 'declared' | 'global' | 'unchecked' | 'undeclared' | 'forbidden';
  declaration: AttributeDeclaration | undefined;
  value: ValuePlan | undefined;
  isRequired: boolean;
}

export interface NamedUse {
  use: AttributeUse;
  /** As `nodes.type` has it. */
  symbol: number;
}

export class TypePlan {
  readonly complex: ComplexType | undefined;
  readonly required: NamedUse[];
  readonly defaulted: NamedUse[];
  /** Those of the defaulted that take part in the checks of IDs. */
  readonly defaultedReferences: NamedUse[];
  /** Whether there is anything to check in a start tag without attributes. */
  readonly needsAttributes: boolean;
  readonly attributes = new SymbolMap<AttributeRule>();
  /** What the content model and those of its bases declare, for names that a wildcard has matched. */
  readonly locals = new Map<number, ElementDeclaration | undefined>();

  constructor(
    readonly type: Type,
    /** It has either this or `model`. */
    readonly value: ValuePlan | undefined,
    readonly model: ContentModel | undefined,
  ) {
    this.complex = type.kind === 'complex' ? type : undefined;
    const named = (use: AttributeUse): NamedUse => ({
      use,
      symbol: typeNamed(NodeKind.Attribute, namespaceOf(use.name), localOf(use.name)),
    });
    const uses = [...(this.complex?.attributes.values() ?? [])];
    this.required = uses.filter((use) => use.isRequired).map(named);
    this.defaulted = uses.filter((use) => use.constraint !== undefined && !use.isRequired).map(named);
    this.defaultedReferences = this.defaulted.filter(({ use }) => hasReferences(use.type));
    this.needsAttributes = this.required.length + this.defaultedReferences.length > 0;
  }

  localDeclarationOf(element: number): ElementDeclaration | undefined {
    const symbol = nodes.type[element];
    if (this.locals.has(symbol)) return this.locals.get(symbol);
    const declaration = localDeclaration(this.complex!, expandedName(element));
    if (this.locals.size < MAX_REMEMBERED_NAMES) this.locals.set(symbol, declaration);
    return declaration;
  }
}

function hasReferences({ builtIn, members }: SimpleType): boolean {
  return REFERENCE_TYPES.includes(builtIn) || members.some(hasReferences);
}

export class Plans {
  readonly xsiType = typeNamed(NodeKind.Attribute, XSI_NAMESPACE, 'type');
  readonly xsiNil = typeNamed(NodeKind.Attribute, XSI_NAMESPACE, 'nil');
  private readonly byType: (TypePlan | undefined)[];
  private readonly elements = new Map<number, ElementDeclaration>();

  constructor(readonly schema: Schema) {
    this.byType = schema.types.map(() => undefined);
  }

  of(type: Type): TypePlan {
    return (this.byType[type.id] ??= this.planFor(type));
  }

  globalElement(element: number): ElementDeclaration | undefined {
    const symbol = nodes.type[element];
    const declaration = this.elements.get(symbol) ?? this.schema.elements.get(expandedName(element));
    if (declaration !== undefined) this.elements.set(symbol, declaration);
    return declaration;
  }

  attributeRule(plan: TypePlan, attribute: number): AttributeRule {
    let rule = plan.attributes.get(nodes.type[attribute]);
    if (rule === undefined) {
      rule = this.ruleFor(plan.complex, expandedName(attribute));
      if (plan.attributes.size < MAX_REMEMBERED_NAMES) plan.attributes.set(nodes.type[attribute], rule);
    }
    return rule;
  }

  private planFor(type: Type): TypePlan {
    const textType = textTypeOf(type);
    if (textType === undefined)
      return new TypePlan(type, undefined, contentModelOf(this.schema, type as ComplexType));
    if (textType !== type) return new TypePlan(type, this.of(textType).value, undefined);
    const value = { type: textType, quick: new QuickTest(textType), hasReferences: hasReferences(textType) };
    return new TypePlan(type, value, undefined);
  }

  private ruleFor(type: ComplexType | undefined, name: string): AttributeRule {
    const rule = (
      verdict: AttributeRule['verdict'],
      declaration?: AttributeDeclaration,
      isRequired = false,
    ): AttributeRule => {
      return { verdict, declaration, value: declaration && this.of(declaration.type).value, isRequired };
    };
    const use = type?.attributes.get(name);
    if (use !== undefined) return rule('declared', use, use.isRequired);

    const global = this.schema.attributes.get(name);
    if (global !== undefined && namespaceOf(name) === XSI_NAMESPACE) return rule('declared', global);

    const wildcard = type?.attributeWildcard;
    const isRefusedAsDefined = global !== undefined && wildcard?.refusedNames.has(DEFINED);
    if (wildcard === undefined || !allowsName(wildcard, name) || isRefusedAsDefined) return rule('forbidden');
    if (wildcard.process !== 'skip' && global !== undefined) return rule('global', global);
    return rule(wildcard.process === 'strict' ? 'undeclared' : 'unchecked');
  }
}
