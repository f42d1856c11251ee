// Checks the texts of elements and attributes, and the IDs among them (§3.1.4, §3.3.4.5).

import { atomicTypes } from '../../../xdm/atomic/types.js';
import { quoted } from '../../../xdm/errors.js';
import { TextValue } from '../../../xdm/values.js';
import { ownText, stringValue } from '../../../xml/string-value.js';
import { kindOf, NO_NODE, NodeKind, nodes, scopeOf, type TreeDocument } from '../../../xml/tree.js';
import type { XsdVersion } from '../../validator.js';
import type { Namespaces, SimpleType, Value, ValueConstraint } from '../components.js';
import { keyOf } from '../values/comparison.js';
import { readValue, type ValueContext } from '../values/reading.js';
import { Refusal } from '../values/refusal.js';
import type { ValuePlan } from './plans.js';
import { describeNode, type Reporter } from './reporter.js';

export class ValueChecker implements ValueContext {
  /** The element whose namespaces are in scope. */
  private element = NO_NODE;
  /** From each ID to the element that it identifies. */
  private readonly ids = new Map<string, number>();
  /** From each ID that was referred to before it was met, to the first node that did so. */
  private readonly awaited = new Map<string, number>();

  constructor(
    readonly version: XsdVersion,
    private readonly document: TreeDocument,
    private readonly reporter: Reporter,
  ) {}

  get namespaces(): Namespaces {
    return scopeOf(this.element).bindings;
  }

  read(node: number, type: SimpleType, text: string): Value | Refusal {
    this.element = kindOf(node) === NodeKind.Element ? node : nodes.parent[node];
    return readValue(type, text, this);
  }

  /** `holder` is the node whose own text is the whole value, if there is one. `fixedRule` names the constraint. */
  check(
    node: number,
    holder: number,
    plan: ValuePlan,
    constraint: ValueConstraint | undefined,
    fixedRule: string,
  ): void {
    const isFixed = constraint !== undefined && constraint.isFixed;
    if (
      holder !== NO_NODE &&
      !isFixed &&
      plan.quick.passes(nodes.text, nodes.offset[holder], nodes.offset[holder + 1])
    )
      return;

    const text = holder === NO_NODE ? stringValue(node) : ownText(holder);
    const value = this.read(node, plan.type, text);
    if (value instanceof Refusal) return this.reporter.refuse(node, text, value);

    if (isFixed && !this.isFixedValue(value, plan, constraint))
      this.reporter.refuse(node, text, new Refusal(fixedRule, `must be ${quoted(constraint.text)}`));
    if (plan.hasReferences) this.noteReferences(node, value, kindOf(node) === NodeKind.Element);
  }

  /** For the value that an empty element takes, or with `isOfAttribute`, one of its missing attributes. */
  checkDefault(
    element: number,
    plan: ValuePlan,
    { text, namespaces }: ValueConstraint,
    isOfAttribute: boolean,
  ): void {
    const value = readValue(plan.type, text, { version: this.version, namespaces });
    this.element = element;
    if (value instanceof Refusal)
      this.reporter.refuse(element, text, new Refusal('cvc-elt.5.1.1', value.reason));
    else if (plan.hasReferences) this.noteReferences(element, value, !isOfAttribute);
  }

  /** Call it at the end of the document. */
  checkReferences(): void {
    for (const [id, node] of this.awaited) {
      if (this.ids.has(id) || this.reporter.isSettled) continue;
      this.reporter.atStart(
        node,
        'cvc-id.1',
        `No element has the ID ${quoted(id)}, to which ${describeNode(node)} refers.`,
      );
    }
  }

  private isFixedValue(value: Value, { type }: ValuePlan, { text, namespaces }: ValueConstraint): boolean {
    const fixed = readValue(type, text, { version: this.version, namespaces });
    return !(fixed instanceof Refusal) && keyOf(fixed) === keyOf(value);
  }

  private noteReferences(node: number, value: Value, isContent: boolean): void {
    for (const item of Array.isArray(value) ? value : [value]) {
      if (!(item instanceof TextValue)) continue;
      const { type, value: name } = item;
      if (type === atomicTypes.ID) this.noteId(node, name, isContent ? nodes.parent[node] : this.element);
      else if (type === atomicTypes.IDREF) {
        if (!this.ids.has(name) && !this.awaited.has(name)) this.awaited.set(name, node);
      } else if (type === atomicTypes.ENTITY && !this.document.facts.unparsedEntities?.has(name))
        this.reporter.refuse(
          node,
          name,
          new Refusal('cvc-simple-type.2.2', 'is not the name of an unparsed entity'),
        );
    }
  }

  /** In XSD 1.1 an element may be given the same ID twice, and the document itself cannot have one. */
  private noteId(node: number, id: string, owner: number): void {
    const is11 = this.version === '1.1';
    if (is11 && owner === this.document.root) return;

    const earlier = this.ids.get(id);
    if (earlier === undefined) this.ids.set(id, owner);
    else if (earlier !== owner || !is11)
      this.reporter.refuse(node, id, new Refusal('cvc-id.2', 'is already the ID of another element'));
  }
}
