// The names by which browsers know encodings. Given any other name, they guess, and may find markup in mere text.

import iconv from 'iconv-lite';
import { memoize } from '../memoize.js';

/** The encodings of the WHATWG Encoding Standard, and the labels for subsets of them. */
const BROWSER_NAMES =
  `UTF-8 UTF-16 UTF-16LE UTF-16BE US-ASCII IBM866 KOI8-R KOI8-U macintosh x-mac-cyrillic TIS-620
  GBK GB2312 GB18030 Big5 EUC-JP Shift_JIS EUC-KR`
    .split(/\s+/)
    .concat([1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 13, 14, 15, 16].map((part) => `ISO-8859-${part}`))
    .concat([874, 1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257, 1258].map((page) => `windows-${page}`));

/** iconv-lite's table gives, for each name, an encoding's definition or another name. */
function definitionOf(name: string): unknown {
  // The table is loaded by the first look-up.
  iconv.encodingExists('utf8');
  const table = iconv.encodings as Record<string, unknown>;
  let definition: unknown = name.toLowerCase().replace(/[^a-z0-9]/g, '');
  while (typeof definition === 'string') definition = table[definition];
  return definition;
}

function isKnownToBrowsers(label: string): boolean {
  try {
    return new TextDecoder(label).encoding !== '';
  } catch {
    return false;
  }
}

/** The encoding's own name if browsers know it, else another that they know. Null if they lack the encoding. */
export const browserCharset = memoize((encoding): string | null => {
  if (isKnownToBrowsers(encoding)) return encoding;
  const definition = definitionOf(encoding);
  return BROWSER_NAMES.find((name) => definitionOf(name) === definition) ?? null;
});
