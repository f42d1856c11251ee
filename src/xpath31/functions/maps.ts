// The map: functions (F&O 3.1 §17.1).

import { describeItem, fail, quoted } from '../../xdm/errors.js';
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
import { checkLength } from '../../xdm/limits.js';
import { coercion } from '../../xdm/matching.js';
import { oneAtomic } from '../../xdm/sequence-type.js';
import { define } from './definition.js';
import { appendAll } from './higher-order.js';

const POLICIES = ['use-first', 'use-last', 'use-any', 'combine', 'reject'];
/** Putting an entry in a map costs about as much as copying this many. */
const COST_OF_PUT = 2;
/** Maps up to this size are always copied, which keeps their entries in order. */
const SMALL = 16;

const asPolicy = coercion(oneAtomic('string'), 'XPTY0004', 'The option "duplicates"');

function policyOf(options: XdmMap | undefined): string {
  const given = options?.get('duplicates');
  const policy = given === undefined ? 'use-first' : asPolicy(given)[0].toString();
  if (POLICIES.includes(policy)) return policy;
  fail('FOJS0005', `The option "duplicates" must be one of ${POLICIES.join(', ')}, not ${quoted(policy)}.`);
}

/** The value for a key that two of the maps have. */
type Settle = (key: Atomic, earlier: Sequence, later: Sequence) => Sequence;

function settler(policy: string): Settle {
  if (policy === 'use-last') return (_key, _earlier, later) => later;
  if (policy === 'reject')
    return (key) => fail('FOJS0003', `Two of the maps have ${describeItem(key)} as a key.`);
  if (policy !== 'combine') return (_key, earlier) => earlier;
  // Nothing else has seen a sequence that this merge made, so it can grow in place.
  const made = new Set<Sequence>();
  return (_key, earlier, later) => {
    const combined = made.has(earlier) ? (earlier as Item[]) : earlier.slice();
    made.add(combined);
    appendAll(combined, later);
    return combined;
  };
}

function mergeAll(maps: readonly XdmMap[], settle: Settle): XdmMap {
  const merged = new MapBuilder();
  for (const map of maps) {
    for (const { key, value } of map.entries()) {
      const earlier = merged.get(key);
      const kept = earlier === undefined ? value : settle(key, earlier, value);
      if (kept !== earlier) merged.set(key, kept);
    }
  }
  return merged.finish();
}

/** Stylesheets grow a map by merging it with a small one, so a map that is much the largest is not copied. */
function merge(maps: readonly XdmMap[], options?: XdmMap): XdmMap {
  const settle = settler(policyOf(options));
  const size = maps.reduce((sum, map) => sum + map.size, 0);
  const largest = maps.findIndex((map) => map.size > SMALL && (size - map.size) * COST_OF_PUT <= map.size);
  if (largest < 0) return mergeAll(maps, settle);
  let merged = maps[largest];
  for (const { key, value } of mergeAll(maps.slice(0, largest), settle).entries()) {
    const later = merged.get(key);
    merged = merged.put(key, later === undefined ? value : settle(key, value, later));
  }
  for (const { key, value } of mergeAll(maps.slice(largest + 1), settle).entries()) {
    const earlier = merged.get(key);
    const kept = earlier === undefined ? value : settle(key, earlier, value);
    if (kept !== earlier) merged = merged.put(key, kept);
  }
  return merged;
}

function findInto(found: Sequence[], items: Sequence, key: Atomic): Sequence[] {
  for (const item of items) {
    if (item instanceof XdmArray) for (const member of item.members) findInto(found, member, key);
    if (!(item instanceof XdmMap)) continue;
    const value = item.get(key);
    if (value !== undefined) checkLength(found.push(value));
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
  define('map:merge(map(*)*[, map(*)]) as map(*)', merge),
  define('map:size(map(*)) as xs:integer', (map: XdmMap) => map.size),
  define('map:keys(map(*)) as xs:anyAtomicType*', (map: XdmMap) => map.entries().map(({ key }) => key)),
  define(
    'map:contains(map(*), xs:anyAtomicType) as xs:boolean',
    (map: XdmMap, key: Atomic) => map.get(key) !== undefined,
  ),
  define('map:get(map(*), xs:anyAtomicType) as item()*', (map: XdmMap, key: Atomic) => map.get(key) ?? EMPTY),
  define('map:find(item()*, xs:anyAtomicType) as array(*)', (items: Sequence, key: Atomic) =>
    XdmArray.of(findInto([], items, key)),
  ),
  define(
    'map:put(map(*), xs:anyAtomicType, item()*) as map(*)',
    (map: XdmMap, key: Atomic, value: Sequence) => map.put(key, value),
  ),
  define('map:entry(xs:anyAtomicType, item()*) as map(*)', (key: Atomic, value: Sequence) =>
    XdmMap.of([[key, value]]),
  ),
  define('map:remove(map(*), xs:anyAtomicType*) as map(*)', (map: XdmMap, keys: readonly Atomic[]) =>
    keys.reduce((rest, key) => rest.remove(key), map),
  ),
  define('map:for-each(map(*), function(xs:anyAtomicType, item()*) as item()*) as item()*', forEach),
];
