// Chooses a paragraph's breaks all together, after Knuth and Plass, "Breaking Paragraphs into Lines" (1981). The
// tolerances and the costs are FOP's, so that lines break as they do there.

import type { Opportunity } from './opportunities.js';

export interface Measure {
  /** The widths of the first lines. The last of them holds for the rest. */
  widths: number[];
  /** What every line but the last may fall short by, though its spaces do not stretch. */
  raggedness: number;
  lastLineStretch: number;
  lastLineIndent: number;
  maxHyphenatedLines: number;
}

export interface Attempt {
  /** How far a line may stretch, as a multiple of its stretch. */
  tolerance: number;
  hyphenates: boolean;
  /** Whether to accept a line that is too short or too long where nothing else will do. */
  mustSucceed: boolean;
}

interface Choice {
  /** An index into the opportunities. */
  at: number;
  lines: number;
  ratio: number;
  fitness: number;
  demerits: number;
  hyphenatedLines: number;
  previous: Choice | undefined;
}

const INFINITE_RATIO = 1000;
const REPEATED_HYPHEN_DEMERITS = 50;
const UNEVENNESS_DEMERITS = 50;
/** Only text with very many breaks in very little room has more. */
const MAX_ACTIVE = 200;

function fitnessOf(ratio: number): number {
  if (ratio < -0.5) return 0;
  if (ratio <= 0.5) return 1;
  return ratio <= 1 ? 2 : 3;
}

class Search {
  private active: Choice[];
  /** Where the search last had to start again. */
  private restart: Choice = {
    at: 0,
    lines: 0,
    ratio: 0,
    fitness: 1,
    demerits: 0,
    hyphenatedLines: 0,
    previous: undefined,
  };
  /** The best of the lines that would not do, and of the choices that were last given up. */
  private tooShort: Choice | undefined;
  private tooLong: Choice | undefined;
  private givenUp: Choice | undefined;

  constructor(
    private readonly points: Opportunity[],
    private readonly measure: Measure,
    private readonly attempt: Attempt,
  ) {
    this.active = [this.restart];
  }

  run(): Choice | undefined {
    for (let at = 1; at < this.points.length; at++) {
      if (this.points[at].isHyphenation && !this.attempt.hyphenates) continue;
      this.consider(at);
      if (this.active.length > 0) continue;
      if (!this.attempt.mustSucceed) return undefined;
      at = this.startAgain();
    }
    return this.active.reduce((best, choice) => (choice.demerits < best.demerits ? choice : best));
  }

  private consider(at: number): void {
    const isLast = at === this.points.length - 1;
    const staying: Choice[] = [];
    const best: Choice[] = [];
    this.tooLong = undefined;
    this.givenUp = undefined;

    for (const from of this.active) {
      const ratio = this.ratioOf(from, at);
      if (ratio >= -1 && !isLast) staying.push(from);
      else if (this.givenUp === undefined || from.at > this.givenUp.at) this.givenUp = from;

      const isFeasible = ratio >= -1 && ratio <= this.attempt.tolerance;
      if (!isFeasible && !this.attempt.mustSucceed) continue;
      const choice = this.choiceOf(from, at, ratio);
      if (choice.hyphenatedLines > this.measure.maxHyphenatedLines && ratio >= -1) continue;
      if (isFeasible) this.keepIfBest(choice, best);
      else if (ratio < 0 && !(this.tooLong !== undefined && this.tooLong.demerits <= choice.demerits)) {
        this.tooLong = choice;
      } else if (ratio > 0 && !(this.tooShort !== undefined && this.tooShort.demerits < choice.demerits)) {
        this.tooShort = choice;
      }
    }
    this.active =
      staying.length < MAX_ACTIVE ? staying.concat(best) : staying.slice(best.length).concat(best);
  }

  /** Choices compete if all that can follow them is the same. */
  private keepIfBest(choice: Choice, best: Choice[]): void {
    const lastWidth = this.measure.widths.length - 1;
    const rival = best.findIndex(
      ({ fitness, lines }) =>
        fitness === choice.fitness && Math.min(lines, lastWidth) === Math.min(choice.lines, lastWidth),
    );
    if (rival === -1) best.push(choice);
    else if (choice.demerits < best[rival].demerits) best[rival] = choice;
    this.tooShort = undefined;
  }

  private ratioOf(from: Choice, at: number): number {
    const { widths, raggedness, lastLineStretch, lastLineIndent } = this.measure;
    const start = this.points[from.at];
    const end = this.points[at];
    const isLast = at === this.points.length - 1;
    const room = widths[Math.min(from.lines, widths.length - 1)] - (isLast ? lastLineIndent : 0);
    const slack = room - (end.endWidth - start.startWidth);

    if (Math.abs(slack) < 1) return 0;
    const give =
      slack > 0
        ? end.endStretch - start.startStretch + (isLast ? lastLineStretch : raggedness)
        : end.endShrink - start.startShrink;
    return give > 0 ? slack / give : Math.sign(slack) * INFINITE_RATIO;
  }

  private choiceOf(from: Choice, at: number, ratio: number): Choice {
    const { penalty, isHyphenation } = this.points[at];
    const fitness = fitnessOf(ratio);
    const badness = 1 + 100 * Math.abs(ratio * ratio * ratio) + penalty;
    let demerits = from.demerits + badness * badness;
    if (isHyphenation && from.hyphenatedLines > 0) demerits += REPEATED_HYPHEN_DEMERITS;
    if (Math.abs(fitness - from.fitness) > 1) demerits += UNEVENNESS_DEMERITS;
    const hyphenatedLines = isHyphenation ? from.hyphenatedLines + 1 : 0;
    return { at, lines: from.lines + 1, ratio, fitness, demerits, hyphenatedLines, previous: from };
  }

  /** Goes back to the last good break, or else settles for a bad one. Returns where that is. */
  private startAgain(): number {
    const good = this.givenUp === this.restart ? undefined : this.givenUp;
    const short = good !== undefined && good.ratio > 0 ? good : this.tooShort;
    this.restart = short ?? good ?? this.tooLong!;
    this.restart.demerits = 0;
    this.tooShort = undefined;
    this.active = [this.restart];
    return this.restart.at;
  }
}

/** The opportunity that ends each line, or nothing if the attempt fails. */
export function chooseBreaks(
  points: Opportunity[],
  measure: Measure,
  attempt: Attempt,
): Opportunity[] | undefined {
  const ends: Opportunity[] = [];
  let choice = new Search(points, measure, attempt).run();
  if (choice === undefined) return undefined;
  for (; choice.previous !== undefined; choice = choice.previous) ends.push(points[choice.at]);
  return ends.reverse();
}
