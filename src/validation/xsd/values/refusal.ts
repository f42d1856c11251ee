/** Why a text is no value of a type. */
export class Refusal {
  constructor(
    /** The specification's name for the constraint. */
    readonly rule: string,
    /** It continues "The value … ", as in "is not a valid xs:date". */
    readonly reason: string,
  ) {}
}

const MAX_LISTED = 12;

/** Such as "a, b or c". */
export function alternatives(items: string[]): string {
  if (items.length > MAX_LISTED)
    return `${items.slice(0, MAX_LISTED - 2).join(', ')} or one of ${items.length - MAX_LISTED + 2} others`;
  return items.length <= 1 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}
