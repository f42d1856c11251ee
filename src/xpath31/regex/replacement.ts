// The third argument of fn:replace (Functions and Operators 3.1, §5.6.4).

import { checkedReplace, checkSyntaxLength } from '../../runtime/limits.js';
import { fail, quoted } from '../../xdm/errors.js';
import { replaceEach } from '../../xml/replace.js';
import type { Regex } from './regex.js';

const SPECIAL = /\\[\\$]?|\$\d*/g;
/** JavaScript's own replacement strings can name no later group. */
const MAX_NATIVE_GROUP = 99;

/** Text, or the number of a group. */
type Part = string | number;

/** A number takes as many digits as still name a group, and at least one. */
function groupReference(digits: string, groupCount: number): Part[] {
  let length = digits.length;
  while (Number(digits.slice(0, length)) > Math.max(groupCount, 9)) length--;
  const group = Number(digits.slice(0, length));
  return [group > groupCount ? '' : group, digits.slice(length)];
}

function partsOf(replacement: string, groupCount: number): Part[] {
  const literals = replacement.split(SPECIAL);
  const later = (replacement.match(SPECIAL) ?? []).flatMap((special, index) => {
    if (special.length === 1) {
      fail(
        'FORX0004',
        `In the replacement ${quoted(replacement)}, "${special}" needs a backslash before it.`,
      );
    }
    const parts = special[0] === '$' ? groupReference(special.slice(1), groupCount) : [special[1]];
    return [...parts, literals[index + 1]];
  });
  return [literals[0], ...later];
}

function nativeForm(part: Part): string {
  if (typeof part === 'string') return part.split('$').join('$$');
  return part === 0 ? '$&' : `$${`${part}`.padStart(2, '0')}`;
}

export function replacerOf(replacement: string, regex: Regex): (text: string) => string {
  checkSyntaxLength(replacement, 'A replacement');
  const { global, groupParents, isLiteral } = regex;
  const parts = isLiteral ? [replacement] : partsOf(replacement, groupParents.length - 1);
  if (parts.every((part) => typeof part === 'string' || part <= MAX_NATIVE_GROUP)) {
    const native = parts.map(nativeForm).join('');
    return (text) => checkedReplace(text, global, native);
  }
  const fill = (...groups: string[]): string =>
    parts.map((part) => (typeof part === 'string' ? part : groups[part])).join('');
  return (text) => replaceEach(text, global, fill);
}
