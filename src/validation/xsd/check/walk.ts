// Validates a document in one walk over the tree store (§3.3.4). It goes on after an error. The arrays of the store
// are read anew at each use, since the copy for an assertion may replace them.

import { childElements } from '../../../xml/children.js';
import { attributeOf } from '../../../xml/navigation.js';
import { KIND_MASK, nameOf, NO_NODE, NodeKind, nodes, type TreeDocument } from '../../../xml/tree.js';
import type { Observations } from '../../observations.js';
import { ANY_TYPE } from '../built-ins.js';
import type { ElementDeclaration, Type, Wildcard } from '../components.js';
import type { Term } from '../content/terms.js';
import { derivesFrom, describeType } from '../derivation.js';
import { checkAssertions, chosenType } from './assertions.js';
import { ContentChecker, type Frame } from './contents.js';
import { IdentityChecker } from './identities.js';
import { NodeTypes } from './node-types.js';
import type { Plans, TypePlan } from './plans.js';
import { describeNode, expandedName, Reporter, sentence } from './reporter.js';
import { StartTagChecker } from './start-tags.js';
import { ValueChecker } from './values.js';

const SPACE = 0x20;
const FOUR_SPACES = 0x20202020;

const viewOf = ({ buffer, byteOffset, length }: Buffer): DataView => new DataView(buffer, byteOffset, length);

export class Walk {
  private readonly frames: Frame[] = [];
  private depth = 0;
  private readonly reporter: Reporter;
  private readonly values: ValueChecker;
  private readonly tags: StartTagChecker;
  private readonly contents: ContentChecker;
  private readonly types: NodeTypes | undefined;
  private readonly identities: IdentityChecker | undefined;
  private viewed = nodes.text;
  private view = viewOf(nodes.text);
  /** The child for which a content model is taking a step. */
  private child = NO_NODE;
  private readonly nameOfChild = (): string => expandedName(this.child);

  constructor(
    private readonly document: TreeDocument,
    private readonly plans: Plans,
    observations: Observations,
  ) {
    const { root } = document;
    this.reporter = new Reporter(root, observations);
    this.values = new ValueChecker(plans.schema.version, document, this.reporter);
    this.types = plans.schema.needsNodeTypes ? new NodeTypes(root, plans, this.values) : undefined;
    this.identities = this.types && new IdentityChecker(this.types, this.reporter);
    this.contents = new ContentChecker(this.values, this.types, this.reporter);
    this.tags = new StartTagChecker(plans, this.values, this.types, this.reporter);
  }

  run(): void {
    for (const top of childElements(this.document.root)) {
      this.enterGlobal(top, 'cvc-elt.1.a');
      while (this.depth > 0 && !this.reporter.isSettled) this.advance(this.frames[this.depth - 1]);
    }
    this.values.checkReferences();
  }

  /** Checks the frame's children, up to one that gets a frame of its own or to the end. */
  private advance(frame: Frame): void {
    const { depth } = this;
    const last = nodes.end[frame.element];
    const { content } = frame.plan.complex!;
    for (let child = frame.cursor; child < last; child = nodes.end[child]) {
      const type = nodes.type[child];
      if (type === NodeKind.Text) {
        if (content === 'elements' ? !this.isWhite(child) : content === 'empty') frame.hasStrayText = true;
      } else if ((type & KIND_MASK) === NodeKind.Element) {
        this.enterChild(child, frame);
        frame.cursor = nodes.end[child];
        if (this.depth > depth || this.reporter.isSettled) return;
      }
    }

    this.depth--;
    this.contents.checkEnd(frame);
    this.leave(frame.element, frame.declaration, frame.plan);
  }

  /** Indentation is much of a document, so its spaces are read four at a time. */
  private isWhite(node: number): boolean {
    const { text, offset } = nodes;
    if (text !== this.viewed) {
      this.viewed = text;
      this.view = viewOf(text);
    }

    const { view } = this;
    const start = offset[node];
    let end = offset[node + 1];
    while (end - start >= 4 && view.getInt32(end - 4) === FOUR_SPACES) end -= 4;
    for (let at = start; at < end; at++) if (text[at] > SPACE) return false;
    return true;
  }

  private enterChild(child: number, frame: Frame): void {
    const term = this.termFor(child, frame);
    if (term === undefined) this.enterGlobal(child, undefined);
    else if (term.kind === 'element') this.enter(child, term);
    else this.enterByWildcard(child, term, frame.plan);
  }

  private termFor(child: number, frame: Frame): Term | undefined {
    const { progress, plan } = frame;
    const model = plan.model!;
    if (progress !== undefined) {
      const symbol = nodes.type[child];
      this.child = child;
      const step = progress.steps?.get(symbol) ?? model.step(progress, symbol, this.nameOfChild);
      frame.progress = step?.next;
      if (step !== undefined) return step.term;
      if (plan.complex!.content !== 'empty') this.contents.reportUnexpected(child, model.expected(progress));
    }
    return model.anywhere(expandedName(child));
  }

  private enterByWildcard(element: number, { process }: Wildcard, parent: TypePlan): void {
    if (process === 'skip') return;
    const type = this.enterGlobal(element, process === 'strict' ? 'cvc-complex-type.2.4.c' : undefined);
    if (this.plans.schema.version === '1.0' || type === undefined) return;

    const local = parent.localDeclarationOf(element);
    if (local === undefined || derivesFrom(type, local.type)) return;
    const message = `${describeNode(element)} must have the type ${describeType(local.type)}, as elsewhere in its parent`;
    this.reporter.atStart(element, 'cvc-complex-type.5', sentence(message));
  }

  /** `rule` is broken if it has neither a global declaration nor xsi:type. Gives its type if it has either. */
  private enterGlobal(element: number, rule: string | undefined): Type | undefined {
    const declaration = this.plans.globalElement(element);
    const isKnown = declaration !== undefined || attributeOf(element, this.plans.xsiType) !== NO_NODE;
    if (!isKnown && rule !== undefined) {
      const { uri } = nameOf(element);
      const namespace = uri === '' ? 'in no namespace' : `in the namespace "${uri}"`;
      this.reporter.atStart(
        element,
        rule,
        `The schema has no global declaration of ${describeNode(element)} ${namespace}.`,
      );
    }
    const type = this.enter(element, declaration);
    return isKnown ? type : undefined;
  }

  /** Gives the type that governs the element. */
  private enter(element: number, declaration: ElementDeclaration | undefined): Type {
    const { plans, tags } = this;
    const end = nodes.end[element];
    let type = declaration === undefined ? ANY_TYPE : this.declaredType(element, declaration);
    let nil = NO_NODE;
    let content = element + 1;
    for (; content < end && (nodes.type[content] & KIND_MASK) === NodeKind.Attribute; content++) {
      if (nodes.type[content] === plans.xsiType) type = tags.namedType(content, type, declaration) ?? type;
      else if (nodes.type[content] === plans.xsiNil) nil = content;
    }

    const plan = plans.of(type);
    if (plan.complex?.isAbstract) {
      const message = `${describeNode(element)} has the abstract type ${describeType(type)}, so xsi:type must name another`;
      this.reporter.atStart(element, 'cvc-type.2', sentence(message));
    }
    const isNil = nil !== NO_NODE && declaration !== undefined && tags.isNil(nil, declaration);
    this.types?.set(element, type, declaration?.isNillable, isNil);
    if (content > element + 1 || plan.needsAttributes) tags.checkAttributes(element, content, plan);
    if (declaration !== undefined && declaration.identities.length > 0)
      this.identities!.enter(declaration.identities);

    if (isNil) this.contents.checkNil(element);
    else if (plan.model === undefined) this.contents.checkText(element, content, declaration, plan);
    else {
      this.push(element, content, declaration, plan);
      return type;
    }
    this.leave(element, declaration, plan);
    return type;
  }

  private declaredType(element: number, declaration: ElementDeclaration): Type {
    if (declaration.isAbstract)
      this.reporter.atStart(
        element,
        'cvc-elt.2',
        sentence(`${describeNode(element)} is abstract, so a substitute must take its place`),
      );
    if (declaration.alternatives.length === 0) return declaration.type;

    const inherited = this.frames
      .slice(0, this.depth)
      .flatMap((frame) => this.tags.inheritable(frame.element, frame.plan));
    return chosenType(declaration.alternatives, element, inherited) ?? declaration.type;
  }

  private push(
    element: number,
    cursor: number,
    declaration: ElementDeclaration | undefined,
    plan: TypePlan,
  ): void {
    const progress = plan.model!.start();
    const frame = (this.frames[this.depth] ??= {
      element,
      declaration,
      plan,
      cursor,
      progress,
      hasStrayText: false,
    });
    frame.element = element;
    frame.declaration = declaration;
    frame.plan = plan;
    frame.cursor = cursor;
    frame.progress = progress;
    frame.hasStrayText = false;
    this.depth++;
  }

  private leave(element: number, declaration: ElementDeclaration | undefined, { complex }: TypePlan): void {
    if (this.types === undefined) return;
    if (complex !== undefined && complex.assertions.length > 0)
      checkAssertions(element, complex, this.types, this.reporter);
    if (declaration !== undefined && declaration.identities.length > 0)
      this.identities!.leave(element, declaration.identities);
  }
}
