// Helvetica, Times and Courier, which every reader of PDF has. As in FOP, they are neither embedded nor kerned.

import { library } from '../libraries.js';
import { Face, type Glyph } from './face.js';

interface Metrics {
  name: string;
  ascender: number;
  descender: number;
  xHeight: number;
  /** In the order of CHARACTERS. */
  glyphWidths: number[];
}

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, index) => first + index);

/** WinAnsiEncoding from 0x80 to 0x9F, with a space for each code that is not used. */
const WINDOWS_ROW = '€ ‚ƒ„…†‡ˆ‰Š‹Œ Ž  ‘’“”•–—˜™š›œ žŸ';
const WINDOWS_CHARACTERS = [...WINDOWS_ROW.replaceAll(' ', '')].map((character) => character.charCodeAt(0));
/** pdfkit lists ÿ where Ÿ would be. That has the width of Y. */
const CHARACTERS = [
  ...range(0x20, 0x7e),
  ...WINDOWS_CHARACTERS.with(-1, 0xff),
  ...range(0xa1, 0xfe).filter((code) => code !== 0xad),
];

class StandardFace extends Face {
  readonly name: string;
  readonly ascender: number;
  readonly descender: number;
  readonly xHeight: number;
  readonly program = undefined;
  private readonly glyphs = new Map<number, Glyph>();

  constructor({ name, ascender, descender, xHeight, glyphWidths }: Metrics) {
    super();
    this.name = name;
    this.ascender = ascender;
    this.descender = -descender;
    this.xHeight = xHeight;
    CHARACTERS.forEach((codePoint, index) => this.add(codePoint, glyphWidths[index]));
    this.add(0x178, this.glyphs.get(0x59)!.width);
  }

  has(codePoint: number): boolean {
    return this.glyphs.has(codePoint);
  }

  protected glyphsOf(text: string, isRightToLeft: boolean): Glyph[] {
    const glyphs = Array.from(text, (character) => this.glyphs.get(character.charCodeAt(0))!);
    return isRightToLeft ? glyphs.reverse() : glyphs;
  }

  private add(codePoint: number, width: number): void {
    const id = codePoint > 0xff ? 0x80 + WINDOWS_ROW.indexOf(String.fromCharCode(codePoint)) : codePoint;
    this.glyphs.set(codePoint, {
      id,
      width,
      advance: width,
      xOffset: 0,
      yOffset: 0,
      codePoints: [codePoint],
    });
  }
}

export type StandardFamily = 'Helvetica' | 'Times' | 'Courier';

const faces = new Map<string, Face>();

export function standardFace(family: StandardFamily, isBold: boolean, isItalic: boolean): Face {
  const slant = family === 'Times' ? 'Italic' : 'Oblique';
  const manner = (isBold ? 'Bold' : '') + (isItalic ? slant : '');
  const name = family + (manner === '' && family === 'Times' ? 'Roman' : manner);
  if (!faces.has(name))
    faces.set(name, new StandardFace(library<Metrics>(`pdfkit/standard-fonts/${name}`)()));
  return faces.get(name)!;
}
