// When one type may stand for another, and one element for another.

import { XSD_NAMESPACE } from '../../xml/names.js';
import { NO_FACETS } from './built-ins.js';
import { Derivation, type ElementDeclaration, localOf, namespaceOf, type Type } from './components.js';

/** Type Derivation OK (§3.4.6.5, §3.16.6.3). `blocked` are the methods that may not be used on the way. */
export function derivesFrom(type: Type, base: Type, blocked: number = Derivation.None): boolean {
  for (let step: Type | undefined = type; step !== undefined; step = step.base) {
    if (step === base) return true;
    if (step.method & blocked) break;
  }

  // A member of a union would escape the union's own facets.
  const isPlainUnion = base.kind === 'simple' && base.variety === 'union' && base.facets === NO_FACETS;
  if (!isPlainUnion || blocked & Derivation.Restriction) return false;
  return base.members.some((member) => derivesFrom(type, member, blocked));
}

/** Substitution Group OK (§3.3.6.3), for a member of the head's group. */
export function maySubstitute(member: ElementDeclaration, head: ElementDeclaration): boolean {
  if (head.block & Derivation.Substitution) return false;

  let blocked = head.block | head.type.block;
  if (member.type !== head.type)
    for (let step = member.type.base; step !== undefined && step !== head.type; step = step.base)
      blocked |= step.block;
  return derivesFrom(member.type, head.type, blocked);
}

/** The heads of all the groups in whose place an element may stand. */
export function headsOf(member: ElementDeclaration): ElementDeclaration[] {
  const heads = new Set(member.heads);
  for (const head of heads) for (const outer of head.heads) heads.add(outer);
  return [...heads].filter((head) => maySubstitute(member, head));
}

/** For messages. A type without a name goes by its nearest base that has one. */
export function describeType(type: Type): string {
  let named = type;
  while (named.name === undefined) named = named.base!;
  return (namespaceOf(named.name) === XSD_NAMESPACE ? 'xs:' : '') + localOf(named.name);
}
