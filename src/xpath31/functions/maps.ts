// The map: functions (F&O 3.1 §17.1).

import { describeItem, fail } from '../../xdm/errors.js';
import {
  type Atomic,
  EMPTY,
  type FunctionItem,
  type Item,
  MapBuilder,
  type Sequence,
  XdmArray,
  XdmMap,
} from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { define, PURE } from './definition.js';
import { appendAll } from './higher-order.js';
import { choiceOption } from './options.js';

const POLICIES = ['use-first', 'use-last', 'use-any', 'combine', 'reject'];
/** Putting an entry in a map costs about as much as copying this many. */
const COST_OF_PUT = 2;
/** Maps up to this size are always copied, which keeps their entries in order. */
const SMALL = 16;

/** The value for a key that two of the maps have; undefined keeps the earlier entry, with its own key. */
type Settle = (key: Atomic, earlier: Sequence, later: Sequence) => Sequence | undefined;

function settler(policy: string): Settle {
  if (policy === 'use-last') return (_key, _earlier, later) => later;
  if (policy === 'reject')
    return (key) => fail('FOJS0003', `Two of the maps have ${describeItem(key)} as a key.`);
  if (policy !== 'combine') return () => undefined;
  // Nothing else has seen a sequence that this merge made, so it can grow in place.
  const made = new Set<Sequence>();
  return (_key, earlier, later) => {
    const combined = made.has(earlier) ? (earlier as Item[]) : earlier.slice();
    made.add(combined);
    appendAll(combined, later);
    return combined;
  };
}

function mergeAll(maps: readonly XdmMap[], settle: Settle): MapBuilder {
  const merged = new MapBuilder();
  for (const map of maps) {
    for (const entry of map.entries()) {
      const earlier = merged.get(entry.key);
      const settled = earlier && settle(entry.key, earlier, entry.value);
      if (earlier === undefined) merged.add(entry);
      else if (settled !== undefined) merged.set(entry.key, settled);
    }
  }
  return merged;
}

/** Stylesheets grow a map by merging it with a small one, so a map that is much the largest is not copied. */
function merge(maps: readonly XdmMap[], options?: XdmMap): XdmMap {
  const settle = settler(choiceOption(options, 'duplicates', POLICIES, 'FOJS0005'));
  const size = maps.reduce((sum, map) => sum + map.size, 0);
  const largest = maps.findIndex((map) => map.size > SMALL && (size - map.size) * COST_OF_PUT <= map.size);
  if (largest < 0) return mergeAll(maps, settle).finish();

  let merged = maps[largest];
  for (const { key, value } of mergeAll(maps.slice(0, largest), settle).entries) {
    const later = merged.get(key);
    const settled = (later && settle(key, value, later)) ?? value;
    if (settled !== later) merged = merged.put(key, settled);
  }
  for (const { key, value } of mergeAll(maps.slice(largest + 1), settle).entries) {
    const earlier = merged.get(key);
    const settled = earlier === undefined ? value : settle(key, earlier, value);
    if (settled !== undefined) merged = merged.put(key, settled);
  }
  return merged;
}

function findInto(found: Sequence[], items: Sequence, key: Atomic): Sequence[] {
  for (const item of items) {
    if (item instanceof XdmArray) for (const member of item.members) findInto(found, member, key);
    if (!(item instanceof XdmMap)) continue;
    const value = item.get(key);
    if (value !== undefined) {
      found.push(value);
      checkLength(found.length);
    }
    for (const entry of item.entries()) findInto(found, entry.value, key);
  }
  return found;
}

function forEach(map: XdmMap, action: FunctionItem): Sequence {
  const items: Item[] = [];
  for (const { key, value } of map.entries()) appendAll(items, action.call([key], value));
  return items;
}

export const mapFunctions = [
  define('map:merge(map(*)*[, map(*)]) as map(*)', merge, PURE),
  define('map:size(map(*)) as xs:integer', (map: XdmMap) => map.size),
  define('map:keys(map(*)) as xs:anyAtomicType*', (map: XdmMap) => map.entries().map(({ key }) => key)),
  define(
    'map:contains(map(*), xs:anyAtomicType) as xs:boolean',
    (map: XdmMap, key: Atomic) => map.get(key) !== undefined,
  ),
  define(
    'map:get(map(*), xs:anyAtomicType) as item()*',
    (map: XdmMap, key: Atomic) => map.get(key) ?? EMPTY,
    PURE,
  ),
  define(
    'map:find(item()*, xs:anyAtomicType) as array(*)',
    (items: Sequence, key: Atomic) => XdmArray.of(findInto([], items, key)),
    PURE,
  ),
  define(
    'map:put(map(*), xs:anyAtomicType, item()*) as map(*)',
    (map: XdmMap, key: Atomic, value: Sequence) => map.put(key, value),
    PURE,
  ),
  define(
    'map:entry(xs:anyAtomicType, item()*) as map(*)',
    (key: Atomic, value: Sequence) => XdmMap.ofEntry(key, value),
    PURE,
  ),
  define(
    'map:remove(map(*), xs:anyAtomicType*) as map(*)',
    (map: XdmMap, keys: readonly Atomic[]) => keys.reduce((rest, key) => rest.remove(key), map),
    PURE,
  ),
  define('map:for-each(map(*), function(xs:anyAtomicType, item()*) as item()*) as item()*', forEach, PURE),
];
