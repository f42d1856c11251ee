// xs:complexType (§3.4.2).

import { ApplyXsltError } from '../../../errors.js';
import { nodes } from '../../../xml/tree.js';
import { ANY_SIMPLE_TYPE, ANY_TYPE } from '../built-ins.js';
import {
  type ComplexType,
  Derivation,
  isEmptiable,
  isGroup,
  type ModelGroup,
  type OpenContent,
  type Particle,
  textTypeOf,
  type Type,
} from '../components.js';
import { derivesFrom, describeType } from '../derivation.js';
import type { Source } from '../read/source.js';
import { unionOf } from '../wildcards.js';
import { checkContentModel } from './ambiguity.js';
import { addUse, buildAttributeGroup } from './attributes.js';
import { type Builder, derivationsOf } from './builder.js';
import { groupOf, GROUPS, particleOf, wildcardOf } from './particles.js';
import { checkRestriction } from './restriction.js';
import { asSimple, checkFinal, restrictionOf } from './simple-types.js';

const METHODS = Derivation.Extension | Derivation.Restriction;

/** What a particle takes in an automaton, and how many there may be where no limit on memory is set. */
const BYTES_PER_PARTICLE = 400;
const MAX_PARTICLES = 2_000_000;

const NO_CHILDREN: Particle = { min: 1, max: 1, term: groupOf('sequence', []) };

/** Only what needs no other component. */
export function startComplexType(source: Source, builder: Builder): ComplexType {
  return builder.register({
    ...ANY_TYPE,
    name: source.get('name') && source.globalName,
    base: ANY_TYPE,
    final: derivationsOf(source, 'final', METHODS),
    block: derivationsOf(source, 'block', METHODS),
    isAbstract: source.isTrue('abstract'),
    particle: undefined,
    attributes: new Map(),
  });
}

function setSimpleContent(type: ComplexType, base: Type, body: Source, builder: Builder): void {
  const inherited = textTypeOf(base);
  const refuse = (): never =>
    body.fault(`Simple content cannot be derived by ${body.kind} from ${describeType(base)}.`);
  type.content = 'simple';
  if (type.method === Derivation.Extension) {
    type.simpleType = inherited ?? refuse();
    return;
  }

  if (
    base.kind === 'simple' ||
    (inherited === undefined && (base.content !== 'mixed' || !isEmptiable(base.particle)))
  )
    refuse();
  const inline = body.child('simpleType');
  const start = inline === undefined ? inherited : asSimple(builder.typeOf(inline), inline);
  if (start === undefined || (inherited !== undefined && !derivesFrom(start, inherited)))
    body.warn("This restriction needs a simple type that is derived from the base's.");
  type.simpleType = builder.register(restrictionOf(start ?? ANY_SIMPLE_TYPE, body, builder));
}

/** The "explicit content" of §3.4.2.3.3. */
function explicitParticleOf(body: Source, builder: Builder): Particle | undefined {
  const source = body.child(...GROUPS);
  const particle = source && particleOf(source, builder);
  const isBare = source?.kind !== 'group' && source?.child() === undefined;
  return isBare && isEmptiable(particle) ? undefined : particle;
}

function extendedParticle(inherited: Particle, own: Particle, body: Source): Particle {
  const parts = [inherited, own].filter(
    ({ term }) => !isGroup(term) || term.kind === 'choice' || term.particles.length > 0,
  );
  if (parts.length < 2) return parts[0] ?? own;
  if (parts.every(({ term }) => term.kind !== 'all'))
    return { min: 1, max: 1, term: groupOf('sequence', parts) };

  if (inherited.term.kind !== own.term.kind)
    body.fault('xs:all can only extend, and be extended by, xs:all.');
  body.needs11('an extension of xs:all');
  if (inherited.min !== own.min) body.warn("An xs:all must have the same minOccurs as its base's.");
  const particles = parts.flatMap(({ term }) => (term as ModelGroup).particles);
  return { min: own.min, max: 1, term: groupOf('all', particles) };
}

function openContentOf(type: ComplexType, body: Source): OpenContent | undefined {
  const byDefault = body.setting.schema.child('defaultOpenContent');
  const isDefaulted = type.content !== 'empty' || byDefault?.isTrue('appliesToEmpty');
  const source = body.child('openContent') ?? (isDefaulted ? byDefault : undefined);
  if (source === undefined) return undefined;

  const mode = source.get('mode') ?? 'interleave';
  const any = source.child();
  if ((mode === 'none') !== (any === undefined))
    source.fault('Open content needs xs:any, unless its mode is none.');
  return any && { mode: mode as OpenContent['mode'], wildcard: wildcardOf(any) };
}

function setOpenContent(type: ComplexType, body: Source, inherited: OpenContent | undefined): void {
  const own = openContentOf(type, body);
  type.openContent = own ?? inherited;
  if (own === undefined) return;

  if (type.content === 'empty') type.content = 'elements';
  if (inherited === undefined) return;
  type.openContent = { mode: own.mode, wildcard: unionOf(own.wildcard, inherited.wildcard) };
  if (own.mode === 'suffix' && inherited.mode === 'interleave')
    body.warn('An extension cannot narrow the mode of open content.');
}

function setComplexContent(
  type: ComplexType,
  base: Type,
  body: Source,
  isMixed: boolean,
  builder: Builder,
): void {
  if (base.kind === 'simple')
    body.fault(`Complex content cannot be derived from the simple type ${describeType(base)}.`);

  const own = explicitParticleOf(body, builder) ?? (isMixed ? NO_CHILDREN : undefined);
  const isExtension = type.method === Derivation.Extension;
  if (isExtension && own === undefined) {
    type.content = base.content;
    type.simpleType = base.simpleType;
    type.particle = base.particle;
  } else if (own === undefined) type.content = 'empty';
  else {
    type.content = isMixed ? 'mixed' : 'elements';
    type.particle =
      isExtension && base.particle !== undefined ? extendedParticle(base.particle, own, body) : own;
    if (isExtension && base.content !== 'empty' && base.content !== type.content)
      body.warn(`An extension must keep the kind of its base's content, which is ${base.content}.`);
  }
  if (type.content !== 'simple') setOpenContent(type, body, isExtension ? base.openContent : undefined);
}

function setAttributes(type: ComplexType, base: Type, source: Source, body: Source, builder: Builder): void {
  const { schema } = source.setting;
  const defaults = schema.get('defaultAttributes');
  const takesDefaults =
    defaults !== undefined &&
    (source.get('defaultAttributesApply') === undefined || source.isTrue('defaultAttributesApply'));
  const { uses, prohibited, wildcard } = buildAttributeGroup(
    body,
    builder,
    takesDefaults ? builder.attributeGroup(defaults, schema) : undefined,
  );
  type.attributes = uses;
  type.attributeWildcard = wildcard;
  if (base.kind === 'simple') return;

  const isExtension = type.method === Derivation.Extension;
  for (const use of base.attributes.values())
    if (isExtension || !(uses.has(use.name) || prohibited.has(use.name))) addUse(uses, use, body);
  const inherited = base.attributeWildcard;
  if (isExtension && inherited !== undefined)
    type.attributeWildcard = unionOf(wildcard ?? inherited, inherited);
}

function checkSize({ particle }: ComplexType, source: Source): void {
  const size = particle !== undefined && isGroup(particle.term) ? particle.term.size : 0;
  if (size <= MAX_PARTICLES && nodes.hasRoomFor(size * BYTES_PER_PARTICLE)) return;
  const message = `With its groups written out, this type has ${size} particles, which is more than limits.memory allows.`;
  throw new ApplyXsltError('memory-limit', message, source.place);
}

export function completeComplexType(type: ComplexType, source: Source, builder: Builder): void {
  const content = source.child('simpleContent', 'complexContent');
  const body = content?.child() ?? source;
  const base = content === undefined ? ANY_TYPE : builder.baseType(body.get('base')!, body);
  type.base = base;
  type.method = body.kind === 'extension' ? Derivation.Extension : Derivation.Restriction;
  checkFinal(base, type.method, body);

  const isMixed = (content?.get('mixed') === undefined ? source : content).isTrue('mixed');
  if (source.get('mixed') !== undefined && source.isTrue('mixed') !== isMixed && source.version === '1.1')
    source.warn('The type and its content disagree about mixed.');
  if (content?.kind === 'simpleContent') setSimpleContent(type, base, body, builder);
  else setComplexContent(type, base, body, isMixed, builder);
  checkSize(type, source);
  setAttributes(type, base, source, body, builder);

  const own = body.children('assert').map(builder.test);
  type.assertions = base.kind === 'complex' ? [...base.assertions, ...own] : own;
  if (own.length > 0) builder.schema.needsNodeTypes = true;

  builder.check(() => checkContentModel(type, source, builder.schema));
  if (type.method === Derivation.Restriction && base !== ANY_TYPE)
    builder.check(() => checkRestriction(type, base as ComplexType, body, builder.schema));
}
