// Reads JSON from a string, with the options of fn:parse-json and fn:json-to-xml (Functions and Operators 3.1, §17.5).
// xml/json.ts reads whole source documents from bytes, and has none of them.

import { checkLength } from '../../runtime/limits.js';
import { fail, quoted } from '../../xdm/errors.js';
import { jsonEscape, SHORT_ESCAPES } from '../../xdm/json-escapes.js';
import { NOT_XML_CHARACTER } from '../../xml/reader/characters.js';
import { replaceEach } from '../../xml/replace.js';

export interface JsonHandler {
  start(kind: 'map' | 'array'): void;
  end(): void;
  /** Comes before each value in a map. */
  key(key: string): void;
  /** A string comes as its value; anything else as it was written. */
  scalar(kind: 'string' | 'number' | 'boolean' | 'null', text: string): void;
}

export interface StringRules {
  /** Whether special characters are left as escapes. */
  escapes: boolean;
  /** Otherwise, what takes the place of the escape for a character that XML does not allow. */
  fallback: (escape: string) => string;
}

const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const LITERAL = /true|false|null/y;
/** A run that needs no second look: no quotation mark, backslash or special character. */
const PLAIN = /[ !#-[\]-~\xa0-\ud7ff\ue000-\ufffd]*/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const SPECIAL = /[^ -[\]-~\xa0-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/u;
const ESCAPE_OR_SPECIAL = new RegExp(
  String.raw`\\u[dD][89abAB]..\\u[dD][c-fC-F]..|\\u....|\\.|${SPECIAL.source}`,
  'gu',
);
const BYTE_ORDER_MARK = '\ufeff';

/** A character, an escape, or the two escapes of a surrogate pair. */
function unescaped(written: string): string {
  if (written[0] !== '\\') return written;
  return SHORT_ESCAPES.get(written[1]) ?? JSON.parse(`"${written}"`);
}

export function readJson(text: string, rules: StringRules, handler: JsonHandler): void {
  new JsonReader(text, rules, handler).read();
}

class JsonReader {
  private at: number;
  /** The closing bracket of each open map and array. */
  private readonly closers: string[] = [];

  constructor(
    private readonly text: string,
    private readonly rules: StringRules,
    private readonly handler: JsonHandler,
  ) {
    this.at = text.startsWith(BYTE_ORDER_MARK) ? 1 : 0;
  }

  read(): void {
    const { closers, handler } = this;
    do {
      if (closers.at(-1) === '}') this.readKey();
      const hasOpened = this.readValue();
      if (hasOpened && this.peek() !== closers.at(-1)) continue;
      while (closers.length > 0 && !this.skip(',')) {
        if (!this.skip(closers.at(-1)!)) this.failExpecting(`"," or "${closers.at(-1)}"`);
        closers.pop();
        handler.end();
      }
    } while (closers.length > 0);
    if (this.peek() !== undefined) this.failExpecting('nothing more');
  }

  private failExpecting(expected: string): never {
    const found = this.at < this.text.length ? quoted(this.text.slice(this.at)) : 'the end';
    fail(
      'FOJS0001',
      `The JSON is not valid at character ${this.at + 1}: expected ${expected}, but found ${found}.`,
    );
  }

  /** The next character after white space. */
  private peek(): string | undefined {
    let next = this.text[this.at];
    while (next === ' ' || next === '\n' || next === '\t' || next === '\r') next = this.text[++this.at];
    return next;
  }

  private skip(character: string): boolean {
    if (this.peek() !== character) return false;
    this.at++;
    return true;
  }

  private take(pattern: RegExp): string | undefined {
    const start = this.at;
    pattern.lastIndex = start;
    if (!pattern.test(this.text)) return undefined;
    this.at = pattern.lastIndex;
    return this.text.slice(start, this.at);
  }

  private readKey(): void {
    if (!this.skip('"')) this.failExpecting('a key in double quotes');
    this.handler.key(this.readString());
    if (!this.skip(':')) this.failExpecting('":"');
  }

  /** Of a map or array, only the opening bracket. Returns whether it opened one. */
  private readValue(): boolean {
    const { handler } = this;
    const first = this.peek();
    if (first === '{' || first === '[') {
      this.at++;
      this.closers.push(first === '{' ? '}' : ']');
      checkLength(this.closers.length);
      handler.start(first === '{' ? 'map' : 'array');
      return true;
    }
    if (this.skip('"')) handler.scalar('string', this.readString());
    else {
      const text = this.take(NUMBER) ?? this.take(LITERAL) ?? this.failExpecting('a value');
      handler.scalar(first === 'n' ? 'null' : first === 't' || first === 'f' ? 'boolean' : 'number', text);
    }
    return false;
  }

  /** After the opening quotation mark. */
  private readString(): string {
    const { text } = this;
    const start = this.at;
    const plain = this.take(PLAIN)!;
    while (text[this.at] !== '"') {
      if (!(text[this.at] >= ' ')) this.failExpecting('the end of the string');
      if (text[this.at] !== '\\') this.at++;
      else if (this.take(ESCAPE) === undefined) this.failExpecting('an escape such as \\n or \\u00E9');
      this.take(PLAIN);
    }
    const end = this.at++;
    return end - start === plain.length ? plain : this.valueOf(text.slice(start, end));
  }

  private valueOf(written: string): string {
    const { escapes, fallback } = this.rules;
    return replaceEach(written, ESCAPE_OR_SPECIAL, (piece) => {
      const character = unescaped(piece);
      if (escapes) return SPECIAL.test(character) ? jsonEscape(character) : character;
      return NOT_XML_CHARACTER.test(character)
        ? fallback(piece === character ? jsonEscape(piece) : piece)
        : character;
    });
  }
}
