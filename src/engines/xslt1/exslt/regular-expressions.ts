// EXSLT's regular expressions. They have JavaScript's syntax, and behave as they did in Firefox.

import { fail } from '../../../runtime/fail.js';
import { checkedReplace, checkMatchCount, checkSyntaxLength } from '../../../runtime/limits.js';
import { names } from '../../../xml/names.js';
import { extension, type ExtensionModule, MAKES_NODES, newElements } from './extension.js';

function compile(pattern: string, flags = ''): RegExp {
  checkSyntaxLength(pattern, 'A regular expression');
  try {
    return new RegExp(pattern, flags);
  } catch (error) {
    return fail('FORX0002', `${(error as SyntaxError).message}.`);
  }
}

export const regularExpressions: ExtensionModule = {
  test: extension(
    ['string', 'string', 'string'],
    'boolean',
    (_, text, pattern, flags) => compile(pattern, flags).test(text),
    { optional: 1 },
  ),
  match: extension(
    ['string', 'string', 'string'],
    'nodes',
    (run, text, pattern, flags) => {
      const regex = compile(pattern, flags);
      checkMatchCount(text, regex);
      const matches = Array.from(text.match(regex) ?? [], (match) => match ?? '');
      return newElements(run, names.intern('', 'match', ''), matches);
    },
    { optional: 1, uses: MAKES_NODES },
  ),
  replace: extension(
    ['string', 'string', 'string', 'string'],
    'string',
    (_, text, pattern, flags, replacement) => checkedReplace(text, compile(pattern, flags), replacement),
  ),
};
