// The checking mode of the tree store. The numbers of freed nodes are not used again, and any look at one throws.

import { nodes } from '#dist/xml/tree.js';

/** Whatever is done with a node reads one of these first. */
const WATCHED = ['type', 'end', 'parent'];

const freed = new Set<string>();
/** The arrays behind the watchers. They are slow to read through those, so they are watched only while needed. */
const arrays = new Map();

function watcherOf(array) {
  return new Proxy(array, {
    get(_, key) {
      if (freed.has(key as string)) throw new Error(`Node ${String(key)} is used after its tree was freed.`);
      const value = array[key];
      return typeof value === 'function' ? value.bind(array) : value;
    },
    set: (_, key, value) => Reflect.set(array, key, value),
  });
}

/** The store replaces its arrays when it grows. */
function watch(column) {
  let watcher;
  const set = (array) => {
    arrays.set(column, array);
    watcher = watcherOf(array);
  };
  set(nodes[column]);
  Object.defineProperty(nodes, column, { get: () => watcher, set, configurable: true });
}

function onFree(first, end) {
  if (arrays.size === 0) WATCHED.forEach(watch);
  for (let node = first; node < end; node++) freed.add(String(node));
}

// The end of `withTrees` does give the numbers back.
const truncate = nodes.truncate.bind(nodes);
nodes.truncate = (count, isRelease) => {
  truncate(count, isRelease);
  for (const node of freed) if (Number(node) >= count) freed.delete(node);
  if (freed.size > 0) return;
  for (const [column, value] of arrays) Object.defineProperty(nodes, column, { value, writable: true });
  arrays.clear();
};

/** Call it between runs. */
export function setTreeChecking(isOn: boolean) {
  nodes.onFree = isOn ? onFree : undefined;
}
