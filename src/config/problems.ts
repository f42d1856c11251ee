import { fileURLToPath } from 'node:url';
import { ApplyXsltError } from '../errors.js';

export interface ConfigProblem {
  /** A file, or else the flag or variable that held the value. */
  file?: string;
  line?: number;
  /** What is wrong, then how to mend it. */
  message: string;
}

/** Everything that is wrong with the settings, so that one round of edits can mend it all. */
export class ConfigError extends Error {
  override readonly name = 'ConfigError';

  constructor(readonly problems: ConfigProblem[]) {
    super(problems.map(describe).join('\n'));
  }
}

function describe({ file, line, message }: ConfigProblem): string {
  if (file === undefined) return message;
  return line === undefined ? `${file}: ${message}` : `${file}:${line}: ${message}`;
}

/** The known name that `name` is probably a slip for. */
export function closestName(name: string, known: Iterable<string>): string | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[-_]/g, '');
  let best: string | undefined;
  let bestDistance = Math.ceil(name.length / 4) + 1;
  for (const candidate of known) {
    const distance = editDistance(plain(name), plain(candidate));
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** Swapping two neighbours counts as one edit. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, index) => index)];
  for (let i = 1; i <= a.length; i++) {
    const row = (rows[i] = [i]);
    for (let j = 1; j <= b.length; j++) {
      const replaced = rows[i - 1][j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        rows[i - 1][j] + 1,
        row[j - 1] + 1,
        replaced,
        isSwap ? rows[i - 2][j - 2] + 1 : Infinity,
      );
    }
  }
  return rows[a.length][b.length];
}

/** Makes a fault in a file that a setting names a fault of the configuration. */
export function loading<T>(load: () => T): T {
  try {
    return load();
  } catch (error) {
    if (!(error instanceof ApplyXsltError)) throw error;
    const { file, line } = error.details;
    throw new ConfigError([{ message: error.message, file: file && fileURLToPath(file), line }]);
  }
}
