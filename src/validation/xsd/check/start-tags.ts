// What a start tag decides: the element's type, whether it is nil, and whether its attributes are right (§3.3.4.3,
// §3.4.4.2).

import { normalizeSpace } from '../../../runtime/strings.js';
import { readBoolean, readEQName } from '../../../xdm/atomic/lexical.js';
import { atomicTypes } from '../../../xdm/atomic/types.js';
import { quoted } from '../../../xdm/errors.js';
import { attributeOf } from '../../../xml/navigation.js';
import { ownText } from '../../../xml/string-value.js';
import { contentStart, nameOf, NO_NODE, NodeKind, nodes, scopeOf } from '../../../xml/tree.js';
import { type AttributeDeclaration, Derivation, type ElementDeclaration, type Type } from '../components.js';
import { derivesFrom, describeType } from '../derivation.js';
import type { Inherited } from './assertions.js';
import type { NodeTypes } from './node-types.js';
import type { AttributeRule, Plans, TypePlan } from './plans.js';
import { describeNode, type Reporter, sentence, spelled } from './reporter.js';
import type { ValueChecker } from './values.js';

function isId(declaration: AttributeDeclaration | undefined): boolean {
  return declaration?.type.builtIn === atomicTypes.ID;
}

export class StartTagChecker {
  constructor(
    private readonly plans: Plans,
    private readonly values: ValueChecker,
    private readonly types: NodeTypes | undefined,
    private readonly reporter: Reporter,
  ) {}

  /** The type that xsi:type names, if it exists. It must be derived from `declared`. */
  namedType(
    attribute: number,
    declared: Type,
    declaration: ElementDeclaration | undefined,
  ): Type | undefined {
    const text = normalizeSpace(ownText(attribute));
    const { bindings } = scopeOf(nodes.parent[attribute]);
    const name = readEQName(text, bindings, bindings.get('') ?? '');
    // The attribute's own check reports a text that is no name.
    if (name === undefined) return undefined;

    const type = this.plans.schema.namedTypes.get(name);
    const blocked = ((declaration?.block ?? Derivation.None) | declared.block) & ~Derivation.Substitution;
    if (type === undefined)
      this.reporter.atStart(attribute, 'cvc-elt.4.2', `The schema has no type ${quoted(text)}.`);
    else if (!derivesFrom(type, declared, blocked)) {
      const message = `The type ${text} cannot stand for ${describeType(declared)}, the type of ${describeNode(nodes.parent[attribute])}.`;
      this.reporter.atStart(attribute, 'cvc-elt.4.3', message);
    }
    return type;
  }

  isNil(attribute: number, declaration: ElementDeclaration): boolean {
    const element = describeNode(nodes.parent[attribute]);
    if (!declaration.isNillable) {
      this.reporter.atStart(
        attribute,
        'cvc-elt.3.1',
        sentence(`${element} is not nillable, so it cannot have xsi:nil`),
      );
      return false;
    }

    const isNil = readBoolean(normalizeSpace(ownText(attribute))) === true;
    if (isNil && declaration.constraint?.isFixed)
      this.reporter.atStart(
        attribute,
        'cvc-elt.3.2.2',
        sentence(`${element} has a fixed value, so it cannot be nil`),
      );
    return isNil;
  }

  /** They run up to `end`. */
  checkAttributes(element: number, end: number, plan: TypePlan): void {
    let required = 0;
    for (let attribute = element + 1; attribute < end; attribute++) {
      const rule = this.plans.attributeRule(plan, attribute);
      if (rule.isRequired) required++;
      if (rule.value !== undefined) {
        this.values.check(
          attribute,
          attribute,
          rule.value,
          rule.declaration!.constraint,
          'cvc-complex-type.3.1',
        );
        this.types?.set(attribute, rule.value.type);
        if (rule.verdict === 'global' && isId(rule.declaration)) this.checkOnlyId(attribute, plan);
      } else if (rule.verdict !== 'unchecked') this.refuse(attribute, rule, plan);
    }

    if (required < plan.required.length) this.reportMissing(element, plan);
    for (const { use, symbol } of plan.defaultedReferences)
      if (attributeOf(element, symbol) === NO_NODE)
        this.values.checkDefault(element, this.plans.of(use.type).value!, use.constraint!, true);
  }

  /** The attributes that an element passes down to the type alternatives of its descendants. */
  inheritable(element: number, plan: TypePlan): Inherited[] {
    const passed: Inherited[] = plan.defaulted
      .filter(({ use, symbol }) => use.isInheritable && attributeOf(element, symbol) === NO_NODE)
      .map(({ use }) => use);
    for (let attribute = element + 1, end = contentStart(element); attribute < end; attribute++)
      if (this.plans.attributeRule(plan, attribute).declaration?.isInheritable) passed.push(attribute);
    return passed;
  }

  /** In XSD 1.0 an element can have only one attribute of the type ID, even through a wildcard. */
  private checkOnlyId(attribute: number, plan: TypePlan): void {
    if (this.plans.schema.version !== '1.0') return;

    const element = nodes.parent[attribute];
    let rule = [...plan.complex!.attributes.values()].some(isId) ? 'cvc-complex-type.5.2' : undefined;
    for (let earlier = element + 1; earlier < attribute; earlier++)
      if (isId(this.plans.attributeRule(plan, earlier).declaration)) rule ??= 'cvc-complex-type.5.1';
    if (rule !== undefined)
      this.reporter.atStart(
        attribute,
        rule,
        sentence(`${describeNode(element)} can have only one attribute of the type ID`),
      );
  }

  private refuse(attribute: number, { verdict }: AttributeRule, { complex }: TypePlan): void {
    const { lexical } = nameOf(attribute);
    const message =
      verdict === 'undeclared'
        ? `The schema has no declaration of the attribute ${lexical}, and its wildcard demands one.`
        : sentence(`${describeNode(nodes.parent[attribute])} cannot have the attribute ${lexical}`);
    this.reporter.atStart(
      attribute,
      complex === undefined ? 'cvc-type.3.1.1' : 'cvc-complex-type.3.2.2',
      message,
    );
  }

  private reportMissing(element: number, plan: TypePlan): void {
    for (const { use, symbol } of plan.required) {
      if (attributeOf(element, symbol) !== NO_NODE) continue;
      const message = `${describeNode(element)} needs the attribute ${spelled(use.name, element, NodeKind.Attribute)}`;
      this.reporter.atStart(element, 'cvc-complex-type.4', sentence(message));
    }
  }
}
