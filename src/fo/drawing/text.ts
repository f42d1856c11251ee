// Writes runs of glyphs as PDF's text operators (ISO 32000 §9.4), and tells pdfkit which glyphs to embed.

import { EM, type Face, type Glyph, type Run } from '../fonts/face.js';
import type { Span } from '../lines/items.js';
import { type Color, fractionsOf, TRANSPARENT } from '../properties/colors.js';
import { type KitFont, type PdfFile, points } from './file.js';

const MAX_ENCODED_RUNS = 50_000;

const colorOperands = new Map<Color, string>();
const MAX_COLORS = 1000;

export function colorOf(color: Color): string {
  let operands = colorOperands.get(color);
  if (operands === undefined) {
    if (colorOperands.size === MAX_COLORS) colorOperands.clear();
    operands = fractionsOf(color)
      .map((part) => Number(part.toFixed(4)))
      .join(' ');
    colorOperands.set(color, operands);
  }
  return operands;
}

/** A face within one file. */
class PdfFont {
  private readonly encoded = new Map<Run, string>();

  constructor(
    private readonly face: Face,
    readonly kit: KitFont,
  ) {}

  /** The elements of an array for TJ, which move the pen by the run's width. */
  encode(run: Run, size: number): string {
    let elements = this.encoded.get(run);
    if (elements !== undefined) return elements;

    elements = '';
    for (const glyph of run.glyphs) {
      const { width, advance, xOffset, yOffset } = glyph;
      let shown = `<${this.codeOf(glyph)}>`;
      if (xOffset !== 0) shown = `${-xOffset}${shown}`;
      if (yOffset !== 0) shown = `]TJ ${points((yOffset * size) / EM)} Ts[${shown}]TJ 0 Ts[`;
      elements += advance === width + xOffset ? shown : `${shown}${width + xOffset - advance} `;
    }
    elements = elements.replaceAll('><', '');

    if (this.encoded.size === MAX_ENCODED_RUNS) this.encoded.clear();
    if (!elements.includes('Ts')) this.encoded.set(run, elements);
    return elements;
  }

  private codeOf({ id, width, codePoints }: Glyph): string {
    if (this.face.program === undefined) return id.toString(16).padStart(2, '0');
    const code = this.kit.subset.includeGlyph(id);
    this.kit.widths[code] ??= width;
    this.kit.unicode[code] ??= codePoints;
    return code.toString(16).padStart(4, '0');
  }
}

export class PdfFonts {
  private readonly fonts = new Map<Face, PdfFont>();

  constructor(private readonly file: PdfFile) {}

  of(face: Face): PdfFont {
    let font = this.fonts.get(face);
    if (font === undefined) {
      font = new PdfFont(face, this.file.kit.font(face.program ?? face.name)._font);
      this.file.resources.Font[font.kit.id] = font.kit.ref();
      this.fonts.set(face, font);
    }
    return font;
  }
}

/** One text object. Runs that follow each other in one manner share an operator. */
export class TextWriter {
  private operators = '';
  private face: Face | undefined = undefined;
  private size = 0;
  private color: Color | undefined = undefined;
  private spacing = 0;
  private baseline = NaN;
  private pen = 0;
  private isShowing = false;

  constructor(private readonly fonts: PdfFonts) {}

  show(run: Run, span: Span, x: number, baseline: number): void {
    const { size, letterSpacing } = span;
    const { color } = span.style.values;
    if (color === TRANSPARENT) return;
    const font = this.fonts.of(run.face);
    const isSame =
      run.face === this.face && size === this.size && color === this.color && letterSpacing === this.spacing;

    if (this.isShowing && isSame && size > 0 && baseline === this.baseline) {
      const adjustment = Math.round(((this.pen - x) * EM * 10) / size) / 10;
      if (adjustment !== 0) this.operators += `${adjustment} `;
      this.pen -= (adjustment * size) / EM;
    } else {
      this.stopShowing();
      if (run.face !== this.face || size !== this.size)
        this.operators += `/${font.kit.id} ${points(size)} Tf `;
      if (color !== this.color) this.operators += `${colorOf(color)} rg `;
      if (letterSpacing !== this.spacing) this.operators += `${points(letterSpacing)} Tc `;
      this.operators += `1 0 0 -1 ${points(x)} ${points(baseline)} Tm[`;
      this.face = run.face;
      this.size = size;
      this.color = color;
      this.spacing = letterSpacing;
      this.baseline = baseline;
      this.pen = x;
      this.isShowing = true;
    }
    this.operators += font.encode(run, size);
    this.pen += span.widthOf(run) + letterSpacing;
  }

  /** What is shown in between stands for this text when it is copied or read aloud. */
  standFor(text: string, show: () => void): void {
    this.stopShowing();
    this.operators += `/Span<</ActualText<feff${Buffer.from(text, 'utf16le').swap16().toString('hex')}>>>BDC `;
    show();
    this.stopShowing();
    this.operators += 'EMC ';
  }

  /** Gives the text object, and starts another. */
  take(): string {
    this.stopShowing();
    const { operators, spacing } = this;
    this.operators = '';
    this.face = undefined;
    this.color = undefined;
    this.spacing = 0;
    return operators === '' ? '' : `BT ${operators}${spacing === 0 ? '' : '0 Tc '}ET\n`;
  }

  private stopShowing(): void {
    if (this.isShowing) this.operators += ']TJ ';
    this.isShowing = false;
  }
}
