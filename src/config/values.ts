// The kinds of value that settings have. Each also takes text, which is all that flags and variables can hold.

import { isIP } from 'node:net';
import { z } from 'zod';

/** `read` gives nothing for a value that it cannot take; `expected` finishes the sentence "It must be…". */
function kind<Output, Input = Output>(
  expected: string,
  read: (text: string) => Output | undefined,
): z.ZodType<Output, Input> {
  return z.custom<Input>().transform((input, context) => {
    const value = ['string', 'number', 'boolean'].includes(typeof input) ? read(String(input)) : undefined;
    if (value !== undefined) return value;
    context.issues.push({ code: 'custom', input, message: `must be ${expected}` });
    return z.NEVER;
  });
}

export function matching(pattern: RegExp, expected: string): z.ZodType<string, string> {
  return kind(expected, (text) => (pattern.test(text) ? text : undefined));
}

export const anyText = kind<string, string | number | boolean>('text', (value) => value);
export const text = matching(/\S/, 'text that is not empty');
export const headerName = matching(/^[\w!#$%&'*+.^`|~-]+$/, 'the name of a header').transform((name) =>
  name.toLowerCase(),
);
export const headerValue = matching(/^[\t -~]*$/, 'one line of ASCII text');

const BOOLEANS = new Map([
  ...['true', 'yes', 'on', '1'].map((word) => [word, true] as const),
  ...['false', 'no', 'off', '0'].map((word) => [word, false] as const),
]);

export function parseBoolean(word: string): boolean | undefined {
  return BOOLEANS.get(word.trim().toLowerCase());
}

export const boolean = kind('true or false', parseBoolean);

export function oneOf<const Word extends string>(...words: Word[]): z.ZodType<Word, Word> {
  return kind(`one of ${words.join(', ')}`, (value) =>
    words.find((word) => word.toLowerCase() === value.toLowerCase()),
  );
}

export function integer(least: number, most = Number.MAX_SAFE_INTEGER): z.ZodType<number, number> {
  const range = most === Number.MAX_SAFE_INTEGER ? `of ${least} or more` : `from ${least} to ${most}`;
  return kind(`a whole number ${range}`, (value) =>
    /^\s*\d+\s*$/.test(value) && +value >= least && +value <= most ? +value : undefined,
  );
}

function quantity(value: string, units: Record<string, number>): number {
  const [, amount, unit] = /^\s*(\d*\.?\d+)\s*([a-z]*)\s*$/.exec(value.toLowerCase()) ?? [];
  return Number(amount) * units[unit];
}

const BYTES: Record<string, number> = { '': 1, b: 1, kb: 1e3, mb: 1e6, gb: 1e9 };
for (const [index, letter] of ['k', 'm', 'g'].entries()) {
  BYTES[letter] = BYTES[`${letter}i`] = BYTES[`${letter}ib`] = 1024 ** (index + 1);
}

export const size = kind<number, number | string>('a size such as 64MiB, 500kB or 4096', (value) => {
  return Math.round(quantity(value, BYTES)) || undefined;
});

const SECONDS = { '': 1, ms: 0.001, s: 1, m: 60, min: 60, h: 3600, d: 86_400 };
/** Timers overflow a little beyond this. */
const MAX_TIME_LIMIT = 24 * SECONDS.d;

export const duration = kind<number, number | string>(
  'seconds, or a time such as 500ms, 5m or 1d',
  (value) => {
    const seconds = quantity(value, SECONDS);
    return seconds >= 0 ? seconds : undefined;
  },
);

export const timeLimit = duration.refine(
  (seconds) => seconds > 0 && seconds <= MAX_TIME_LIMIT,
  'must be more than 0 seconds and at most 24 days',
);

export function parseHttpUrl(value: string): URL | undefined {
  return /^https?:\/\//i.test(value) && URL.canParse(value) ? new URL(value) : undefined;
}

export const httpUrl = kind('an http(s) URL', (value) => parseHttpUrl(value) && value);

/** Any other scheme, or a drive letter, shows that a file on disk was meant. */
export const reference = kind('a path of the site, such as /xsl/page.xsl, or an http(s) URL', (value) =>
  /\S/.test(value) && !/^(?!https?:)[a-z][a-z\d+.-]*:/i.test(value) ? value : undefined,
);

export const baseUrl = kind(
  'a URL such as http://127.0.0.1:3000, with no user, query or fragment',
  (value) => {
    const url = parseHttpUrl(value);
    return url && url.href === url.origin + url.pathname ? url.href.replace(/\/$/, '') : undefined;
  },
);

export const proxy = kind('env, or a URL such as http://proxy.example.org:3128', (value) => {
  const url = parseHttpUrl(value);
  return value === 'env' || (url?.pathname === '/' && url.search + url.hash === '') ? value : undefined;
});

function parseOrigin(value: string): string | undefined {
  const url = parseHttpUrl(value);
  return url && url.href === `${url.origin}/` && !value.includes('*') ? url.origin : undefined;
}

export const origin = kind('an origin such as https://example.org, with no path or wildcard', parseOrigin);

export const originOrAny = kind('* or an origin such as https://example.org', (value) =>
  value === '*' ? value : parseOrigin(value),
);

export const pathPrefix = kind('a path such as /_xslt', (value) =>
  /^(\/[\w~-][\w.~-]*)*\/?$/.test(value) ? value.replace(/\/$/, '') : undefined,
);

export const addressRange = kind(
  'an address, a range such as 10.0.0.0/8, loopback or uniquelocal',
  (value) => {
    if (['loopback', 'linklocal', 'uniquelocal'].includes(value)) return value;
    const [, address = '', bits = '1'] = /^([^/]+)(?:\/(\d+))?$/.exec(value) ?? [];
    return isIP(address) && +bits > 0 && +bits <= (isIP(address) === 4 ? 32 : 128) ? value : undefined;
  },
);

/** One item may stand for a list of one. */
export function list<Output, Input>(item: z.ZodType<Output, Input>): z.ZodType<Output[], Input | Input[]> {
  return z.preprocess((input: Input | Input[]) => (Array.isArray(input) ? input : [input]), z.array(item));
}

/** A list whose items hold no comma, so that a variable can give several. */
export function commaList<Output>(item: z.ZodType<Output, string>): z.ZodType<Output[], string | string[]> {
  const split = (input: string | string[]): unknown =>
    typeof input === 'string' ? input.trim().split(/\s*,\s*/) : input;
  return z.preprocess(split, list(item));
}
