// Libraries of XSLTProcessor's time, such as Prototype and MooTools, replace methods like Array.from and
// Array.prototype.reduce with others of the same name. The browser's own processor never noticed. This script runs
// before them, so it notes the real methods, and puts them back for as long as the engine runs.

type Members = Record<string, unknown>;

const owners = [Array, Object, String, Number, Function, RegExp]
  .flatMap((type): object[] =>
    type === Function || type === RegExp ? [type.prototype] : [type, type.prototype],
  )
  .concat(JSON, Math) as Members[];

const originals: [owner: Members, name: string, value: unknown][] = [];
for (const owner of owners) {
  for (const name of Object.getOwnPropertyNames(owner)) {
    const { value, writable } = Object.getOwnPropertyDescriptor(owner, name)!;
    if (writable && typeof value === 'function') originals.push([owner, name, value]);
  }
}
// JSON.stringify would call these.
for (const type of [Object, Array]) originals.push([type.prototype as Members, 'toJSON', undefined]);

/** `work` must be synchronous, and call none of the page's code. */
export function withOwnBuiltIns<T>(work: () => T): T {
  const replaced: typeof originals = [];
  for (const [owner, name, value] of originals) {
    if (owner[name] === value) continue;
    // Not `push`, which may be one of the replaced methods.
    replaced[replaced.length] = [owner, name, owner[name]];
    owner[name] = value;
  }
  try {
    return work();
  } finally {
    for (const [owner, name, value] of replaced) owner[name] = value;
  }
}
