const MAX_KEPT = 64;

/**
 * Remembers what was made of a pattern or picture and its variant, such as its flags. At most call sites they never
 * change, and a call then costs two comparisons.
 */
export function memoized<Variant, Made>(
  make: (text: string, variant: Variant) => Made,
): (text: string, variant: Variant) => Made {
  let kept: Map<string, Entry> | undefined;
  let last: Entry | undefined;
  interface Entry {
    text: string;
    variant: Variant;
    made: Made;
  }
  return (text, variant) => {
    if (last !== undefined && last.text === text && last.variant === variant) return last.made;
    let entry = kept?.get(text);
    if (entry === undefined || entry.variant !== variant) {
      entry = { text, variant, made: make(text, variant) };
      if (kept === undefined || kept.size === MAX_KEPT) kept = new Map();
      kept.set(text, entry);
    }
    last = entry;
    return entry.made;
  };
}
