import type { Code } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { Effects } from '../../../xpath31/effects.js';
import { refuse } from '../parse/context.js';
import type { ProgramWriter } from './program.js';

/** A chain of callees that is longer than this is planned later, to spare the stack. */
const MAX_NESTING = 20;

/**
 * A declaration that becomes a function of the program. It is planned when it is first referred to, so that its
 * users know its type and effects. Where that would go round in a circle, its effects stay unsettled.
 */
export abstract class Routine {
  readonly name: Code;
  private readonly callees = new Set<Routine>();
  private reachable: Set<Routine> | undefined = undefined;
  private settled: Effects | undefined = undefined;
  private state: 'new' | 'planning' | 'planned' = 'new';

  /** `label` is how a template stack shows it. */
  constructor(
    protected readonly program: ProgramWriter,
    stem: Code,
    private readonly component: { name?: string; visibility?: string },
    readonly label?: string,
  ) {
    this.name = program.emit.name(stem);
    program.routines.push(this);
  }

  abstract write(emit: Emitter): void;
  protected abstract plan(): void;

  /** Notes a call from the routine that is being planned, and says whether this one's plan is ready. */
  prepare(): boolean {
    const { planning } = this.program;
    if (planning.length > 0 && this.component.visibility === 'abstract')
      refuse('XTSE3080', `"${this.component.name}" is abstract, and no package overrides it.`);
    planning.at(-1)?.callees.add(this);
    if (this.state !== 'new' || planning.length > MAX_NESTING) return this.state === 'planned';
    this.state = 'planning';
    planning.push(this);
    this.plan();
    planning.pop();
    this.state = 'planned';
    return true;
  }

  /** Those of its body, once it is planned. A global variable or an index is computed once, so a read has none. */
  protected get ownEffects(): Effects {
    return Effects.None;
  }

  /** What a call does. It has `CallsUnplanned` for as long as the circle of calls that it leads to is open. */
  get effects(): Effects {
    if (this.settled !== undefined) return this.settled;
    const effects = Routine.effectsOf([this]);
    if (!(effects & Effects.CallsUnplanned)) this.settled = effects;
    return effects;
  }

  /** What the calls in its body do. */
  get effectsOfCallees(): Effects {
    return Routine.effectsOf(this.callees);
  }

  private static effectsOf(routines: Iterable<Routine>): Effects {
    const reached = new Set(routines);
    let effects = Effects.None;
    let isOpen = false;
    for (const routine of reached) {
      const own = routine.state === 'planned' ? (routine.settled ?? routine.ownEffects) : undefined;
      if (own === undefined) isOpen = true;
      else if (own & Effects.CallsUnplanned) for (const callee of routine.callees) reached.add(callee);
      effects |= own ?? Effects.MakesNodes;
    }
    return isOpen ? effects | Effects.CallsUnplanned : effects & ~Effects.CallsUnplanned;
  }

  /** Whether it calls another, directly or not. Ask only when all are planned. */
  reaches(other: Routine): boolean {
    if (this.reachable === undefined) {
      this.reachable = new Set(this.callees);
      for (const routine of this.reachable) for (const callee of routine.callees) this.reachable.add(callee);
    }
    return this.reachable.has(other);
  }

  protected isInCircleWithOthers(): boolean {
    return this.reaches(this) && [...this.callees].some((callee) => callee !== this && callee.reaches(this));
  }
}
