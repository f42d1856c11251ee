// Joins, on a list that is long enough and searched often enough to be indexed.

import { type Case, each, TEXT, value } from '../case.js';

const ITEMS = 14;
const item = (n) =>
  `<i n="${n}" g="${'abc'[n % 3]}" v="${n % 2 ? '1.0' : '1'}"><t>${n % 2}</t><t>${n % 4}</t></i>`;
const numbers = Array.from({ length: ITEMS }, (_, n) => n);

/** `passes(n, m)` says whether item m is selected while item n is the current node. */
const join = (select, passes): Case => ({
  name: select,
  output: TEXT,
  xml: `<r>${numbers.map(item).join('')}</r>`,
  top: '<xsl:variable name="all" select="//i"/>',
  body: each(
    'r/i',
    `<xsl:variable name="parent" select=".."/><xsl:variable name="n" select="number(@n)"/>${each(select, `${value('@n')},`)};`,
  ),
  gives: numbers.map((n) => `${numbers.map((m) => (passes(n, m) ? `${m},` : '')).join('')};`).join(''),
});

const sameGroup = (n, m) => n % 3 === m % 3;

export const joins: Case[] = [
  join('/r/i[@g = current()/@g]', sameGroup),
  join('//i[current()/@g = @g]', sameGroup),
  join('../i[string(@g) = current()/@g]', sameGroup),
  join('$all[@g = current()/@g]', sameGroup),
  join('$parent/i[@g = string(current()/@g)]', sameGroup),
  join('/r/i[@g = current()/@g and @n > $n]', (n, m) => sameGroup(n, m) && m > n),
  join('/r/i[@g = current()/@g][2]', (n, m) => m === (n % 3) + 3),
  join('/r/i[t = current()/t]/t/..', (n, m) => [m % 2, m % 4].some((t) => t === n % 2 || t === n % 4)),
  join('/r/i[@v = $n]', (n) => n === 1),
  join('/r/i[@v = current()/@v]', (n, m) => n % 2 === m % 2),
  join('/r/i[@missing = ($n > 11)]', (n) => n <= 11),
  join('/r/i[@g = current()/@missing]', () => false),
];
