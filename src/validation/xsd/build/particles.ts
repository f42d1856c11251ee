// Particles, model groups and wildcards (§3.7 to §3.10).

import { isEmptiable, isGroup, type ModelGroup, type Particle, type Wildcard } from '../components.js';
import type { Source } from '../read/source.js';
import { allowsName, DEFINED, DEFINED_SIBLING } from '../wildcards.js';
import { type Builder, checkReference } from './builder.js';
import { buildElement } from './elements.js';

export const GROUPS = ['group', 'all', 'choice', 'sequence'];

export function wildcardOf(source: Source): Wildcard {
  const { targetNamespace } = source.setting;
  const isRefusal = source.get('notNamespace') !== undefined;
  if (isRefusal && source.get('namespace') !== undefined)
    source.fault('A wildcard cannot have both namespace and notNamespace.');

  const given = source.get('namespace') ?? '##any';
  const keywords: Partial<Record<string, string[]>> = {
    '##other': [targetNamespace, ''],
    '##targetNamespace': [targetNamespace],
    '##local': [''],
    '##any': [],
  };
  const listed = source.words(isRefusal ? 'notNamespace' : 'namespace');
  const wildcard: Wildcard = {
    kind: 'wildcard',
    isNegated: given === '##any' || given === '##other',
    namespaces: new Set(listed.flatMap((word) => (word.startsWith('##') ? keywords[word]! : word))),
    refusedNames: new Set(),
    process: (source.get('processContents') ?? 'strict') as Wildcard['process'],
  };

  const refusedNames = source.words('notQName').map((word) => {
    if (word === DEFINED || (word === DEFINED_SIBLING && source.kind === 'any')) return word;
    const name = source.expand(word);
    if (!allowsName(wildcard, name))
      source.warn(`The wildcard does not allow the namespace of ${word} anyway.`);
    return name;
  });
  return { ...wildcard, refusedNames: new Set(refusedNames) };
}

export function groupOf(kind: ModelGroup['kind'], particles: Particle[]): ModelGroup {
  const size = particles.reduce((sum, { term }) => sum + (isGroup(term) ? term.size : 1), 1);
  return {
    kind,
    particles,
    size,
    isEmptiable: kind === 'choice' ? particles.some(isEmptiable) : particles.every(isEmptiable),
  };
}

function termOf(source: Source, builder: Builder): Particle['term'] {
  const reference = source.get('ref');
  if (source.kind === 'any') return wildcardOf(source);
  if (source.kind === 'group') return builder.group(reference!, source);
  if (source.kind !== 'element') return buildGroup(source, builder);
  if (reference === undefined) return buildElement(source, builder, false);

  checkReference(source, [
    'name',
    'type',
    'default',
    'fixed',
    'nillable',
    'block',
    'form',
    'targetNamespace',
  ]);
  return builder.element(reference, source);
}

/** With `maxOccurs="0"` there is no particle (§3.3.2.3). */
export function particleOf(source: Source, builder: Builder): Particle | undefined {
  const min = Math.abs(Number(source.get('minOccurs') ?? 1));
  const max = source.get('maxOccurs') === 'unbounded' ? Infinity : Number(source.get('maxOccurs') ?? 1);
  if (max === 0) {
    if (min > 0) source.warn('With maxOccurs="0", minOccurs must be 0 too.');
    return undefined;
  }

  if (min > max) source.fault('minOccurs cannot be greater than maxOccurs.');
  const term = termOf(source, builder);
  if (term.kind === 'all' && max > 1) source.fault('xs:all cannot be repeated.');
  return { min, max, term };
}

/** The particles that a child of xs:all stands for. */
function unordered(source: Source, particle: Particle): Particle[] {
  const { min, max, term } = particle;
  if (term.kind !== 'element') source.needs11(`xs:${source.kind} inside xs:all`);
  if (max > 1) source.needs11('maxOccurs above 1 inside xs:all');
  if (!isGroup(term)) return [particle];
  if (term.kind !== 'all' || min !== 1)
    source.fault('A group inside xs:all must be an xs:all that occurs once.');
  return term.particles;
}

/** For xs:all, xs:choice or xs:sequence. */
function buildGroup(source: Source, builder: Builder): ModelGroup {
  const kind = source.kind as ModelGroup['kind'];
  const particles = source.children().flatMap((child) => {
    const particle = particleOf(child, builder);
    if (particle === undefined) return [];
    if (kind === 'all') return unordered(child, particle);
    if (particle.term.kind === 'all') child.fault(`xs:all cannot stand inside xs:${kind}.`);
    return particle;
  });
  // References to the same xs:all could otherwise double the list at each level.
  return groupOf(kind, kind === 'all' ? [...new Set(particles)] : particles);
}

export function buildNamedGroup(source: Source, builder: Builder): ModelGroup {
  const model = source.child();
  if (model !== undefined) return buildGroup(model, builder);
  source.warn('A group needs xs:all, xs:choice or xs:sequence.');
  return groupOf('sequence', []);
}
