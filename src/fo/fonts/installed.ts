// The operator's fonts, found by the names within their files and by the name of their folder.

import { createHash } from 'node:crypto';
import type { Font } from 'fontkit';
import { LRUCache } from 'lru-cache';
import type { Warning } from '../../errors.js';
import type { PdfOptions } from '../options.js';
import { canEmbed, EmbeddedFace, fontsIn } from './embedded.js';
import type { Face } from './face.js';

const MAX_CACHED_BYTES = 64 * 1024 * 1024;
const NORMAL_WIDTH = 5;

/** "Source Serif Pro" and "SourceSerifPro" are one family. */
export const familyKey = (name: string): string => name.toLowerCase().replace(/[\s_'"-]/g, '');

class InstalledFont {
  readonly names: Set<string>;
  readonly weight: number;
  readonly isItalic: boolean;
  private readonly width: number;
  private made: Face | null | undefined;

  constructor(
    private readonly font: Font,
    readonly uri: string,
  ) {
    const os2 = font['OS/2'] as Font['OS/2'] | undefined;
    const folder = uri.split('/').at(-2)?.replaceAll('%20', ' ');
    const names = [
      font.getName('preferredFamily'),
      font.familyName,
      font.fullName,
      font.postscriptName,
      folder,
    ];
    this.names = new Set(names.filter((name) => typeof name === 'string').map(familyKey));
    this.weight = os2?.usWeightClass ?? 400;
    this.width = os2?.usWidthClass ?? NORMAL_WIDTH;
    this.isItalic = font.italicAngle !== 0 || os2?.fsSelection.italic === true;
  }

  /** Nothing if the font cannot be embedded, which had better be known before any page is written. */
  get face(): Face | undefined {
    if (this.made === undefined) this.made = canEmbed(this.font) ? new EmbeddedFace(this.font) : null;
    return this.made ?? undefined;
  }

  /** After CSS Fonts 3 §5.2: width matters most, then style, then weight, where bold looks up and normal looks down. */
  distanceFrom(weight: number, isItalic: boolean): number {
    const isOnWrongSide = weight > 500 ? this.weight < weight : this.weight > Math.max(weight, 500);
    const ofWeight = Math.abs(this.weight - weight) + (isOnWrongSide ? 1000 : 0);
    return Math.abs(this.width - NORMAL_WIDTH) * 10_000 + (this.isItalic === isItalic ? 0 : 5000) + ofWeight;
  }
}

function warningAbout(uri: string): Warning {
  return {
    message: `The font file ${uri.split('/').at(-1)} is not used. It is damaged, or is no TrueType, OpenType or WOFF 1.`,
  };
}

const parsed = new LRUCache<string, InstalledFont[]>({ maxSize: MAX_CACHED_BYTES });

function fontsAt(uri: string, options: PdfOptions): InstalledFont[] {
  const resource = options.read(uri);
  if (resource === undefined) return [];
  const key = `${uri} ${resource.version ?? createHash('sha1').update(resource.bytes).digest('hex')}`;
  let fonts = parsed.get(key);
  if (fonts !== undefined) return fonts;

  try {
    fonts = fontsIn(new Uint8Array(resource.bytes)).map((font) => new InstalledFont(font, uri));
  } catch {
    options.onWarning(warningAbout(uri));
    return [];
  }
  parsed.set(key, fonts, { size: resource.bytes.length });
  return fonts;
}

export class InstalledFonts {
  private fonts: InstalledFont[] | undefined;
  private readonly unusable = new Set<string>();

  constructor(private readonly options: PdfOptions) {}

  /** The nearest face of a family, which is given as its key. */
  find(family: string, weight: number, isItalic: boolean): Face | undefined {
    return this.nearestFirst(weight, isItalic).find((font) => font.names.has(family) && this.isUsable(font))
      ?.face;
  }

  /** The nearest face of any family that has these characters. */
  covering(text: string, weight: number, isItalic: boolean): Face | undefined {
    return this.nearestFirst(weight, isItalic).find(({ face }) => face?.covers(text))?.face;
  }

  private isUsable({ face, uri }: InstalledFont): boolean {
    if (face === undefined && !this.unusable.has(uri)) {
      this.unusable.add(uri);
      this.options.onWarning(warningAbout(uri));
    }
    return face !== undefined;
  }

  private nearestFirst(weight: number, isItalic: boolean): InstalledFont[] {
    this.fonts ??= this.options
      .fontUris()
      .toSorted()
      .flatMap((uri) => fontsAt(uri, this.options));
    return this.fonts.toSorted(
      (one, other) => one.distanceFrom(weight, isItalic) - other.distanceFrom(weight, isItalic),
    );
  }
}
