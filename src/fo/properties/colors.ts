// Colours, XSL 1.1 §5.9.9 and §5.10.2, with FOP's cmyk(). All become sRGB, which is what PDF/A's output intent names.

import { library } from '../libraries.js';

/** As 0xRRGGBB. */
export type Color = number;

export const BLACK: Color = 0;
export const TRANSPARENT: Color = -1;

const names = library<{ default: Record<string, [number, number, number]> }>('color-name');

function fromFractions(fractions: number[]): Color | undefined {
  if (fractions.length !== 3 || fractions.some(Number.isNaN)) return undefined;
  const [red, green, blue] = fractions.map((part) => Math.round(255 * Math.max(0, Math.min(1, part))));
  return (red << 16) | (green << 8) | blue;
}

export function fractionsOf(color: Color): number[] {
  return [color >> 16, (color >> 8) & 255, color & 255].map((part) => part / 255);
}

/** Lighter for a positive amount, and darker for a negative one. */
export function shaded(color: Color, amount: number): Color {
  const shade = (part: number): number => part + (amount > 0 ? 1 - part : part) * amount;
  return fromFractions(fractionsOf(color).map(shade))!;
}

function fromFunction(name: string, list: string): Color | undefined {
  const fractions = (whole: number): number[] =>
    list.split(',').map((part) => parseFloat(part) / (part.includes('%') ? 100 : whole));
  if (name === 'system-color') return parseColor(list.trim());
  if (name === 'cmyk') {
    const [cyan, magenta, yellow, black] = fractions(1);
    return fromFractions([cyan, magenta, yellow].map((ink) => (1 - ink) * (1 - black)));
  }
  // The others begin with the same colour in sRGB.
  return /rgb|color$/.test(name) ? fromFractions(fractions(255).slice(0, 3)) : undefined;
}

export function parseColor(text: string): Color | undefined {
  const name = text.toLowerCase();
  if (/^#[\da-f]{6}([\da-f]{2})?$/.test(name)) return parseInt(name.slice(1, 7), 16);
  if (/^#[\da-f]{3,4}$/.test(name)) return parseInt(name.slice(1, 4).replace(/./g, '$&$&'), 16);
  if (name === 'transparent') return TRANSPARENT;

  const call = /^([a-z-]+)\s*\((.{0,200})\)$/s.exec(name);
  if (call !== null) return fromFunction(call[1], call[2]);
  if (!/^[a-z]+$/.test(name) || !Object.hasOwn(names().default, name)) return undefined;
  return fromFractions(names().default[name].map((part) => part / 255));
}
