import { parseInteger } from '../atomic/cast.js';
import { atomicTypes, Family } from '../atomic/types.js';
import { atomize } from '../atomize.js';
import { describeSequence, fail } from '../errors.js';
import { checkLength } from '../../runtime/limits.js';
import { arraySignature } from '../sequence-type.js';
import { familyOf, FunctionItem, IntegerValue, type Sequence, type Whole } from '../values.js';
import { flat } from './spans.js';
import { type Check, Vector } from './vector.js';

const SIGNATURE = arraySignature();
/** Adding a member to a Vector costs about as much as copying this many. */
const COST_OF_ADDING = 16;

/** The argument of an array that is called as a function. */
function positionIn(argument: Sequence): Whole {
  const atomics = atomize(argument);
  if (atomics.length === 1) {
    if (atomics[0] instanceof IntegerValue) return atomics[0].value;
    if (familyOf(atomics[0]) === Family.Untyped) return parseInteger(atomics[0].toString());
  }
  fail(
    'XPTY0004',
    `A position in an array must be ${atomicTypes.integer}, not ${describeSequence(atomics)}.`,
  );
}

/** Positions start at 1, and one that is out of bounds is an error. */
export class XdmArray extends FunctionItem {
  private constructor(
    private readonly vector: Vector<Sequence>,
    private listed?: readonly Sequence[],
  ) {
    super(undefined, SIGNATURE, (position) => this.get(positionIn(flat(position))));
  }

  /** The list must not change afterwards. */
  static of(members: readonly Sequence[]): XdmArray {
    return new XdmArray(Vector.of(members), members);
  }

  /** With each item as a member. */
  static ofItems(items: Sequence): XdmArray {
    return XdmArray.of(items.map((item) => [item]));
  }

  /** Where one array is much the longest, the time taken depends on the others alone. */
  static join(arrays: readonly XdmArray[]): XdmArray {
    const size = arrays.reduce((sum, array) => sum + array.size, 0);
    checkLength(size);
    const longest = arrays.findIndex((array) => (size - array.size) * COST_OF_ADDING <= array.size);
    if (longest < 0) return XdmArray.of(membersOf(arrays));
    let { vector } = arrays[longest];
    for (const member of membersOf(arrays.slice(0, longest)).reverse()) vector = vector.prepended(member);
    for (const member of membersOf(arrays.slice(longest + 1))) vector = vector.with(vector.length, member);
    return new XdmArray(vector);
  }

  get size(): number {
    return this.vector.length;
  }

  override get members(): readonly Sequence[] {
    this.listed ??= this.vector.toArray();
    return this.listed;
  }

  get(position: Whole): Sequence {
    return this.vector.get(this.indexOf(position))!;
  }

  put(position: Whole, member: Sequence): XdmArray {
    return new XdmArray(this.vector.with(this.indexOf(position), member));
  }

  append(member: Sequence): XdmArray {
    return new XdmArray(this.vector.with(this.size, member));
  }

  /** The members from index `from` up to `to`, which count from 0 and are within bounds. */
  sliced(from: number, to: number): XdmArray {
    return new XdmArray(this.vector.sliced(from, to));
  }

  /** The index, from 0, of a position that must not be past `last`. */
  indexOf(position: Whole, last = this.size): number {
    if (position >= 1 && position <= last) return (position as number) - 1;
    fail('FOAY0001', `There is no position ${position} in an array of size ${this.size}.`);
  }

  passes(check: Check<Sequence>): boolean {
    return this.vector.passes(check);
  }

  override describe(): string {
    return 'an array';
  }
}

function membersOf(arrays: readonly XdmArray[]): Sequence[] {
  const members: Sequence[] = [];
  for (const array of arrays) for (const member of array.members) members.push(member);
  return members;
}
