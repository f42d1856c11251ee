// A parameter without a type mostly holds one node or one atomic value. These spare such a value a list and a box.

import { generalEquals } from '../../xdm/atomic/compare.js';
import { atomize } from '../../xdm/atomize.js';
import { FunctionItem, type Sequence } from '../../xdm/items.js';
import { hasValue, stringValue } from '../../xml/string-value.js';

export function atomized(items: Sequence): Sequence {
  if (items.length > 1) return atomize(items);
  return typeof items[0] === 'number' || items[0] instanceof FunctionItem ? atomize(items) : items;
}

/** For what is then converted to xs:string. */
export function atomizedForText(items: Sequence): Sequence {
  return items.length === 1 && typeof items[0] === 'number' ? [stringValue(items[0])] : atomized(items);
}

/** `$items = $text`, by code point. */
export function someEqualsText(items: Sequence, text: string): boolean {
  for (let index = 0; index < items.length; index++) {
    const item = items[index];
    if (
      typeof item === 'string'
        ? item === text
        : typeof item === 'number'
          ? hasValue(item, text)
          : otherEquals([item], text)
    )
      return true;
  }
  return false;
}

const otherEquals = (item: Sequence, text: string): boolean =>
  atomize(item).some((atomic) => generalEquals(atomic, text));
