// The declarations that compute something for every node of a tree: keys (XSLT 3.0 §20.2) and accumulators (§18.2).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { NodeKind } from '../../../xml/tree.js';
import { atomize, coerce } from '../../../xpath31/plan/coercion.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { boxed, converted, textOfItem } from '../../../xpath31/plan/forms.js';
import { atOrigin, eachOf, heldOf, listOf } from '../../../xpath31/plan/generate.js';
import { Binding, computed, type Plan } from '../../../xpath31/plan/plan.js';
import { isText, NODE } from '../../../xpath31/plan/types.js';
import { isBackwardsCompatible } from '../parse/context.js';
import { collationOfKey } from '../parse/declarations.js';
import { type Declared, partsOf } from '../parse/model.js';
import { writeDispatch } from './dispatch.js';
import { atElement, planXPath } from './expressions.js';
import { planValue } from './instructions.js';
import { planAlternatives } from './matching.js';
import { type Alternative, matchCode } from './patterns.js';
import type { ProgramWriter } from './program.js';
import { Routine } from './routine.js';

/** Its function fills a KeyIndex for a tree. */
export class Key extends Routine {
  private readonly focus = new FocusBindings(NODE);
  private parts: { alternatives: Alternative[]; values: Plan }[] = [];

  constructor(
    program: ProgramWriter,
    private readonly declarations: Declared<'key'>[],
  ) {
    super(program, js`key`, declarations[0]);
  }

  /** A KeyDefinition. */
  get definition(): Code {
    const [first] = this.declarations;
    const comparesText = this.declarations.some(({ context }) => isBackwardsCompatible(context));
    return js`{ fill: ${this.name}, collation: ${collationOfKey(first)}, isComposite: ${first.composite ?? false}, comparesText: ${comparesText} }`;
  }

  write(emit: Emitter): void {
    const hasNamespaceNodes = this.parts.some(({ alternatives }) =>
      alternatives.some(({ kinds }) => kinds.includes(NodeKind.Namespace)),
    );
    const visit = emit.declareFunction(emit.name(js`visit`), [js`node`, js`index`], () => {
      for (const { alternatives, values } of this.parts)
        emit.when(matchCode(alternatives, js`node`, NODE, emit), () =>
          atOrigin(values, emit, () => this.writeEntries(values, emit)),
        );
    });
    emit.declareFunction(this.name, [js`root`, js`index`], () =>
      emit.block(js`for (let node = root, end = nodes.end[root]; node < end; node++)`, () => {
        emit.line(js`${visit}(node, index);`);
        if (hasNamespaceNodes)
          emit.line(js`for (const each of namespaceNodes(node)) ${visit}(each, index), nodes.pin();`);
      }),
    );
  }

  protected plan(): void {
    const scope = this.program.topScope;
    this.parts = this.declarations.map((key) => ({
      alternatives: planAlternatives(key, scope),
      values: atElement(key, scope.withFocus(this.focus), (here) =>
        atomize(planValue({ ...key, select: key.use }, here)),
      ),
    }));
  }

  private writeEntries(values: Plan, emit: Emitter): void {
    const { item } = values.type;
    this.focus.bind(emit, js`node`);
    if (this.declarations[0].composite)
      return emit.line(js`index.addComposite(${listOf(values, emit)}, node);`);
    eachOf(values, emit, (value) =>
      emit.line(js`index.add(${isText(item) ? textOfItem(value, item) : boxed(value, item, emit)}, node);`),
    );
  }
}

interface AccumulatorRule {
  alternative: Alternative;
  phase: 'start' | 'end';
  value: Plan;
}

/** Its function gives the first value. */
export class Accumulator extends Routine {
  private readonly focus = new FocusBindings(NODE);
  private readonly phases: Record<AccumulatorRule['phase'], Code>;
  private readonly previous = new Binding(ANYTHING);
  private initial: Plan | undefined = undefined;
  private rules: AccumulatorRule[] = [];

  constructor(
    program: ProgramWriter,
    private readonly declaration: Declared<'accumulator'>,
  ) {
    super(program, js`accumulator`, declaration);
    this.phases = { start: program.emit.name(js`start`), end: program.emit.name(js`end`) };
  }

  /** An AccumulatorDefinition. */
  get definition(): Code {
    return js`{ initial: ${this.name}, start: ${this.phases.start}, end: ${this.phases.end} }`;
  }

  write(emit: Emitter): void {
    const declare = (name: Code, body: () => void): Code =>
      emit.declareFunction(name, [js`node`, js`value`], () => {
        this.focus.bind(emit, js`node`);
        this.previous.bind(emit, js`value`);
        body();
      });
    const writeReturn = (value: Plan): void => emit.line(js`return ${heldOf(value, emit)};`);
    declare(this.name, () => writeReturn(this.initial!));
    for (const phase of ['start', 'end'] as const) {
      declare(this.phases[phase], () => {
        const rules = this.rules.filter((rule) => rule.phase === phase).reverse();
        writeDispatch(emit, rules, js`node`, ({ value }) => writeReturn(value));
        emit.line(js`return value;`);
      });
    }
  }

  protected plan(): void {
    const { declaration, previous, program } = this;
    const { name, as = ANYTHING } = declaration;
    const typed = (value: Plan): Plan =>
      coerce(value, as, 'XPTY0004', `The value of the accumulator "${name}"`);
    const scope = program.topScope.withFocus(this.focus);
    const held =
      as.max > 1
        ? { type: as, free: previous.free, effects: previous.effects, held: previous.held }
        : undefined;
    const value =
      held ?? computed(as, [previous], (emit) => converted(previous.value(emit), ANYTHING, as, emit));
    this.initial = atElement(declaration, scope, (here) =>
      typed(planXPath(declaration['initial-value'], here)),
    );
    this.rules = partsOf(declaration, 'accumulator-rule').flatMap((rule) => {
      const next = atElement(rule, scope.withVariable('value', value), (here) =>
        typed(planValue(rule, here)),
      );
      return planAlternatives(rule, program.topScope).map((alternative) => ({
        alternative,
        phase: rule.phase ?? 'start',
        value: next,
      }));
    });
  }
}
