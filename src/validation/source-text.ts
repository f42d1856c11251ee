// The text of a validated document, for what its tree does not know.

import type { Excerpt } from '../validation-report.js';
import { decodeText } from '../xml/decode.js';
import type { Resource } from '../xml/input.js';
import { countBelow } from '../xml/node-sets.js';

export interface Position {
  line: number;
  /** In characters, of which some take two code units. */
  column: number;
}

const CONTEXT_LINES = 2;
/** A document may be one long line. */
const REACH_BEFORE = 100;
const REACH_AFTER = 140;

const START_TAG = /<(?:"[^"]*"|'[^']*'|[^>"']+)*/y;
const MARKUP = /<!--[^]*?-->|<!\[CDATA\[[^]*?\]\]>|<\?[^]*?\?>|<(?:"[^"]*"|'[^']*'|[^>"'])*>/g;
const TOKEN = /^(?:<[^\s<>]*(?:[^<>]*>(?:[^<]*<\/[^<>]*>)?)?|[^\s=<>]+\s*=\s*(?:"[^"]*"?|'[^']*'?)|.?)/u;

function clipped(text: string): string {
  return text.length > REACH_AFTER ? `${text.slice(0, REACH_AFTER)}…` : text;
}

function countCharacters(text: string): number {
  return [...text].length;
}

export class SourceText {
  private readonly text: string;
  private readonly lineStarts = [0];
  /** Where the surrogate pairs are: in code units, and in characters. */
  private readonly pairOffsets: number[];
  private readonly pairCharacters: number[];

  constructor(resource: Resource) {
    const text = (this.text = decodeText(resource).replace(/\r\n?/g, '\n'));
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) this.lineStarts.push(at + 1);
    this.pairOffsets = Array.from(text.matchAll(/[\ud800-\udbff]/g), ({ index }) => index);
    this.pairCharacters = this.pairOffsets.map((offset, earlier) => offset - earlier);
  }

  /** The position of the `>` of the start tag that begins at `start`. */
  endOfStartTag(start: Position): Position {
    START_TAG.lastIndex = this.offsetOf(start);
    const lines = (START_TAG.exec(this.text)?.[0] ?? '').split('\n');
    const column = (lines.length === 1 ? start.column : 1) + countCharacters(lines.at(-1)!);
    return { line: start.line + lines.length - 1, column };
  }

  /**
   * The position of the end tag of the element `name`, which lies `outward` levels around the one at `start`. Nothing
   * if it has none, or an entity hides it.
   */
  endTag(start: Position, outward: number, name: string): Position | undefined {
    const markup = new RegExp(MARKUP);
    markup.lastIndex = this.offsetOf(start);
    let open = outward;
    for (const { 0: tag, index } of this.text.matchAll(markup)) {
      if (tag[1] === '!' || tag[1] === '?') continue;
      if (tag[1] === '/') open--;
      else if (!tag.endsWith('/>')) open++;
      if (open === 0)
        return tag.slice(2, -1).trim() === name && tag[1] === '/' ? this.positionAt(index) : undefined;
    }
    return undefined;
  }

  excerptAt(position: Position): Excerpt {
    const { text, lineStarts } = this;
    const index = position.line - 1;
    const offset = this.offsetOf(position);
    const from = Math.max(lineStarts[index], offset - REACH_BEFORE);
    const rest = clipped(text.slice(offset, this.endOfLine(index)));
    const [token] = TOKEN.exec(rest)!;
    const linesBetween = (first: number, end: number): string[] =>
      lineStarts
        .slice(first, end)
        .map((start, step) => clipped(text.slice(start, this.endOfLine(first + step))));
    return {
      before: linesBetween(Math.max(0, index - CONTEXT_LINES), index),
      line: [
        (from > lineStarts[index] ? '…' : '') + text.slice(from, offset),
        token,
        rest.slice(token.length),
      ],
      after: linesBetween(
        index + 1,
        Math.min(index + 1 + CONTEXT_LINES, lineStarts.length - Number(text.endsWith('\n'))),
      ),
    };
  }

  private endOfLine(index: number): number {
    return (this.lineStarts[index + 1] ?? this.text.length + 1) - 1;
  }

  private positionAt(offset: number): Position {
    const line = countBelow(this.lineStarts, offset + 1);
    const start = this.lineStarts[line - 1];
    const pairs = countBelow(this.pairOffsets, offset) - countBelow(this.pairOffsets, start);
    return { line, column: offset - start - pairs + 1 };
  }

  private offsetOf({ line, column }: Position): number {
    const start = this.lineStarts[line - 1];
    const character = start - countBelow(this.pairOffsets, start) + column - 1;
    return character + countBelow(this.pairCharacters, character);
  }
}
