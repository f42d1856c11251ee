import type { Font } from 'fontkit';

/** Sizes within a font are in thousandths of its size, as in PDF. */
export const EM = 1000;

export interface Glyph {
  id: number;
  /** Its own width, and how far it moves the pen once it is kerned. */
  width: number;
  advance: number;
  xOffset: number;
  yOffset: number;
  codePoints: number[];
}

/** A word in one face, with its glyphs from left to right. */
export interface Run {
  readonly face: Face;
  readonly glyphs: Glyph[];
  readonly width: number;
}

/** So many words are remembered for each face. Longer texts seldom come twice. */
const MAX_RUNS = 6000;
const MAX_REMEMBERED_LENGTH = 64;

/** One weight and style of a family. It outlives a document, so it holds nothing of one. */
export abstract class Face {
  abstract readonly name: string;
  abstract readonly ascender: number;
  /** Positive. */
  abstract readonly descender: number;
  abstract readonly xHeight: number;
  /** What must be embedded. A standard font has none. */
  abstract readonly program: Font | undefined;

  private readonly runs = new Map<string, Run | null>();

  abstract has(codePoint: number): boolean;

  protected abstract glyphsOf(text: string, isRightToLeft: boolean, isSpaced: boolean): Glyph[];

  /** Nothing if the face lacks one of the characters. Letters that are spaced out make no ligatures. */
  shape(text: string, isRightToLeft = false, isSpaced = false): Run | undefined {
    const key = isRightToLeft || isSpaced ? `${text}\0${isRightToLeft}${isSpaced}` : text;
    let run = this.runs.get(key);
    if (run !== undefined) return run ?? undefined;

    run = null;
    if (this.covers(text)) {
      const glyphs = this.glyphsOf(text, isRightToLeft, isSpaced);
      run = { face: this, glyphs, width: glyphs.reduce((sum, { advance }) => sum + advance, 0) };
    }
    if (text.length <= MAX_REMEMBERED_LENGTH) {
      if (this.runs.size === MAX_RUNS) this.runs.clear();
      // A copy, since a slice would keep the whole of a document's text alive.
      this.runs.set(Buffer.from(key).toString(), run);
    }
    return run ?? undefined;
  }

  covers(text: string): boolean {
    for (const character of text) if (!this.has(character.codePointAt(0)!)) return false;
    return true;
  }
}
