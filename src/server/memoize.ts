const MAX_ENTRIES = 512;
const MAX_KEY_LENGTH = 512;

/** For functions of a header's value: clients send few distinct ones, yet may send any number. */
export function memoize<T>(compute: (value: string) => T): (value: string) => T {
  const known = new Map<string, T>();
  return (value) => {
    let result = known.get(value);
    if (result === undefined) {
      result = compute(value);
      if (known.size === MAX_ENTRIES) known.clear();
      if (value.length <= MAX_KEY_LENGTH) known.set(value, result);
    }
    return result;
  };
}
