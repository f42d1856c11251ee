// Faces that are read from a font file, and embedded in the PDF.

import type { Font } from 'fontkit';
import { library } from '../libraries.js';
import { EM, Face, type Glyph } from './face.js';

const fontkit = library<typeof import('fontkit')>('fontkit');

const NO_LIGATURES = { liga: false, clig: false };

type Heights = Pick<Face, 'ascender' | 'descender' | 'xHeight'>;

/** FOP takes the first of a font's pairs of heights that fits within its size, or else measures two letters. */
function heightsOf(font: Font): Heights {
  const scaled = (value: number): number => Math.trunc((value * EM) / font.unitsPerEm);
  const boundsOf = (letter: string): { minY: number; maxY: number } | undefined =>
    font.hasGlyphForCodePoint(letter.charCodeAt(0))
      ? font.glyphForCodePoint(letter.charCodeAt(0)).bbox
      : undefined;

  const os2 = font['OS/2'] as Font['OS/2'] | undefined;
  const pairs = [
    [os2?.typoAscender ?? 0, os2?.typoDescender ?? 0],
    [font.hhea.ascent, font.hhea.descent],
  ].filter(([top]) => top > 0);
  const measured = [boundsOf('d')?.maxY, boundsOf('p')?.minY];
  const [top = 0.75 * font.unitsPerEm, bottom = -0.25 * font.unitsPerEm] =
    pairs.find(([above, below]) => above - below <= font.unitsPerEm) ?? measured;
  const xHeight = font.xHeight || (boundsOf('x')?.maxY ?? font.unitsPerEm / 2);
  return { ascender: scaled(top), descender: -scaled(bottom), xHeight: scaled(xHeight) };
}

export class EmbeddedFace extends Face {
  readonly name: string;
  readonly ascender: number;
  readonly descender: number;
  readonly xHeight: number;

  /** With `model`, it stands in for that standard face, and must fill the same room. */
  constructor(
    readonly program: Font,
    private readonly model?: Face,
  ) {
    super();
    const heights = model ?? heightsOf(program);
    this.name = program.postscriptName ?? 'Font';
    this.ascender = heights.ascender;
    this.descender = heights.descender;
    this.xHeight = heights.xHeight;
  }

  has(codePoint: number): boolean {
    return this.program.hasGlyphForCodePoint(codePoint);
  }

  protected glyphsOf(text: string, isRightToLeft: boolean, isSpaced: boolean): Glyph[] {
    const scale = EM / this.program.unitsPerEm;
    const standard = isRightToLeft ? undefined : this.model?.shape(text);
    if (standard !== undefined) {
      return standard.glyphs.map((glyph) => {
        const { id, advanceWidth } = this.program.glyphForCodePoint(glyph.codePoints[0]);
        return { ...glyph, id, width: Math.trunc(advanceWidth * scale) };
      });
    }

    const features = {
      ...(isSpaced || this.model ? NO_LIGATURES : {}),
      ...(this.model ? { kern: false } : {}),
    };
    const { glyphs, positions } = this.program.layout(
      text,
      features,
      null,
      null,
      isRightToLeft ? 'rtl' : 'ltr',
    );
    return glyphs.map(({ id, advanceWidth, codePoints }, index) => {
      const { xAdvance, xOffset, yOffset } = positions[index];
      const width = Math.trunc(advanceWidth * scale);
      return {
        id,
        width,
        advance: width + Math.trunc((xAdvance - advanceWidth) * scale),
        xOffset: Math.round(xOffset * scale),
        yOffset: Math.round(yOffset * scale),
        codePoints,
      };
    });
  }
}

/** A collection has several. It throws if the bytes are no font. */
export function fontsIn(bytes: Uint8Array): Font[] {
  const file = fontkit().create(bytes);
  return 'fonts' in file ? file.fonts : [file];
}

/** fontkit reads a table only when it needs it, and cannot make a subset of WOFF 2. */
export function canEmbed(font: Font): boolean {
  try {
    heightsOf(font);
    const subset = font.createSubset();
    for (const glyph of [...font.layout('a1').glyphs, font.numGlyphs - 1]) subset.includeGlyph(glyph);
    return font.type !== 'WOFF2' && subset.encode().length > 0;
  } catch {
    return false;
  }
}
