// Global variables and parameters (XSLT 3.0 §9.5). Each is evaluated when a run first reads it.

import { type Code, data, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING, type SequenceType } from '../../../xdm/sequence-type.js';
import { choose } from '../../../xpath31/plan/flow.js';
import { FocusBindings } from '../../../xpath31/plan/focus.js';
import { converted } from '../../../xpath31/plan/forms.js';
import { storedAs } from '../../../xpath31/plan/generate.js';
import { computed, type Plan, traitsOf } from '../../../xpath31/plan/plan.js';
import { BOOLEAN, ITEM, NEVER } from '../../../xpath31/plan/types.js';
import { type Global, isMandatory } from '../parse/model.js';
import { planBinding } from './bindings.js';
import { storedValue } from './functions.js';
import type { ProgramWriter } from './program.js';
import { Routine } from './routine.js';

export class GlobalVariable extends Routine {
  /** A GlobalValue. */
  readonly holder: Code;
  private readonly focus = new FocusBindings(ITEM, true);
  private value: Plan | undefined = undefined;
  /** The value's own type, unless a reader had to go by the declared one. */
  private stored: SequenceType | undefined = undefined;

  constructor(
    program: ProgramWriter,
    private readonly declaration: Global,
  ) {
    super(program, js`global`, declaration);
    this.holder = program.emit.instance(js`new GlobalValue(${declaration.name}, ${this.name})`);
  }

  reference(): Plan {
    const value = this.prepare() ? this.value : undefined;
    if (value?.literals !== undefined) return value;
    const stored = (this.stored ??= this.declaration.as ?? ANYTHING);
    return { ...storedValue(stored, traitsOf([]), () => js`${this.holder}.get()`), order: value?.order };
  }

  write(emit: Emitter): void {
    emit.declareFunction(this.name, [], () => {
      emit.origin = this.program.originOf(this.declaration.context, this);
      this.focus.bind(emit, emit.constant(js`run.globalItem`));
      emit.line(js`return ${storedAs(this.value!, this.stored!, emit)};`);
    });
  }

  protected plan(): void {
    const { declaration } = this;
    const own = planBinding(declaration, this.program.topScope.withFocus(this.focus));
    if (declaration.kind === 'variable') {
      this.value = own;
    } else {
      const { name, as = ANYTHING } = declaration;
      const given = computed(as, [], (emit) =>
        converted(js`run.parameters.get(${name})`, ANYTHING, as, emit),
      );
      const isGiven = computed(BOOLEAN, [], () => js`run.parameters.has(${name})`);
      // As in Saxon, one that is mandatory only by its type fails when it is read, and not when the run starts.
      const missing = computed(
        NEVER,
        [],
        () => js`missingParameter(${name}, ${data(declaration.context.place)})`,
      );
      this.value = choose([{ condition: isGiven, result: given }], isMandatory(declaration) ? missing : own);
    }
    this.stored ??= this.value.type;
  }
}
