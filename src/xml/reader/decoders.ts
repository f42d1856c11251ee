// Decoders by encoding label. Each puts U+FFFD in place of bytes that it cannot read.

import { isAscii, isUtf8, loadIconv } from '../platform.js';

export const REPLACEMENT = '\uFFFD';

export interface Decoder {
  /** Whether bytes that are all ASCII mean what they do in UTF-8. */
  keepsAscii: boolean;
  decode(bytes: Buffer): string;
  /** Whether the U+FFFD in `text` was really in the bytes. */
  isFaithful(bytes: Buffer, text: string): boolean;
}

export const utf8: Decoder = { keepsAscii: true, decode: (bytes) => bytes.toString(), isFaithful: isUtf8 };

/** Bytes 0x80 to 0x9F. The five that Windows leaves undefined stay control characters, as in browsers. */
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

function decodeWindows1252(bytes: Buffer): string {
  const units = new Uint16Array(bytes);
  for (let at = 0; at < units.length; at++) {
    if (units[at] >= 0x80 && units[at] < 0xa0) units[at] = WINDOWS_1252_EXTRAS.charCodeAt(units[at] - 0x80);
  }
  const wide = Buffer.from(units.buffer);
  return (IS_LITTLE_ENDIAN ? wide : wide.swap16()).toString('utf16le');
}

const windows1252: Decoder = { keepsAscii: true, decode: decodeWindows1252, isFaithful: () => true };

/** Programs label text as ASCII that is not. Such text is read as UTF-8 if it is valid, and else as windows-1252. */
const ascii: Decoder = {
  ...windows1252,
  decode: (bytes) => (isUtf8(bytes) ? utf8 : windows1252).decode(bytes),
};

function platformDecoder(label: string): Decoder | undefined {
  let lenient: InstanceType<typeof TextDecoder>;
  try {
    lenient = new TextDecoder(label, { ignoreBOM: true });
  } catch {
    return undefined;
  }
  if (lenient.encoding === 'windows-1252') return windows1252;
  return {
    keepsAscii: !/^(utf-16|iso-2022)/.test(lenient.encoding),
    decode: (bytes) => lenient.decode(bytes),
    isFaithful(bytes) {
      try {
        new TextDecoder(label, { fatal: true }).decode(bytes);
        return true;
      } catch {
        return false;
      }
    },
  };
}

function iconvDecoder(key: string): Decoder | undefined {
  const library = loadIconv();
  // These are no character encodings, or ones that can hide markup from whatever checked the bytes before us.
  if (/^(base64|hex|binary|utf7|unicode11utf7|constructor)/.test(key)) return undefined;
  if (!library?.encodingExists(key)) return undefined;
  const decode = (bytes: Buffer): string => library.decode(bytes, key, { stripBOM: false });
  const sample = Buffer.from(Array.from({ length: 0x80 }, (_, byte) => byte));
  return {
    keepsAscii: decode(sample) === sample.toString(),
    decode,
    isFaithful: (bytes, text) => library.encode(text, key).equals(bytes),
  };
}

/** By label without case or punctuation. ISO-8859-1 is read as its superset, as browsers read it. */
const decoders = new Map<string, Decoder | undefined>([
  ['utf8', utf8],
  ['ascii', ascii],
  ['usascii', ascii],
  ...['iso88591', 'latin1', 'windows1252', 'cp1252'].map((key) => [key, windows1252] as const),
]);

function keyOf(label: string): string {
  return label.toLowerCase().replace(/[^a-z0-9]/g, '');
}

export function decoderFor(label: string): Decoder | undefined {
  if (label === 'utf-8') return utf8;
  const key = keyOf(label);
  const decoder =
    decoders.get(key) ??
    (key.startsWith('utf16') ? platformDecoder(label) : undefined) ??
    iconvDecoder(key) ??
    platformDecoder(label);
  if (decoder !== undefined) decoders.set(key, decoder);
  return decoder;
}

/** Whether the label names UTF-16 or UTF-32. */
export function isWideEncoding(label: string): boolean {
  return label !== 'utf-8' && /^(utf(16|32)|(iso10646)?ucs[24]|unicode$)/.test(keyOf(label));
}

/** Whether the bytes need no transcoding to be valid UTF-8. */
export function isAlreadyUtf8(bytes: Buffer, decoder: Decoder): boolean {
  return decoder === utf8 ? isUtf8(bytes) : decoder.keepsAscii && isAscii(bytes);
}
