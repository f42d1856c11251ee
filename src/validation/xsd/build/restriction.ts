// Whether a complex type allows only what its base does (§3.4.6.3). This is the rule of XSD 1.1, which accepts all
// that the longer rules of 1.0 do. A type that breaks it can still be used, so it is warned of.

import { clarkName } from '../../../xml/names.js';
import { ANY_TYPE } from '../built-ins.js';
import {
  type ComplexType,
  Derivation,
  isEmptiable,
  localOf,
  type Schema,
  textTypeOf,
} from '../components.js';
import { type ContentModel, contentModelOf, type Progress } from '../content/model.js';
import { type Term, termsOf } from '../content/terms.js';
import { derivesFrom } from '../derivation.js';
import type { Source } from '../read/source.js';
import { allowsName, isLessStrict, isSubset } from '../wildcards.js';
import { keepsFixed } from './value-constraints.js';

/** The search gives up after this many steps. */
const MAX_STEPS = 5000;
/** No schema has this name or namespace, so it stands for all that a wildcard allows unnamed. */
const UNNAMED = '*';

function attributeFault(type: ComplexType, base: ComplexType, { version }: Schema): string | undefined {
  for (const { name, type: ownType, constraint, isRequired, isInheritable } of type.attributes.values()) {
    const inherited = base.attributes.get(name);
    const what = `the attribute ${localOf(name)}`;
    if (inherited === undefined) {
      if (base.attributeWildcard === undefined || !allowsName(base.attributeWildcard, name))
        return `it adds ${what}`;
    } else if (inherited.isRequired && !isRequired) return `it makes ${what} optional`;
    else if (!derivesFrom(ownType, inherited.type)) return `it gives ${what} an unrelated type`;
    else if (!keepsFixed(constraint, inherited.constraint, inherited.type, version))
      return `it changes the fixed value of ${what}`;
    else if (isInheritable !== inherited.isInheritable) return `it changes whether ${what} is inheritable`;
  }

  const dropped = [...base.attributes.values()].find(
    ({ name, isRequired }) => isRequired && !type.attributes.has(name),
  );
  if (dropped !== undefined) return `it prohibits the required attribute ${localOf(dropped.name)}`;

  const [own, inherited] = [type.attributeWildcard, base.attributeWildcard];
  if (
    own === undefined ||
    (inherited !== undefined && isSubset(own, inherited) && !isLessStrict(own, inherited))
  )
    return undefined;
  return 'its attribute wildcard allows more';
}

function restricts(own: Term, inherited: Term, { version }: Schema): boolean {
  if (own === inherited) return true;
  if (inherited.kind === 'wildcard') return own.kind === 'element' || !isLessStrict(own, inherited);
  return (
    own.kind === 'element' &&
    (inherited.isNillable || !own.isNillable) &&
    (inherited.block & ~own.block) === 0 &&
    derivesFrom(own.type, inherited.type, Derivation.Extension) &&
    keepsFixed(own.constraint, inherited.constraint, textTypeOf(inherited.type), version)
  );
}

/** One name for each set of names that the two types treat alike. */
function sampleNames(types: ComplexType[]): string[] {
  const terms = types.flatMap(({ particle, openContent }) => [
    ...termsOf(particle),
    ...(openContent ? [openContent.wildcard] : []),
  ]);
  const names = terms.flatMap((term) => {
    if (term.kind === 'element') return term.name;
    const unnamed = [...term.namespaces, UNNAMED].map((uri) => clarkName(uri, UNNAMED));
    return [...unnamed, ...[...term.refusedNames].filter((name) => !name.startsWith('##'))];
  });
  return [...new Set(names)];
}

/** Looks, shortest first, for a row of children that only the derived type allows. */
function childrenFault(type: ComplexType, base: ComplexType, schema: Schema): string | undefined {
  const names = sampleNames([type, base]);
  const [own, inherited] = [contentModelOf(schema, type), contentModelOf(schema, base)];
  const step = (model: ContentModel, from: Progress, symbol: number): ReturnType<ContentModel['step']> =>
    model.step(from.copy?.() ?? from, symbol, () => names[symbol]);

  const pairs = [[own.start(), inherited.start()]];
  const seen = new Map<Progress, Set<Progress>>();
  for (let index = 0; index < pairs.length && index * names.length <= MAX_STEPS; index++) {
    const [ownState, inheritedState] = pairs[index];
    if (ownState.isFinal && !inheritedState.isFinal) return 'it lets required elements be left out';

    for (const [symbol, name] of names.entries()) {
      const ownStep = step(own, ownState, symbol);
      if (ownStep === undefined) continue;
      const inheritedStep = step(inherited, inheritedState, symbol);
      const what = localOf(name) === UNNAMED ? 'an element of a wildcard' : `the element ${localOf(name)}`;
      if (inheritedStep === undefined) return `it allows ${what} where the base does not`;
      if (!restricts(ownStep.term, inheritedStep.term, schema)) return `it allows more in ${what}`;

      const partners = seen.get(ownStep.next) ?? new Set();
      if (!partners.has(inheritedStep.next)) pairs.push([ownStep.next, inheritedStep.next]);
      seen.set(ownStep.next, partners.add(inheritedStep.next));
    }
  }
  return undefined;
}

function contentFault(type: ComplexType, base: ComplexType, schema: Schema): string | undefined {
  if (type.content === 'simple') return undefined;
  if (base.content === 'simple') return 'the base has simple content';
  if (type.content === 'empty') return isEmptiable(base.particle) ? undefined : 'the base cannot be empty';
  if (type.content === 'mixed' && base.content !== 'mixed') return 'it allows text';
  return base.particle === ANY_TYPE.particle ? undefined : childrenFault(type, base, schema);
}

export function checkRestriction(type: ComplexType, base: ComplexType, source: Source, schema: Schema): void {
  const fault = attributeFault(type, base, schema) ?? contentFault(type, base, schema);
  if (fault !== undefined) source.warn(`This is no restriction of ${source.get('base')}: ${fault}.`);
}
