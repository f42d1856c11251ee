// xs:simpleType (§3.16.2).

import { atomicTypes } from '../../../xdm/atomic/types.js';
import { ANY_SIMPLE_TYPE, builtInType, LIST_FACETS } from '../built-ins.js';
import { Derivation, type SimpleType, type Type } from '../components.js';
import { describeType } from '../derivation.js';
import type { Source } from '../read/source.js';
import { type Builder, derivationsOf, givenType } from './builder.js';
import { restrictedFacets } from './facets.js';

const METHODS = Derivation.Extension | Derivation.Restriction | Derivation.List | Derivation.Union;

export function asSimple(type: Type, source: Source): SimpleType {
  return type.kind === 'simple' ? type : source.fault(`${describeType(type)} is not a simple type.`);
}

export function checkFinal(base: Type, method: Derivation, source: Source): void {
  if (base.final & method)
    source.fault(`The type ${describeType(base)} is final, and forbids this ${source.kind}.`);
}

function hasList({ variety, members }: SimpleType): boolean {
  return variety === 'list' || members.some(hasList);
}

/** A type that another is made of. */
function ingredient(type: Type | undefined, method: Derivation, source: Source): SimpleType {
  if (type === undefined) source.fault(`This ${source.kind} names no type.`);
  checkFinal(type, method, source);
  const isSpecial = type === ANY_SIMPLE_TYPE || type === builtInType('anyAtomicType');
  if (isSpecial && (method !== Derivation.Union || source.version === '1.1'))
    source.warn(`${describeType(type)} cannot be used in a ${source.kind}.`);
  return asSimple(type, source);
}

/** Not yet registered. */
export function restrictionOf(base: SimpleType, source: Source, builder: Builder): SimpleType {
  const facets = restrictedFacets(source, base, builder);
  if (base.builtIn === atomicTypes.NOTATION && facets.enumeration === undefined)
    source.warn('A type that restricts xs:NOTATION must enumerate its notations.');
  return { ...base, name: undefined, base, final: Derivation.None, facets };
}

function derived(source: Source, builder: Builder): SimpleType {
  if (source.kind === 'restriction')
    return restrictionOf(
      ingredient(givenType(source, 'base', builder), Derivation.Restriction, source),
      source,
      builder,
    );

  if (source.kind === 'list') {
    const item = ingredient(givenType(source, 'itemType', builder), Derivation.List, source);
    if (hasList(item)) source.fault('The items of a list cannot be lists.');
    return {
      ...ANY_SIMPLE_TYPE,
      base: ANY_SIMPLE_TYPE,
      variety: 'list',
      members: [item],
      facets: LIST_FACETS,
    };
  }

  const members = [
    ...source.words('memberTypes').map((qName) => builder.type(qName, source)),
    ...source.children().map((child) => builder.typeOf(child)),
  ].map((member) => ingredient(member, Derivation.Union, source));
  if (members.length === 0) source.fault('A union needs at least one member.');
  return { ...ANY_SIMPLE_TYPE, base: ANY_SIMPLE_TYPE, variety: 'union', members };
}

export function buildSimpleType(source: Source, builder: Builder): SimpleType {
  const type = derived(source.child()!, builder);
  type.name = source.get('name') && source.globalName;
  // In XSD 1.0, `final` on a simple type cannot forbid an extension.
  type.final = derivationsOf(
    source,
    'final',
    source.version === '1.0' ? METHODS & ~Derivation.Extension : METHODS,
  );
  return builder.register(type);
}
