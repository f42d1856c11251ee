// The encodings that a result can be written in.

import { type Iconv, isAscii, loadIconv } from '../platform.js';
import { replaceEach } from '../replace.js';

/** Encodes one result, piece by piece. A piece is a string or UTF-8, and ends at a character's end. */
export type Transcoder = (piece: Uint8Array | string) => Uint8Array;

export interface OutputEncoding {
  /** Safe in a header and in a declaration. */
  readonly name: string;
  canEncode(codePoint: number): boolean;
  /** It writes a character that the encoding lacks as a character reference. */
  transcoder(): Transcoder;
}

export const utf8: OutputEncoding = {
  name: 'UTF-8',
  canEncode: () => true,
  transcoder: () => (piece) => (typeof piece === 'string' ? Buffer.from(piece) : piece),
};

/** XML 1.0 §4.3.3, EncName. */
const LABEL = /^[A-Za-z][\w.-]{0,39}$/;
/** iconv-lite knows these too, but they are not charsets that a client could safely be sent. */
const NOT_CHARSETS = /^(base64|hex|binary|cesu8|.*utf7.*)$/;
const BEYOND_ASCII = /[^\0-\x7f]/gu;

function iconvEncoding(name: string, iconv: typeof Iconv): OutputEncoding {
  const keepsAscii = iconv.encode('<a>', name).toString('latin1') === '<a>';
  const verdicts = new Map<number, boolean>();
  const canEncode = (codePoint: number): boolean => {
    let verdict = verdicts.get(codePoint);
    if (verdict === undefined) {
      const character = String.fromCodePoint(codePoint);
      verdict =
        codePoint === 0xfffd
          ? name.startsWith('UTF')
          : iconv.decode(iconv.encode(`a${character}`, name), name) === `a${character}`;
      if (codePoint <= 0xffff) verdicts.set(codePoint, verdict);
    }
    return verdict;
  };
  const characterOrReference = (character: string): string => {
    const codePoint = character.codePointAt(0)!;
    return canEncode(codePoint) ? character : `&#${codePoint};`;
  };
  const transcoder = (): Transcoder => {
    const encoder = iconv.getEncoder(name);
    return (piece) => {
      if (typeof piece !== 'string') {
        if (keepsAscii && isAscii(piece)) return piece;
        piece = Buffer.from(piece.buffer, piece.byteOffset, piece.length).toString();
      }
      const bytes = encoder.write(replaceEach(piece, BEYOND_ASCII, characterOrReference));
      // A multi-byte encoder may hold back a character that could begin a sequence.
      const held = encoder.end();
      return held?.length ? Buffer.concat([bytes, held]) : bytes;
    };
  };
  return { name, canEncode, transcoder };
}

const MAX_REMEMBERED = 64;
const byLabel = new Map<string, OutputEncoding>();

/** The encoding that a label names, if we can write it. */
export function outputEncoding(label: string): OutputEncoding | undefined {
  let encoding = byLabel.get(label);
  if (encoding !== undefined || !LABEL.test(label)) return encoding;
  const bare = label.toLowerCase().replace(/[^a-z0-9]/g, '');
  if (bare === 'utf8') encoding = utf8;
  else {
    const iconv = loadIconv();
    // A browser takes a result as text, so there any label will do.
    if (iconv === undefined) return { ...utf8, name: label };
    if (NOT_CHARSETS.test(bare) || !iconv.encodingExists(label)) return undefined;
    encoding = iconvEncoding(label.toUpperCase(), iconv);
  }
  if (byLabel.size === MAX_REMEMBERED) byLabel.clear();
  byLabel.set(label, encoding);
  return encoding;
}

/** XSLT 1.0 §16.1 lets an unsupported encoding fall back to UTF-8. */
export function encodingOrUtf8(label: string | undefined): OutputEncoding {
  return (label === undefined ? undefined : outputEncoding(label)) ?? utf8;
}
