/** Compares the members at two indexes of the unsorted list. */
export type Comparison = (left: number, right: number) => number;

/** NaN comes before every number. */
export function compareNumbers(left: number, right: number): number {
  if (left < right) return -1;
  if (left > right) return 1;
  return Number(Number.isNaN(right)) - Number(Number.isNaN(left));
}

/** Stable: members with equal keys stay in their order. */
export function sortedBy<T>(list: readonly T[], keys: Comparison[]): T[] {
  const compare = keys.reduce((major, minor) => (left, right) => major(left, right) || minor(left, right));
  return list
    .map((_, index) => index)
    .sort(compare)
    .map((index) => list[index]);
}
