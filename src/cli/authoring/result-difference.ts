// Tells whether two results say the same, however their serializers spelled and indented it.

import { Parser } from 'htmlparser2';
import { normalizeSpace } from '../../runtime/strings.js';
import type { OutputMethod } from '../../xml/serialize/output.js';

/** A tag, a text, a line or a JSON value, in one spelling. */
interface Part {
  text: string;
  /** Such as `/html/body/p` or `line 3`. */
  where: string;
}

export interface Difference {
  where: string;
  saxon: string;
  xslt30: string;
}

const EXCERPT_BEFORE = 30;
const EXCERPT_LENGTH = 100;
/** What generate-id() gives on either engine, and on xslt30. */
const GENERATED_ID = /(d\d+[a-z][A-Za-z\d]*)/;
const ID_OF_XSLT30 = /^d\d+e\d+/;

function markupParts(markup: string, isXml: boolean): Part[] {
  const parts: Part[] = [];
  const open: string[] = [];
  let text = '';
  const add = (part: string): void => {
    const where = `/${open.join('/')}`;
    const words = open.some((name) => name === 'pre' || name === 'textarea') ? text : normalizeSpace(text);
    for (const each of [words, part]) if (each !== '') parts.push({ text: each, where });
    text = '';
  };
  const handler: ConstructorParameters<typeof Parser>[0] = {
    onopentag(name, attributes) {
      const list = Object.entries(attributes).map(([key, value]) => ` ${key}=${JSON.stringify(value)}`);
      add(`<${name}${list.sort().join('')}>`);
      open.push(name);
    },
    onclosetag(name) {
      add(`</${name}>`);
      open.pop();
    },
    ontext: (piece) => void (text += piece),
    oncomment: (comment) => add(`<!--${comment}-->`),
    onprocessinginstruction(name, data) {
      if (name !== '?xml') add(`<${normalizeSpace(name.startsWith('!') ? data.toLowerCase() : data)}>`);
    },
  };
  new Parser(handler, { xmlMode: isXml }).end(markup);
  add('');
  return parts;
}

function jsonParts(value: unknown, where: string): Part[] {
  if (typeof value !== 'object' || value === null) return [{ text: JSON.stringify(value), where }];
  const isArray = Array.isArray(value);
  const entries = Object.entries(value);
  if (!isArray) entries.sort(([one], [other]) => (one < other ? -1 : 1));
  const inner = entries.flatMap(([key, member]) => [
    ...(isArray ? [] : [{ text: `${JSON.stringify(key)}:`, where }]),
    ...jsonParts(member, `${where}[${isArray ? key : JSON.stringify(key)}]`),
  ]);
  return [{ text: isArray ? '[' : '{', where }, ...inner, { text: isArray ? ']' : '}', where }];
}

function partsOf(result: string, method: OutputMethod): Part[] {
  if (method === 'xml' || method === 'xhtml' || method === 'html')
    return markupParts(result, method !== 'html');
  try {
    if (method === 'json') return jsonParts(JSON.parse(result), '$');
  } catch {
    // A character map can make anything of it.
  }
  return result.split('\n').map((text, index) => ({ text, where: `line ${index + 1}` }));
}

/** Generated ids may differ, as long as each of one engine's always stands for the same one of the other's. */
class IdPairs {
  private readonly forth = new Map<string, string>();
  private readonly back = new Map<string, string>();

  areAlike(saxon: string, xslt30: string): boolean {
    const ones = saxon.split(GENERATED_ID);
    const others = xslt30.split(GENERATED_ID);
    const isAlike = (one: string, index: number): boolean =>
      one === others[index] || (index % 2 === 1 && this.pair(one, others[index]));
    return ones.length === others.length && ones.every(isAlike);
  }

  private pair(one: string, other: string): boolean {
    if (this.forth.has(one) || this.back.has(other)) return this.forth.get(one) === other;
    this.forth.set(one, other);
    this.back.set(other, one);
    return ID_OF_XSLT30.test(other);
  }
}

export function firstDifference(saxon: string, xslt30: string, method: OutputMethod): Difference | undefined {
  const ones = partsOf(saxon, method);
  const others = partsOf(xslt30, method);
  const ids = new IdPairs();
  for (let index = 0; index < Math.max(ones.length, others.length); index++) {
    const [one, other] = [ones[index], others[index]].map((part) => part?.text ?? '(the end)');
    if (one === other || ids.areAlike(one, other)) continue;
    let common = 0;
    while (one[common] === other[common]) common++;
    const start = Math.max(0, common - EXCERPT_BEFORE);
    const excerpt = (text: string): string =>
      `${start > 0 ? '…' : ''}${text.slice(start, start + EXCERPT_LENGTH)}${text.length > start + EXCERPT_LENGTH ? '…' : ''}`;
    return { where: (ones[index] ?? others[index]).where, saxon: excerpt(one), xslt30: excerpt(other) };
  }
  return undefined;
}
