/** ASCII digits, rewritten in the script whose zero is given. */
export function inDigitsOf(zero: string, digits: string): string {
  if (zero === '0') return digits;
  const base = zero.codePointAt(0)!;
  return digits.replace(/\d/g, (digit) => String.fromCodePoint(base + Number(digit)));
}

/** ASCII digits in groups, counted from the right, and in the script whose zero is given. */
export function grouped(digits: string, size: number, separator: string, zero: string): string {
  if (!(size >= 1) || digits.length <= size) return inDigitsOf(zero, digits);
  let end = digits.length % size || size;
  let text = inDigitsOf(zero, digits.slice(0, end));
  for (; end < digits.length; end += size)
    text += separator + inDigitsOf(zero, digits.slice(end, end + size));
  return text;
}
