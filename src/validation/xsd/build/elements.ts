// xs:element, and its type alternatives (§3.3.2, §3.12.2).

import { ANY_TYPE, ERROR_TYPE } from '../built-ins.js';
import {
  type Alternative,
  Derivation,
  type ElementDeclaration,
  isEmptiable,
  localOf,
  textTypeOf,
} from '../components.js';
import { derivesFrom } from '../derivation.js';
import type { Source } from '../read/source.js';
import { type Builder, derivationsOf, givenType, localNameOf, valueConstraintOf } from './builder.js';
import { identityOf } from './identities.js';
import { checkValueConstraint } from './value-constraints.js';

const METHODS = Derivation.Extension | Derivation.Restriction;

function alternativesOf(element: Source, builder: Builder): Alternative[] {
  const sources = element.children('alternative');
  return sources.map((source) => {
    const hasTest = source.get('test') !== undefined;
    if (!hasTest && source !== sources.at(-1)) source.fault('Only the last alternative may lack a test.');
    const type = givenType(source, 'type', builder) ?? source.fault('An alternative needs a type.');
    return { test: hasTest ? builder.test(source) : undefined, type };
  });
}

function checkElement(source: Source, { type, heads, alternatives, constraint }: ElementDeclaration): void {
  for (const head of heads)
    if (!derivesFrom(type, head.type, head.final))
      source.warn(
        `This element cannot substitute for ${localOf(head.name)}: its type is not derived from that one's as allowed.`,
      );
  if (alternatives.some((each) => each.type !== ERROR_TYPE && !derivesFrom(each.type, type)))
    source.warn("The type of each alternative must be derived from the element's own.");
  if (constraint === undefined) return;

  const textType = textTypeOf(type);
  if (textType !== undefined) checkValueConstraint(source, textType, constraint);
  else if (type.kind === 'complex' && (type.content !== 'mixed' || !isEmptiable(type.particle)))
    source.warn('Only an element that can hold just text may have a default or fixed value.');
}

export function buildElement(source: Source, builder: Builder, isGlobal: boolean): ElementDeclaration {
  const heads = source.words('substitutionGroup').map((qName) => builder.element(qName, source));
  if (heads.length > 1) source.needs11('several substitution groups');

  const element: ElementDeclaration = {
    kind: 'element',
    name: isGlobal ? source.globalName : localNameOf(source),
    type: givenType(source, 'type', builder) ?? heads[0]?.type ?? ANY_TYPE,
    alternatives: alternativesOf(source, builder),
    constraint: valueConstraintOf(source),
    isNillable: source.isTrue('nillable'),
    isAbstract: source.isTrue('abstract'),
    block: derivationsOf(source, 'block', METHODS | Derivation.Substitution),
    final: derivationsOf(source, 'final', METHODS),
    heads,
    identities: [],
  };
  for (const child of source.children('unique', 'key', 'keyref')) {
    const find = identityOf(child, builder);
    builder.link(() => element.identities.push(find()));
  }
  builder.check(() => checkElement(source, element));
  return element;
}
