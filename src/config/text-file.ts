import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import iconv from 'iconv-lite';
import { asApplyXsltError } from '../errors.js';
import { decodeText } from '../xml/decode.js';
import { ConfigError } from './problems.js';

const REASONS: Record<string, string> = {
  ENOENT: 'There is no such file.',
  EISDIR: 'This is a folder. Name the file itself.',
  EACCES: 'This user may not read the file.',
};

export function readConfigFile(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new ConfigError([{ file, message: REASONS[code] ?? message }]);
  }
}

/** Text that names no encoding and is not UTF-8 is mostly this, as Windows, Java and old pages wrote it. */
const LEGACY_ENCODING = 'windows-1252';

export function decodeUnlabelled(bytes: Buffer): string {
  return isUtf8(bytes) ? bytes.toString() : iconv.decode(bytes, LEGACY_ENCODING);
}

export function decodeConfigText(bytes: Uint8Array, file: string): string {
  try {
    return decodeText({ uri: file, bytes }, LEGACY_ENCODING);
  } catch (error) {
    const { details } = asApplyXsltError(error);
    throw new ConfigError([
      { file, line: details.line, message: 'This is not readable text. Save it as UTF-8.' },
    ]);
  }
}
