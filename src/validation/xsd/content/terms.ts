// Which of a content model's leaves an element's name can match, wherever they stand.

import {
  type ComplexType,
  type ElementDeclaration,
  isGroup,
  type Particle,
  type Schema,
  type Wildcard,
} from '../components.js';
import { headsOf } from '../derivation.js';
import { allowsName, DEFINED, DEFINED_SIBLING } from '../wildcards.js';

export type Term = ElementDeclaration | Wildcard;

/** The leaves that a name matches. */
export interface Matches<Leaf> {
  elements: Leaf[];
  wildcards: Leaf[];
}

/** Each element declaration and wildcard in a particle, once. */
export function termsOf(particle: Particle | undefined): Term[] {
  const terms = new Set(particle === undefined ? [] : [particle.term]);
  for (const term of terms) if (isGroup(term)) for (const inner of term.particles) terms.add(inner.term);
  return [...terms].filter((term): term is Term => !isGroup(term));
}

/** The declaration of a name in a type's content model, or in that of a base (§3.4.4.1, "locally declared type"). */
export function localDeclaration(type: ComplexType, name: string): ElementDeclaration | undefined {
  const own = termsOf(type.particle).find((term) => term.kind === 'element' && term.name === name);
  if (own !== undefined) return own as ElementDeclaration;
  return type.base?.kind === 'complex' ? localDeclaration(type.base, name) : undefined;
}

export class TermIndex<Leaf> {
  private readonly byName = new Map<string, Leaf[]>();
  private readonly wildcards: Leaf[] = [];

  constructor(
    private readonly schema: Schema,
    leaves: readonly Leaf[],
    private readonly termOf: (leaf: Leaf) => Term,
  ) {
    for (const leaf of leaves) {
      const term = termOf(leaf);
      if (term.kind === 'wildcard') this.wildcards.push(leaf);
      else if (this.byName.has(term.name)) this.byName.get(term.name)!.push(leaf);
      else this.byName.set(term.name, [leaf]);
    }
  }

  matchesOf(name: string): Matches<Leaf> {
    return {
      elements: this.elementsFor(name),
      wildcards: this.wildcards.filter((leaf) => this.allows(this.termOf(leaf) as Wildcard, name)),
    };
  }

  /** What governs an element of this name that matches the leaf: for a substitute, its own declaration. */
  governing(leaf: Leaf, name: string): Term {
    const term = this.termOf(leaf);
    return term.kind === 'wildcard' || term.name === name ? term : this.schema.elements.get(name)!;
  }

  allows(wildcard: Wildcard, name: string): boolean {
    const { refusedNames } = wildcard;
    if (refusedNames.has(DEFINED) && this.schema.elements.has(name)) return false;
    if (refusedNames.has(DEFINED_SIBLING) && this.elementsFor(name).length > 0) return false;
    return allowsName(wildcard, name);
  }

  private elementsFor(name: string): Leaf[] {
    const own = this.byName.get(name) ?? [];
    const global = this.schema.elements.get(name);
    if (global === undefined || global.heads.length === 0) return own;

    const leavesOf = (head: ElementDeclaration): Leaf[] =>
      (this.byName.get(head.name) ?? []).filter((leaf) => this.termOf(leaf) === head);
    return [...own, ...headsOf(global).flatMap(leavesOf)];
  }
}
