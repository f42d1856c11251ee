// Attribute declarations, uses and groups (§3.2, §3.5, §3.6).

import { XSI_NAMESPACE } from '../../../xml/names.js';
import { ANY_SIMPLE_TYPE } from '../built-ins.js';
import { type AttributeDeclaration, type AttributeUse, localOf, namespaceOf } from '../components.js';
import type { Source } from '../read/source.js';
import { intersectionOf } from '../wildcards.js';
import {
  type AttributeGroup,
  type Builder,
  checkReference,
  givenType,
  localNameOf,
  valueConstraintOf,
} from './builder.js';
import { wildcardOf } from './particles.js';
import { asSimple } from './simple-types.js';
import { checkValueConstraint, keepsFixed } from './value-constraints.js';

export function buildAttribute(source: Source, builder: Builder, isGlobal: boolean): AttributeDeclaration {
  const name = isGlobal ? source.globalName : localNameOf(source);
  if (localOf(name) === 'xmlns' || namespaceOf(name) === XSI_NAMESPACE)
    source.warn('xmlns and the attributes in the namespace of xsi:type cannot be declared.');

  const type = asSimple(givenType(source, 'type', builder) ?? ANY_SIMPLE_TYPE, source);
  const constraint = valueConstraintOf(source);
  if (constraint !== undefined) builder.check(() => checkValueConstraint(source, type, constraint));
  return { name, type, constraint, isInheritable: source.isTrue('inheritable') };
}

function useOf(source: Source, builder: Builder): AttributeUse {
  const reference = source.get('ref');
  const use = source.get('use') ?? 'optional';
  if (source.get('default') !== undefined && use !== 'optional')
    source.warn('An attribute with a default value must be optional.');
  if (source.get('fixed') !== undefined && use === 'prohibited' && source.version === '1.1')
    source.warn('A prohibited attribute cannot have a fixed value.');

  const isRequired = use === 'required';
  if (reference === undefined) {
    const declaration = buildAttribute(source, builder, false);
    return { ...declaration, declaration, isRequired };
  }

  checkReference(source, ['name', 'type', 'form', 'targetNamespace']);
  const declaration = builder.attribute(reference, source);
  let constraint = valueConstraintOf(source);
  if (constraint !== undefined) checkValueConstraint(source, declaration.type, constraint);
  if (
    constraint !== undefined &&
    !keepsFixed(constraint, declaration.constraint, declaration.type, source.version)
  ) {
    source.warn(`The declaration of ${reference} has fixed its value, so it cannot be changed.`);
    constraint = undefined;
  }
  constraint ??= declaration.constraint;
  const isInheritable =
    source.get('inheritable') === undefined ? declaration.isInheritable : source.isTrue('inheritable');
  return { ...declaration, constraint, isInheritable, declaration, isRequired };
}

export function addUse(uses: Map<string, AttributeUse>, use: AttributeUse, source: Source): void {
  const earlier = uses.get(use.name);
  if (earlier === undefined) uses.set(use.name, use);
  else if (earlier.declaration !== use.declaration)
    source.warn(`The attribute ${localOf(use.name)} is declared twice.`);
}

/** What the children of a group, a type, a restriction or an extension say, with `extra` as one more reference. */
export function buildAttributeGroup(
  holder: Source,
  builder: Builder,
  extra?: AttributeGroup,
): AttributeGroup {
  const own = holder.child('anyAttribute');
  const whole: AttributeGroup = { uses: new Map(), prohibited: new Set(), wildcard: own && wildcardOf(own) };
  const addGroup = ({ uses, wildcard }: AttributeGroup, source: Source): void => {
    for (const use of uses.values()) addUse(whole.uses, use, source);
    if (wildcard !== undefined) whole.wildcard = intersectionOf(whole.wildcard ?? wildcard, wildcard);
  };

  for (const source of holder.children('attribute', 'attributeGroup')) {
    if (source.kind === 'attributeGroup')
      addGroup(builder.attributeGroup(source.get('ref')!, source), source);
    else if (source.get('use') === 'prohibited') whole.prohibited.add(useOf(source, builder).name);
    else addUse(whole.uses, useOf(source, builder), source);
  }
  if (extra !== undefined) addGroup(extra, holder);
  return whole;
}
