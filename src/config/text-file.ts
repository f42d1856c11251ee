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

/** Western text seldom has such a run. In another code page, or in damaged UTF-8, nearly every word does. */
const NOT_WESTERN = /[\x80-\xFF]{3}|[\xC2-\xDF][\x80-\xBF]/;

/** With `\n` for each line end. Lines are judged one by one, since each may have come from another editor. */
export function decodeConfigText(bytes: Uint8Array, file: string): string {
  const unreadable = (line?: number): ConfigError =>
    new ConfigError([
      { file, line, message: 'The encoding of this text is not known. Save the file as UTF-8.' },
    ]);
  try {
    return decodeText({ uri: file, bytes }).replace(/\r\n?/g, '\n');
  } catch (error) {
    if (bytes.includes(0)) throw unreadable(asApplyXsltError(error).details.line);
  }
  const lines = Buffer.from(bytes)
    .toString('latin1')
    .replace(/^\xEF\xBB\xBF/, '')
    .split(/\r\n?|\n/);
  const decodeLine = (line: string, index: number): string => {
    const lineBytes = Buffer.from(line, 'latin1');
    if (!isUtf8(lineBytes) && NOT_WESTERN.test(line.replace(/(^|\s)#.*/, ''))) throw unreadable(index + 1);
    return decodeUnlabelled(lineBytes);
  };
  return lines.map(decodeLine).join('\n');
}
