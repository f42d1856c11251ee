// Chooses the faces for a style, and among them the one for each word (XSL 1.1 §7.9.2 and §7.9.3).

import { quoted } from '../mistakes.js';
import type { PdfOptions } from '../options.js';
import type { FoObject } from '../properties/objects.js';
import type { Style } from '../properties/style.js';
import type { Face, Run } from './face.js';
import { familyKey, InstalledFonts } from './installed.js';
import { broadFace, twinFace } from './shipped.js';
import { standardFace, type StandardFamily } from './standard.js';

/** The names that FOP knows without being configured. */
const STANDARD = new Map<string, StandardFamily>([
  ...['helvetica', 'sansserif', 'dialog'].map((name) => [name, 'Helvetica'] as const),
  ...['times', 'timesroman', 'serif', 'any'].map((name) => [name, 'Times'] as const),
  ...['courier', 'monospace', 'monospaced'].map((name) => [name, 'Courier'] as const),
]);
const TWINS = new Map<string, StandardFamily>([
  ['arimo', 'Helvetica'],
  ['tinos', 'Times'],
  ['cousine', 'Courier'],
]);
/** Their characters are all among the fallbacks'. */
const SYMBOLS = new Set(['symbol', 'zapfdingbats']);
/** A letter with its marks. */
const CLUSTER = /\P{M}\p{M}*|\p{M}+/gsu;
const MISSING = '□';

/** Some of a word, in one face. */
export interface Part {
  text: string;
  run: Run;
  /** No font has the text, so the run shows a box. */
  isMissing?: boolean;
}

export class FontList {
  /** It gives the line its height, and the spaces their width. */
  readonly primary: Face;

  /** Each source is asked only if those before it lack a character, so a fallback is loaded only when it is needed. */
  constructor(private readonly sources: ((text: string) => Face | undefined)[]) {
    this.primary = sources[0]('')!;
  }

  /** In the first face that has all of the text. */
  run(text: string, isRightToLeft = false, isSpaced = false): Run | undefined {
    for (const source of this.sources) {
      const run = source(text)?.shape(text, isRightToLeft, isSpaced);
      if (run !== undefined) return run;
    }
    return undefined;
  }

  /** For a word that the primary face lacks some of. Letters stay in one face if they can, since a mixture shows. */
  parts(word: string, isRightToLeft: boolean, isSpaced: boolean): Part[] {
    const whole = /^[\p{L}\p{M}]+$/u.test(word) ? this.run(word, isRightToLeft, isSpaced) : undefined;
    if (whole !== undefined) return [{ text: word, run: whole }];

    const groups: { text: string; face: Face | undefined }[] = [];
    for (const cluster of word.match(CLUSTER)!) {
      const face = this.run(cluster)?.face;
      const last = groups.at(-1);
      if (face !== undefined && last?.face === face) last.text += cluster;
      else groups.push({ text: cluster, face });
    }
    return groups.map(({ text, face }) =>
      face === undefined
        ? { text, run: this.run(MISSING)!, isMissing: true }
        : { text, run: face.shape(text, isRightToLeft, isSpaced)! },
    );
  }
}

export class Fonts {
  private readonly installed: InstalledFonts;
  private readonly byStyle = new Map<Style, FontList>();
  private readonly byDescription = new Map<string, FontList>();

  constructor(private readonly options: PdfOptions) {
    this.installed = new InstalledFonts(options);
  }

  of(object: FoObject): FontList {
    const { style } = object;
    let list = this.byStyle.get(style);
    if (list === undefined) {
      const { values } = style;
      list = this.named(
        values['font-family'],
        values['font-weight'],
        values['font-style'] === 'italic',
        object,
      );
      this.byStyle.set(style, list);
    }
    return list;
  }

  named(families: string, weight: number, isItalic: boolean, user: FoObject): FontList {
    const key = `${weight} ${isItalic} ${families}`;
    if (!this.byDescription.has(key))
      this.byDescription.set(key, this.listFor(families, weight, isItalic, user));
    return this.byDescription.get(key)!;
  }

  private listFor(families: string, weight: number, isItalic: boolean, user: FoObject): FontList {
    const isBold = weight > 500;
    const sources: ((text: string) => Face | undefined)[] = [];
    const addStandard = (family: StandardFamily): void => {
      // PDF/A embeds every font.
      if (this.options.profile === undefined)
        sources.push(once(() => standardFace(family, isBold, isItalic)));
      sources.push(once(() => twinFace(family, isBold, isItalic)));
    };

    const names = families.split(',').map(familyKey);
    const wanted = names.filter((name) => !SYMBOLS.has(name));
    for (const name of wanted) {
      const find = once(
        () => this.installed.find(name, weight, isItalic) ?? shippedFace(name, isBold, isItalic),
      );
      if (STANDARD.has(name)) addStandard(STANDARD.get(name)!);
      else if (sources.length > 0 || find() !== undefined) sources.push(find);
    }

    if (sources.length === 0 && wanted.length > 0) {
      user.warn(`asks for the font ${quoted(families)}, which is not in pdf.fonts, so Times is used`);
    }
    if (sources.length === 0) addStandard('Times');
    else sources.push(once(() => twinFace(/serif/.test(names[0]) ? 'Times' : 'Helvetica', isBold, isItalic)));
    sources.push(once(() => broadFace(isBold, isItalic)));
    sources.push(once(() => broadFace(false, false)));
    sources.push((text) => this.installed.covering(text, weight, isItalic));
    return new FontList(sources);
  }
}

function shippedFace(name: string, isBold: boolean, isItalic: boolean): Face | undefined {
  if (TWINS.has(name)) return twinFace(TWINS.get(name)!, isBold, isItalic);
  return name === 'dejavusans' ? broadFace(isBold, isItalic) : undefined;
}

function once(find: () => Face | undefined): () => Face | undefined {
  let found: [Face | undefined] | undefined;
  return () => (found ??= [find()])[0];
}
