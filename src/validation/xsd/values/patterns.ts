// The facet `pattern`. A document's text must not be able to make a match take exponential time, as it could with
// JavaScript's backtracking, so patterns run on the automaton of the content models.

import { stringLength } from '../../../runtime/strings.js';
import type { PatternPart } from '../../../xpath31/regex/schema-pattern.js';
import type { Pattern } from '../components.js';
import { Automaton, type Position, type State } from '../content/automaton.js';

const MAX_REMEMBERED_CHARACTERS = 4096;

interface Step {
  next: State<string, Step>;
}

/** Such as `[a-z]{1,1000}`, which has nothing to backtrack over. */
function onlyLeafOf(part: PatternPart): PatternPart | undefined {
  if (part.parts === undefined) return part;
  return part.parts.length === 1 && part.min === 1 && part.max === 1 ? onlyLeafOf(part.parts[0]) : undefined;
}

class AutomatonPattern implements Pattern {
  private automaton: Automaton<string, Step> | undefined = undefined;
  private readonly classes = new Map<string, RegExp>();
  private readonly leavesByCharacter = new Map<number, Position<string>[]>();

  constructor(
    readonly text: string,
    private readonly whole: PatternPart,
  ) {}

  matches(text: string): boolean {
    const automaton = (this.automaton ??= new Automaton(this.whole));
    let state = automaton.start;
    for (let at = 0; at < text.length; at++) {
      const character = text.codePointAt(at)!;
      if (character > 0xffff) at++;

      let step = state.steps?.get(character);
      if (step === undefined) {
        const reached = automaton.advance(state, this.leavesFor(character));
        if (reached.length === 0) return false;
        step = { next: automaton.stateOf(reached) };
        automaton.remember(state, character, step);
      }
      state = step.next;
    }
    return state.isFinal;
  }

  private leavesFor(character: number): Position<string>[] {
    let leaves = this.leavesByCharacter.get(character);
    if (leaves === undefined) {
      const text = String.fromCodePoint(character);
      leaves = this.automaton!.leaves.filter((leaf) => this.classOf(leaf.label!).test(text));
      if (this.leavesByCharacter.size < MAX_REMEMBERED_CHARACTERS)
        this.leavesByCharacter.set(character, leaves);
    }
    return leaves;
  }

  private classOf(source: string): RegExp {
    if (!this.classes.has(source)) this.classes.set(source, new RegExp(source, 'u'));
    return this.classes.get(source)!;
  }
}

/** A text must match one of the alternatives. */
export function patternOf(text: string, alternatives: PatternPart[]): Pattern {
  const whole = { min: 1, max: 1, parts: alternatives, isChoice: true };
  const leaf = onlyLeafOf(whole);
  if (leaf === undefined) return new AutomatonPattern(text, whole);

  const stranger = new RegExp(`(?!${leaf.label})[^]`, 'u');
  const matches = (value: string): boolean => {
    const length = stringLength(value);
    return length >= leaf.min && length <= leaf.max && !stranger.test(value);
  };
  return { text, matches };
}
