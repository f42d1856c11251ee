// Spans, arrays and maps share structure between versions. Each is checked against a plain copy, with every older
// version kept, so that a change which shows through to another version is found.

import fc from 'fast-check';
import t from 'tap';
import { atomize } from '#dist/xdm/atomize.js';
import { integer, XdmArray, XdmMap } from '#dist/xdm/items.js';
import { itemTest } from '#dist/xdm/matching.js';
import { oneAtomic } from '#dist/xdm/sequence-type.js';
import { concatenated, flat, itemAt, sliced } from '#dist/xdm/collections/spans.js';

const names = (count, tag) => Array.from({ length: count }, (_, index) => `${tag}.${index}`);
const same = (a, b) => JSON.stringify(a) === JSON.stringify(b);

/** Each step makes a new [value, model] pair out of a recent one. */
function keepsEveryVersion(t, start, changes, agrees) {
  const step = fc.tuple(fc.nat(3), fc.constantFrom(...changes), fc.nat(2000), fc.nat(2000));
  const sizes = fc.constantFrom(0, 1, 31, 32, 33, 100, 1024, 1025);
  const property = fc.property(sizes, fc.array(step, { minLength: 40, maxLength: 80 }), (size, steps) => {
    const versions = [start(size)];
    steps.forEach(([age, change, x, y], index) => {
      const [value, model] = versions.at(-1 - Math.min(age, versions.length - 1));
      versions.push(change(value, model, x, y, `step${index}`));
    });
    return versions.every(([value, model]) => agrees(value, model));
  });
  t.doesNotThrow(() => fc.assert(property, { seed: 1, numRuns: 40 }));
}

t.test('a span holds what an array would', async (t) => {
  keepsEveryVersion(
    t,
    (size) => [names(size, 'start'), names(size, 'start')],
    [
      (held, list, x, _, tag) => [concatenated(held, names(x % 40, tag)), [...list, ...names(x % 40, tag)]],
      (held, list, x, _, tag) => [concatenated(names(x % 40, tag), held), [...names(x % 40, tag), ...list]],
      (held, list, x, y) => [
        sliced(held, x % 9, list.length - (y % 3)),
        list.slice(x % 9, Math.max(list.length - (y % 3), 0)),
      ],
    ],
    (held, list) => same(flat(held), list) && list.every((item, index) => itemAt(held, index) === item),
  );
});

t.test('an array holds what a list would', async (t) => {
  const of = XdmArray.ofItems;
  keepsEveryVersion(
    t,
    (size) => [of(names(size, 'start')), names(size, 'start')],
    [
      (array, list, _x, _y, tag) => [array.append([tag]), [...list, tag]],
      (array, list, x, _, tag) =>
        list.length
          ? [array.put((x % list.length) + 1, [tag]), list.with(x % list.length, tag)]
          : [array, list],
      (array, list, x, y, tag) => {
        const [before, after] = [names(x % 4, tag), names(y % 3, `${tag}+`)];
        return [XdmArray.join([of(before), array, of(after)]), [...before, ...list, ...after]];
      },
      (array, list, x) => [array.sliced(Math.min(x % 5, list.length), list.length), list.slice(x % 5)],
      (array, list) => [array.sliced(0, list.length >> 1), list.slice(0, list.length >> 1)],
    ],
    (array, list) =>
      same(atomize([array]), list) && list.every((item, index) => array.get(index + 1)[0] === item),
  );
});

t.test('a map holds what a Map would', async (t) => {
  const keyFor = (x, map) => `key.${x % (map.size + 40)}`;
  keepsEveryVersion(
    t,
    (size) => {
      const entries = names(size, 'key').map((key) => [key, ['start']]);
      return [XdmMap.of(entries), new Map(entries)];
    },
    [
      (map, model, x, _, tag) => [map.put(keyFor(x, map), [tag]), new Map(model).set(keyFor(x, map), [tag])],
      (map, model, x, y) => {
        const keys = [...model.keys()].filter((_, index) => index % 7 < y % 7).concat(keyFor(x, map));
        const rest = new Map(model);
        for (const key of keys) rest.delete(key);
        return [keys.reduce((left, key) => left.remove(key), map), rest];
      },
    ],
    (map, model) =>
      map.size === model.size &&
      map.entries().length === model.size &&
      [...model].every(([key, value]) => same(map.get(key), value)),
  );
});

t.test('a type test that remembers still sees what is new, and only what is there', async (t) => {
  const isStrings = itemTest({ kind: 'array', member: oneAtomic('string') });
  const strings = XdmArray.ofItems(names(2000, 'text'));
  const spoiled = strings.put(1000, [integer(1)]);
  t.same([strings, spoiled, strings].map(isStrings), [true, false, true]);
  t.ok(isStrings(spoiled.sliced(1000, 2000)));
  t.notOk(isStrings(spoiled.sliced(999, 2000)));
});
