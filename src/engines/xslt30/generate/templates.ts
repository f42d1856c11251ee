// Templates and attribute sets (XSLT 3.0 §6, §10.1, §10.2), as functions that write to an Output.

import { type Code, data, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING, type ItemType, type SequenceType } from '../../../xdm/sequence-type.js';
import { NodeKind } from '../../../xml/tree.js';
import type { Effects } from '../../../xpath31/effects.js';
import { isOn } from '../../../xpath31/optimizations.js';
import { coerce } from '../../../xpath31/plan/coercion.js';
import { choose, sequence } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { converted } from '../../../xpath31/plan/forms.js';
import { atOrigin, valueOf, writeTo } from '../../../xpath31/plan/generate.js';
import { failure } from '../../../xpath31/plan/literals.js';
import { Binding, computed, type Plan } from '../../../xpath31/plan/plan.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { BOOLEAN, commonItemType, ITEM, many, nodeOfKind, optional } from '../../../xpath31/plan/types.js';
import { letIn } from '../../../xpath31/plan/variables.js';
import { type Declared, isMandatory, partsOf, type Xsl } from '../parse/model.js';
import { planBinding } from './bindings.js';
import { planAttributeSets, type TemplateCall } from './calls.js';
import { ABSENT, INHERITED, MODE, opaqueBinding, RULE } from './context.js';
import { atElement } from './expressions.js';
import { planBody } from './instructions.js';
import { planAlternatives } from './matching.js';
import type { Mode } from './modes.js';
import type { Alternative } from './patterns.js';
import type { ProgramWriter } from './program.js';
import { Routine } from './routine.js';

const FRAME = [js`out`, js`item`, js`position`, js`size`, js`inherited`, js`mode`, js`rule`];

/** What a template needs of its caller, beyond the context item. */
export interface Needs {
  position: boolean;
  size: boolean;
  rule: boolean;
}

/** Its function is a TemplateFunction. */
export abstract class Callee extends Routine {
  /** Known once it is planned. */
  body: Plan | undefined = undefined;
  focus: FocusBindings | undefined = undefined;
  protected readonly inherited = opaqueBinding();
  private readonly mode = opaqueBinding();
  readonly rule = opaqueBinding();

  /** What callers may count on before it is planned. */
  abstract readonly declaredType: SequenceType;

  get needs(): Needs {
    const { body, focus, rule } = this;
    const reads = (binding: Binding | undefined): boolean =>
      body === undefined || body.free.includes(binding!);
    return { position: reads(focus?.boundPosition), size: reads(focus?.boundSize), rule: reads(rule) };
  }

  protected override get ownEffects(): Effects {
    return this.body!.effects;
  }

  protected frameScope(scope: Scope, mode: Plan = this.mode): Scope {
    return scope
      .withFocus(this.focus)
      .withVariable(INHERITED, this.inherited)
      .withVariable(MODE, mode)
      .withVariable(RULE, this.focus ? this.rule : ABSENT);
  }

  protected writeFunction(emit: Emitter, parameters: Code[], writeEntry?: () => void): void {
    emit.declareFunction(this.name, [...FRAME, ...parameters], () => {
      this.inherited.bind(emit, js`inherited`);
      this.mode.bind(emit, js`mode`);
      this.rule.bind(emit, js`rule`);
      if (this.reaches(this)) emit.line(js`const treesAtStart = nodes.count;`);
      writeEntry?.();
      this.focus?.bind(
        emit,
        emit.constant(converted(js`item`, optional(ITEM), this.focus.boundItem.type, emit)),
        js`position`,
        js`size`,
      );
      this.writeTail(this.body!, emit);
    });
  }

  private writeTail(plan: Plan | TemplateCall, emit: Emitter): void {
    atOrigin(plan, emit, () => {
      if ('asTail' in plan && plan.asTail !== undefined && isOn('tailCalls'))
        plan.asTail(emit, js`out`, this);
      else if (plan.write !== undefined || plan.isMovable) writeTo(js`out`, plan, emit);
      else if (plan.select !== undefined) plan.select(emit, (branch) => this.writeTail(branch, emit));
      else if (plan.parts === undefined) writeTo(js`out`, plan, emit);
      else
        plan.parts(emit, (part, isLast) =>
          isLast ? this.writeTail(part, emit) : writeTo(js`out`, part, emit),
        );
    });
  }
}

export class AttributeSet extends Callee {
  readonly declaredType = many(nodeOfKind(NodeKind.Attribute));

  constructor(
    program: ProgramWriter,
    private readonly declarations: Declared<'attribute-set'>[],
  ) {
    super(program, js`attributeSet`, declarations.at(-1)!);
  }

  write(emit: Emitter): void {
    this.writeFunction(emit, []);
  }

  protected plan(): void {
    this.focus = new FocusBindings(ITEM, true);
    const scope = this.frameScope(this.program.topScope);
    this.body = sequence(
      this.declarations.map((set) =>
        atElement(set, scope, (here) => sequence([planAttributeSets(set, here), planBody(set, here)])),
      ),
    );
  }
}

/** How a parameter's value reaches a template: `supplied` is bound to `code`, which may be `missing`. */
interface Channel {
  parameter: Xsl<'param'>;
  supplied: Binding;
  code: Code;
  missing: Code;
}

export class Template extends Callee {
  readonly declaredType: SequenceType;
  readonly parameters: Xsl<'param'>[];
  /** Those that come as JavaScript arguments. A rule gets an Arguments instead, since its caller does not know it. */
  readonly positional: Xsl<'param'>[] | undefined;
  alternatives: Alternative[] = [];
  private channels: Channel[] = [];

  constructor(
    program: ProgramWriter,
    readonly declaration: Declared<'template'>,
    readonly modes: Mode[] | '#all',
  ) {
    super(program, js`template`, declaration, labelOf(declaration));
    this.declaredType = declaration.as ?? ANYTHING;
    this.parameters = partsOf(declaration, 'param');
    this.positional =
      declaration.match === undefined ? this.parameters.filter(({ tunnel }) => !tunnel) : undefined;
  }

  write(emit: Emitter): void {
    const { channels, positional, program, declaration } = this;
    const parameters =
      positional === undefined
        ? [js`args`]
        : channels.filter(({ parameter }) => !parameter.tunnel).map(({ code }) => code);
    this.writeFunction(emit, parameters, () => {
      emit.origin = program.originOf(declaration.context, this);
      this.writeContextCheck(emit);
      for (const { parameter, supplied, code, missing } of channels) {
        const value = emit.constant(code);
        supplied.bind(emit, value);
        const problem = failure('XTDE0700', `The template's parameter $${parameter.name} needs a value.`);
        if (isMandatory(parameter)) emit.line(js`if (${value} === ${missing}) ${valueOf(problem, emit)};`);
      }
    });
  }

  protected plan(): void {
    const { declaration, program, modes } = this;
    if (declaration.match !== undefined) this.alternatives = planAlternatives(declaration, program.topScope);
    this.focus = this.planFocus();
    this.channels = this.parameters.map((parameter) => this.channelOf(parameter));
    const onlyMode =
      declaration.name === undefined && modes !== '#all' && modes.length === 1 ? modes[0] : undefined;
    this.body = atElement(declaration, this.frameScope(program.topScope, onlyMode?.plan), (scope) =>
      this.planFrom(0, scope),
    );
  }

  private planFocus(): FocusBindings | undefined {
    const [{ as, use } = { as: undefined, use: undefined }] = partsOf(this.declaration, 'context-item');
    if (use === 'absent') return undefined;
    const isRuleOnly = this.declaration.name === undefined;
    const matched = this.alternatives
      .map(({ type }) => type)
      .reduce<ItemType>(commonItemType, { kind: 'none' });
    return new FocusBindings(
      as ?? (isRuleOnly && matched.kind === 'node' ? matched : ITEM),
      !isRuleOnly && use !== 'required',
    );
  }

  private writeContextCheck(emit: Emitter): void {
    const [declared] = partsOf(this.declaration, 'context-item');
    if (declared?.use === 'required')
      emit.line(js`if (item === undefined) fail("XTTE3090", "The template needs a context item.");`);
    if (declared?.as === undefined) return;
    emit.line(
      js`if (item !== undefined) ${emit.shared(js`itemCheck(${data(declared.as)}, "XTTE0590", "The context item")`)}(item);`,
    );
  }

  private channelOf(parameter: Xsl<'param'>): Channel {
    const { program } = this;
    if (this.positional?.includes(parameter))
      return {
        parameter,
        supplied: new Binding(parameter.as ?? ANYTHING),
        code: program.emit.name(js`argument`),
        missing: js`null`,
      };
    const code = parameter.tunnel
      ? js`inherited.tunnel[${program.tunnelNames.indexOf(parameter.name)}]`
      : js`args.p${program.argumentNames.indexOf(parameter.name)}`;
    return { parameter, supplied: new Binding(ANYTHING), code, missing: js`undefined` };
  }

  private planFrom(index: number, scope: Scope): Plan {
    const { declaration, channels } = this;
    if (index === channels.length) {
      return coerce(
        planBody(declaration, scope),
        this.declaredType,
        'XTTE0505',
        'The result of the template',
      );
    }
    const { parameter, supplied, missing } = channels[index];
    const given = atElement(parameter, scope, () =>
      coerce(supplied, parameter.as ?? ANYTHING, 'XTTE0590', `The parameter $${parameter.name}`),
    );
    const isGiven = computed(
      BOOLEAN,
      [supplied],
      (emit) => js`(${(supplied.held ?? supplied.value)(emit)} !== ${missing})`,
    );
    const fallback = isMandatory(parameter) ? undefined : planBinding(parameter, scope);
    const value = fallback === undefined ? given : choose([{ condition: isGiven, result: given }], fallback);
    // Choosing between two values that are at hand costs less than putting it off.
    const isEager = given === supplied && fallback?.literals !== undefined;
    return letIn(
      value,
      (variable) => this.planFrom(index + 1, scope.withVariable(parameter.name, variable)),
      isEager,
    );
  }
}

function labelOf({ name, match, mode }: Xsl<'template'>): string {
  const modes = mode === undefined ? undefined : [mode].flat().join(' ');
  const attributes = Object.entries({ name, match: match?.source, mode: modes }).filter(([, value]) => value);
  return attributes.map(([attribute, value]) => `${attribute}="${value}"`).join(' ');
}
