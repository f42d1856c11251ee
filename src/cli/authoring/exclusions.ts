import { ConfigError } from '../../config/problems.js';
import { sitePathOf } from '../../resources/disk/walk.js';
import { decodePath, PathPattern } from '../../transform/path-pattern.js';

/** As in .gitignore, a pattern with no slash but a final one matches a name in any folder. */
function patternOf(text: string): PathPattern {
  const bare = text.replace(/\/+$/, '');
  try {
    return new PathPattern(bare.includes('/') ? bare.replace(/^(\.?\/)?/, '/') : `/**/${bare}`);
  } catch (error) {
    throw new ConfigError([{ file: '--exclude', message: `"${text}": ${(error as Error).message}` }]);
  }
}

/** Gives the test of whether `--exclude` names a file or folder of the site. */
export function exclusionsOf(texts: string[]): (name: string) => boolean {
  const patterns = texts.map(patternOf);
  return (name) => patterns.some((pattern) => pattern.match(decodePath(sitePathOf(name))) !== undefined);
}
