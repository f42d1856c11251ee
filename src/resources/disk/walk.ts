// The one walk of a site's folder, for `check`, `build` and the workbench.

import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import type { FoundFile } from './folder.js';

export interface WalkedFile {
  /** Below the folder, with `/` between its segments. */
  name: string;
  /** On disk, with every link resolved. */
  path: string;
}

export interface WalkRules {
  /** Looks up a percent-encoded path below the folder. Nothing is listed that it does not find. */
  find(encodedPath: string): FoundFile | undefined;
  /** Whether to leave out a file, or a folder with all that it holds. */
  skips(entry: WalkedFile): boolean;
  /** Whether a folder that cannot be read counts as empty, instead of being an error. */
  ignoresUnreadable?: boolean;
  maxEntries?: number;
}

/** The percent-encoded path of a file's name, with a slash before it. */
export function sitePathOf(name: string): string {
  return `/${name.split('/').map(encodeURIComponent).join('/')}`;
}

/** The files in order of their names. It goes breadth first, so it is the deepest that a limit leaves out. */
export function walkFolder(root: string, rules: WalkRules): { files: WalkedFile[]; isComplete: boolean } {
  const files: WalkedFile[] = [];
  const queue = [{ prefix: '', ancestors: [rules.find('/')?.path] }];
  let entriesLeft = rules.maxEntries ?? Infinity;
  for (const { prefix, ancestors } of queue) {
    for (const entry of entriesOf(join(root, prefix), rules)) {
      if (entriesLeft-- === 0) return { files: files.sort(byName), isComplete: false };
      const name = prefix + entry;
      const found = rules.find(sitePathOf(name));
      // A link may lead back to a folder that we are in.
      if (found === undefined || ancestors.includes(found.path)) continue;
      const { path, stats } = found;
      if (rules.skips({ name, path })) continue;
      if (stats.isFile()) files.push({ name, path });
      else queue.push({ prefix: `${name}/`, ancestors: [...ancestors, path] });
    }
  }
  return { files: files.sort(byName), isComplete: true };
}

function entriesOf(folder: string, { ignoresUnreadable }: WalkRules): string[] {
  try {
    return readdirSync(folder);
  } catch (error) {
    if (ignoresUnreadable) return [];
    throw error;
  }
}

/** Segment by segment, so that a folder's files stay together. */
function byName(first: WalkedFile, second: WalkedFile): number {
  return first.name.replaceAll('/', '\0') < second.name.replaceAll('/', '\0') ? -1 : 1;
}
