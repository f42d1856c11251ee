// fn:random-number-generator (F&O 3.1 §4.9.1). A generator's state is 32 bits, which each step mixes as SplitMix does.

import { mapKey } from '../../xdm/atomic/hash-keys.js';
import { flat } from '../../xdm/collections/spans.js';
import { type Atomic, double, FunctionItem, type Sequence, XdmMap } from '../../xdm/items.js';
import { ANYTHING, type Signature } from '../../xdm/sequence-type.js';
import { defineAt, PURE } from './definition.js';

const GOLDEN_STEP = 0x9e3779b9;
const NEXT: Signature = {
  parameters: [],
  result: {
    item: { kind: 'map', key: 'string', value: { item: { kind: 'item' }, min: 1, max: 1 } },
    min: 1,
    max: 1,
  },
};
const PERMUTE: Signature = { parameters: [ANYTHING], result: ANYTHING };

function mixed(state: number): number {
  let bits = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  bits = Math.imul(bits ^ (bits >>> 13), 0xc2b2ae35);
  return (bits ^ (bits >>> 16)) >>> 0;
}

const after = (state: number): number => (state + GOLDEN_STEP) | 0;
const fractionOf = (state: number): number => mixed(state) / 2 ** 32;

function permuted(items: Sequence, seed: number): Sequence {
  const shuffled = items.slice();
  for (let index = shuffled.length - 1, state = seed; index > 0; index--, state = after(state)) {
    const other = Math.floor(fractionOf(state) * (index + 1));
    [shuffled[index], shuffled[other]] = [shuffled[other], shuffled[index]];
  }
  return shuffled;
}

function generator(state: number): XdmMap {
  return XdmMap.of([
    ['number', [double(fractionOf(state))]],
    ['next', [new FunctionItem(undefined, NEXT, () => [generator(after(state))])]],
    ['permute', [new FunctionItem(undefined, PERMUTE, (items) => permuted(flat(items), mixed(state)))]],
  ]);
}

function stateOf(seed: Atomic): number {
  const text = `${mapKey(seed)}`;
  let state = GOLDEN_STEP;
  for (let index = 0; index < text.length; index++) state = mixed(state + text.charCodeAt(index));
  return state;
}

const randomState = (): number => Math.floor(Math.random() * 2 ** 32);

export const randomFunctions = [
  defineAt(
    'fn:random-number-generator([xs:anyAtomicType?]) as map(xs:string, item())',
    (site) => (seed?: Atomic) => {
      if (seed !== undefined) return generator(stateOf(seed));
      site.run.markVolatile();
      return generator(site.run.state(randomState));
    },
    PURE,
  ),
];
