// Chooses among declarations of one thing. Every list is by rising precedence, and then in declaration order.

import { faultAt } from './context.js';
import type { Container, Rank } from './model.js';

type Ranked = Rank & Container;

export function groupedBy<T>(list: readonly T[], keyOf: (member: T) => string): Map<string, T[]> {
  const groups = new Map<string, T[]>();
  for (const member of list) {
    const group = groups.get(keyOf(member));
    if (group === undefined) groups.set(keyOf(member), [member]);
    else group.push(member);
  }
  return groups;
}

/** The last, unless another of its precedence conflicts with it. */
export function winner<T extends Ranked>(
  list: T[],
  w3cCode: string,
  message: string,
  agree?: (left: T, right: T) => boolean,
): T {
  const last = list.at(-1)!;
  if (list.some((other) => other !== last && other.precedence === last.precedence && !agree?.(other, last)))
    throw faultAt(last, w3cCode, message);
  return last;
}

export function winners<T extends Ranked>(
  list: T[],
  keyOf: (member: T) => string,
  w3cCode: string,
  what: string,
): Map<string, T> {
  const groups = [...groupedBy(list, keyOf)];
  return new Map(
    groups.map(([key, group]) => [key, winner(group, w3cCode, `The ${what} "${key}" is declared twice.`)]),
  );
}

/** Each property from the last declaration that has it. */
export function mergedProperties<T extends Ranked, Key extends keyof T & string>(
  list: T[],
  keys: readonly Key[],
  w3cCode: string,
): Partial<Pick<T, Key>> {
  const merged: Partial<Pick<T, Key>> = {};
  const spelled = (value: unknown): string => JSON.stringify(Array.isArray(value) ? value.toSorted() : value);
  for (const key of keys) {
    const givers = list.filter((member) => member[key] !== undefined);
    if (givers.length === 0) continue;
    const agree = (left: T, right: T): boolean => spelled(left[key]) === spelled(right[key]);
    merged[key] = winner(givers, w3cCode, `Two declarations disagree about "${key}".`, agree)[key];
  }
  return merged;
}
