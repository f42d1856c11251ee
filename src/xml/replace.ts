// JavaScript's `replace` and `replaceAll` first list every match, and V8 ends the whole process if that list is far too
// long. So any text whose length a stylesheet or a document chooses goes through `replaceEach`.

const MAX_NATIVE_LENGTH = 2 ** 20;
const PIECES_PER_JOIN = 4096;

/** Takes what a callback of `replace` takes: the match, its groups and its index. */
type Replacer = (match: string, ...groupsAndIndex: never[]) => string;

/** The pattern must be global. A replacement that is a string must have no `$`. */
export function replaceEach(text: string, pattern: RegExp, replacement: string | Replacer): string {
  if (text.length <= MAX_NATIVE_LENGTH) return text.replace(pattern, replacement as string);

  let result = '';
  let pieces: string[] = [];
  let copiedUpTo = 0;
  for (const match of text.matchAll(pattern)) {
    const [found, ...groups] = match;
    const details = [...groups, match.index] as never[];
    pieces.push(text.slice(copiedUpTo, match.index));
    pieces.push(typeof replacement === 'string' ? replacement : replacement(found, ...details));
    copiedUpTo = match.index + found.length;

    // A string made by one `+` for each piece would take far more memory than its characters do.
    if (pieces.length < PIECES_PER_JOIN) continue;
    result += pieces.join('');
    pieces = [];
  }
  return result + pieces.join('') + text.slice(copiedUpTo);
}
