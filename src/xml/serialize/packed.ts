import { escapedText, type Escapes } from './escapes.js';

/** Markup that is written often, as little-endian words, to be stored four bytes at a time. */
export interface Packed {
  readonly words: readonly number[];
  readonly length: number;
}

export function pack(markup: string): Packed {
  const length = Buffer.byteLength(markup);
  const bytes = Buffer.from(`${markup}\0\0\0`);
  const words: number[] = [];
  for (let at = 0; at < length; at += 4) words.push(bytes.readInt32LE(at));
  return { words, length };
}

/** A stylesheet's fixed text, which keeps the escaped form that it was last written in. */
export class Literal {
  private escapes: Escapes | undefined = undefined;
  private packed: Packed | undefined = undefined;

  constructor(readonly value: string) {}

  packedWith(escapes: Escapes): Packed {
    if (this.escapes !== escapes) {
      this.packed = pack(escapedText(this.value, escapes));
      this.escapes = escapes;
    }
    return this.packed!;
  }
}
