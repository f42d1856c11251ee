// What an element holds, apart from the order of its children, which its content model judges (§3.3.4.3, §3.4.4.2).

import { quoted } from '../../../xdm/errors.js';
import { childElements } from '../../../xml/children.js';
import { hasText, stringValue } from '../../../xml/string-value.js';
import { nameOf, NO_NODE, NodeKind, nodes } from '../../../xml/tree.js';
import type { ElementDeclaration, ValueConstraint } from '../components.js';
import type { Progress } from '../content/model.js';
import type { Term } from '../content/terms.js';
import type { NodeTypes } from './node-types.js';
import type { TypePlan } from './plans.js';
import { describeNode, describeTerms, type Reporter, sentence } from './reporter.js';
import type { ValueChecker } from './values.js';

/** An open element whose type has a content model. Frames are used again, so that the walk makes no garbage. */
export interface Frame {
  element: number;
  declaration: ElementDeclaration | undefined;
  plan: TypePlan;
  /** The next child to look at. */
  cursor: number;
  /** Absent after a child was out of place: nothing can be said of the order after that. */
  progress: Progress | undefined;
  hasStrayText: boolean;
}

export class ContentChecker {
  constructor(
    private readonly values: ValueChecker,
    private readonly types: NodeTypes | undefined,
    private readonly reporter: Reporter,
  ) {}

  reportUnexpected(child: number, expected: Term[]): void {
    const found = sentence(`${describeNode(child)} is not expected here`);
    const [clause, advice] =
      expected.length > 0
        ? ['a', `The schema expects ${describeTerms(expected, child)}.`]
        : ['d', `No more elements may come in ${nameOf(nodes.parent[child]).lexical}.`];
    this.reporter.atStart(child, `cvc-complex-type.2.4.${clause}`, `${found} ${advice}`);
  }

  checkNil(element: number): void {
    if (hasText(element) || childElements(element).length > 0)
      this.report(element, 'cvc-elt.3.2.1', 'is nil, so it must be empty');
  }

  /** For simple content, which starts at `content`. */
  checkText(
    element: number,
    content: number,
    declaration: ElementDeclaration | undefined,
    plan: TypePlan,
  ): void {
    const constraint = declaration?.constraint;
    const isOneText = content + 1 === nodes.end[element] && nodes.type[content] === NodeKind.Text;
    if (!isOneText && childElements(element).length > 0) {
      const rule = plan.complex === undefined ? 'cvc-type.3.1.2' : 'cvc-complex-type.2.2';
      this.report(element, rule, 'may hold only text, and no elements');
    } else if (!isOneText && constraint !== undefined && !hasText(element)) {
      this.types?.setDefault(element, constraint);
      this.values.checkDefault(element, plan.value!, constraint, false);
    } else {
      this.values.check(element, isOneText ? content : NO_NODE, plan.value!, constraint, 'cvc-elt.5.2.2.2.2');
    }
  }

  checkEnd({ element, declaration, plan, progress, hasStrayText }: Frame): void {
    const isEmptyType = plan.complex!.content === 'empty';
    if (isEmptyType && (hasStrayText || progress === undefined))
      this.report(element, 'cvc-complex-type.2.1', 'must be empty');
    else if (hasStrayText)
      this.report(element, 'cvc-complex-type.2.3', 'may hold only elements, and no text');

    if (progress !== undefined && !progress.isFinal) {
      const expected = describeTerms(plan.model!.expected(progress), element) || 'what no content can give';
      this.report(element, 'cvc-complex-type.2.4.b', `ends too early. The schema expects ${expected}`);
    }
    if (declaration?.constraint !== undefined) this.checkMixedValue(element, declaration.constraint, plan);
  }

  /** A default or fixed value of an element that has a content model is a plain text. */
  private checkMixedValue(element: number, constraint: ValueConstraint, plan: TypePlan): void {
    const hasElements = childElements(element).length > 0;
    if (!hasElements && !hasText(element)) {
      this.types?.setDefault(element, constraint);
      if (plan.complex!.content !== 'mixed')
        this.report(element, 'cvc-elt.5.1.1', 'has a default value, which its type cannot hold');
    } else if (constraint.isFixed && (hasElements || stringValue(element) !== constraint.text)) {
      const rule = hasElements ? 'cvc-elt.5.2.2.1' : 'cvc-elt.5.2.2.2.1';
      this.report(element, rule, `must hold just the text ${quoted(constraint.text)}`);
    }
  }

  private report(element: number, rule: string, problem: string): void {
    this.reporter.atEnd(element, rule, sentence(`${describeNode(element)} ${problem}`));
  }
}
