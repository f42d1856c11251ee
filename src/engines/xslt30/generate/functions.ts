// Stylesheet functions (XSLT 3.0 §10.3). Arguments and results have the form of their types, with no list or box
// where none is needed.

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING, type SequenceType } from '../../../xdm/sequence-type.js';
import { Effects, makesIdentities } from '../../../xpath31/effects.js';
import { isOn } from '../../../xpath31/optimizations.js';
import { coerce } from '../../../xpath31/plan/coercion.js';
import { hasTreesToFree, writeSweep } from '../../../xpath31/plan/freeing.js';
import { atOrigin, heldOf, storedAs } from '../../../xpath31/plan/generate.js';
import { Binding, type Plan, type Traits, traitsOf } from '../../../xpath31/plan/plan.js';
import { isReused } from '../../../xpath31/plan/reuse.js';
import type { Callable } from '../../../xpath31/plan/scope.js';
import { isAtomics } from '../../../xpath31/plan/types.js';
import { type Declared, partsOf } from '../parse/model.js';
import { isPublic } from '../parse/visibility.js';
import type { FunctionFacts } from '../runtime/program.js';
import { atElement } from './expressions.js';
import { planBody } from './instructions.js';
import type { ProgramWriter } from './program.js';
import { Routine } from './routine.js';

interface FunctionCall extends Plan {
  invocation?: { callee: StylesheetFunction; args: Plan[] };
}

/** A plan for an expression that gives a value as variables and functions hold it. */
export function storedValue(type: SequenceType, traits: Traits, code: (emit: Emitter) => Code): Plan {
  const { free, effects } = traits;
  return type.max > 1 ? { type, free, effects, held: code } : { type, free, effects, value: code };
}

/** A function frees the trees that its result does not need. Only an id can then tell that they were new. */
function effectsOfCall(result: SequenceType, body: Effects): Effects {
  const hidesTrees = isAtomics(result) && !makesIdentities(body);
  return Effects.Costly | (body & ~Effects.MakesScratch & ~(hidesTrees ? Effects.MakesNodes : Effects.None));
}

/** The variables of a function that is being written. */
interface Frame {
  argumentNames: Code[];
  /** Present if it has trees to free. */
  mark?: Code;
  sweeper?: Code;
}

export class StylesheetFunction extends Routine implements Callable {
  readonly parameters: SequenceType[];
  readonly result: SequenceType;
  private readonly bindings: Binding[];
  /** The function that may return a TailCall. Only one in a circle with others has it apart from `name`. */
  private readonly stepName: Code;
  private body: Plan | undefined = undefined;
  /** The body's own type, unless a caller had to go by the declared one. */
  private stored: SequenceType | undefined = undefined;

  constructor(
    program: ProgramWriter,
    private readonly declaration: Declared<'function'>,
  ) {
    super(program, js`stylesheetFunction`, declaration, `function="${declaration.name}"`);
    this.parameters = partsOf(declaration, 'param').map(({ as }) => as ?? ANYTHING);
    this.result = declaration.as ?? ANYTHING;
    this.bindings = this.parameters.map((type) => new Binding(type));
    this.stepName = program.emit.name(js`step`);
  }

  get facts(): FunctionFacts {
    const { parameters, result, stored, declaration } = this;
    return { parameters, result, stored: stored!, isPublic: isPublic(declaration) };
  }

  readonly call = (args: Plan[]): FunctionCall => {
    this.prepare();
    const stored = (this.stored ??= this.result);
    const plan = storedValue(
      stored,
      traitsOf(args, effectsOfCall(stored, this.effects)),
      (emit) => js`${this.name}(${this.argumentCodes(args, emit)})`,
    );
    return { ...plan, invocation: { callee: this, args } };
  };

  write(emit: Emitter): void {
    const codes = this.parameters.map(() => emit.name(js`argument`));
    if (!this.isRemembered && !this.isInCircleWithOthers()) return this.writeBody(this.name, codes, emit);
    this.writeBody(this.stepName, codes, emit);
    emit.declareFunction(this.name, codes, () => {
      const result = js`resultAfterTailCalls(${this.stepName}(${codes}))`;
      if (!this.isRemembered) return emit.line(js`return ${result};`);
      this.bindings.forEach((binding, index) => binding.bind(emit, codes[index]));
      const args = this.bindings.map((binding) => heldOf(binding, emit));
      emit.line(js`return (${emit.runVariable()} ??= new CallCache()).result([${args}], () => ${result});`);
    });
  }

  protected override get ownEffects(): Effects {
    return this.body!.effects;
  }

  protected plan(): void {
    const { declaration, program, bindings } = this;
    const scope = partsOf(declaration, 'param').reduce(
      (outer, { name }, index) => outer.withVariable(name, bindings[index]),
      program.topScope,
    );
    this.body = atElement(declaration, scope, (here) =>
      coerce(planBody(declaration, here), this.result, 'XTTE0780', `The result of ${declaration.name}()`),
    );
    this.stored ??= this.body.type;
  }

  /** With new-each-time="no", equal calls must give the very same nodes. */
  private get isRemembered(): boolean {
    const { cache, 'new-each-time': isNewEachTime } = this.declaration;
    if (!(this.body!.effects & Effects.MakesNodes)) return cache === true;
    return isNewEachTime === false || (cache === true && isNewEachTime !== true);
  }

  private argumentCodes(args: Plan[], emit: Emitter): Code[] {
    return args.map((argument, index) => storedAs(argument, this.parameters[index], emit));
  }

  private writeBody(name: Code, codes: Code[], emit: Emitter): void {
    const { body, bindings } = this;
    emit.declareFunction(name, codes, () => {
      emit.origin = this.program.originOf(this.declaration.context, this);
      const frame: Frame = { argumentNames: codes };
      if (hasTreesToFree(body!)) frame.mark = emit.variable(js`nodes.count`);
      if (frame.mark !== undefined && this.reaches(this) && !this.parameters.every(isAtomics))
        frame.sweeper = emit.variable(js`new Sweeper()`);
      const pass = (): void => this.writeReturn(body!, frame, emit);

      if (!this.reaches(this)) {
        bindings.forEach((binding, index) => binding.bind(emit, codes[index]));
        return pass();
      }
      emit.block(js`again: for (let count = 0; ; checkTailCalls(++count))`, () => {
        bindings.forEach((binding, index) => binding.bind(emit, emit.variable(codes[index])));
        pass();
      });
    });
  }

  private writeReturn(plan: FunctionCall, frame: Frame, emit: Emitter): void {
    atOrigin(plan, emit, () => {
      const invocation = isOn('tailCalls') ? plan.invocation : undefined;
      const { callee, args = [] } = invocation ?? {};
      if (callee === this) this.writeNextPass(args, frame, emit);
      else if (callee !== undefined && this.canHandOverTo(callee)) callee.writeHandOver(args, frame, emit);
      else if (plan.select !== undefined && !isReused(plan, emit))
        plan.select(emit, (branch) => this.writeReturn(branch, frame, emit));
      else this.writeResult(emit.constant(storedAs(plan, this.stored!, emit)), frame, emit);
    });
  }

  private writeResult(result: Code, { mark }: Frame, emit: Emitter): void {
    if (mark !== undefined && !isAtomics(this.stored!))
      return emit.line(js`return swept(${mark}, ${result});`);
    if (mark !== undefined) emit.line(js`nodes.release(${mark});`);
    emit.line(js`return ${result};`);
  }

  /** A tail call of the function to itself. */
  private writeNextPass(args: Plan[], { argumentNames, mark, sweeper }: Frame, emit: Emitter): void {
    this.argumentCodes(args, emit).forEach((code, index) =>
      emit.line(js`${argumentNames[index]} = ${code};`),
    );
    if (mark !== undefined)
      writeSweep(sweeper ?? js`sharedSweeper`, mark, this.thoseForNodes(argumentNames), emit);
    emit.line(js`continue again;`);
  }

  /** A tail call to this function from another, whose frame is given. */
  private writeHandOver(args: Plan[], { mark }: Frame, emit: Emitter): void {
    const values = this.argumentCodes(args, emit).map((code) => emit.variable(code));
    if (mark !== undefined) writeSweep(js`sharedSweeper`, mark, this.thoseForNodes(values), emit);
    emit.line(js`return new TailCall(${this.stepName}.bind(undefined, ${values}));`);
  }

  /** Of one variable for each parameter, those that may hold a node. */
  private thoseForNodes(variables: Code[]): Code[] {
    return variables.filter((_, index) => !isAtomics(this.parameters[index]));
  }

  private canHandOverTo(callee: StylesheetFunction): boolean {
    return (
      callee.reaches(this) &&
      !callee.isRemembered &&
      JSON.stringify(callee.stored) === JSON.stringify(this.stored)
    );
  }
}
