// The fonts that come with the package. Arimo, Tinos and Cousine have the widths of the standard fonts, and add Latin,
// Greek, Cyrillic and Hebrew letters. DejaVu Sans adds Arabic and symbols.

import { readFileSync } from 'node:fs';
import { packageFile } from '../libraries.js';
import { EmbeddedFace, fontsIn } from './embedded.js';
import type { Face } from './face.js';
import { standardFace, type StandardFamily } from './standard.js';

const TWINS: Record<StandardFamily, string> = { Helvetica: 'Arimo', Times: 'Tinos', Courier: 'Cousine' };

const faces = new Map<string, Face>();

function faceIn(file: string, model?: Face): Face {
  if (!faces.has(file))
    faces.set(file, new EmbeddedFace(fontsIn(readFileSync(packageFile(file)!))[0], model));
  return faces.get(file)!;
}

export function twinFace(family: StandardFamily, isBold: boolean, isItalic: boolean): Face {
  const twin = TWINS[family];
  const manner = (isBold ? '700Bold' : '400Regular') + (isItalic ? '_Italic' : '');
  const file = `@expo-google-fonts/${twin.toLowerCase()}/${manner}/${twin}_${manner}.ttf`;
  return faceIn(file, standardFace(family, isBold, isItalic));
}

export function broadFace(isBold: boolean, isItalic: boolean): Face {
  const manner = `${isBold ? 700 : 400}-${isItalic ? 'italic' : 'normal'}`;
  return faceIn(`@fontsource/dejavu-sans/files/dejavu-sans-latin-${manner}.woff`);
}
