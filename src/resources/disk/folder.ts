import { realpathSync, type Stats, statSync } from 'node:fs';
import { isAbsolute, join, relative, sep } from 'node:path';

export interface FoundFile {
  /** On disk, with every link resolved. */
  path: string;
  stats: Stats;
  /** The path that it was looked for at. */
  namedPath: string;
}

/** Errors that say something of the path, as opposed to the state of the machine. */
const ABSENT = new Set(['ENOENT', 'ENOTDIR', 'ELOOP', 'ENAMETOOLONG', 'EACCES', 'EINVAL']);

/** A segment that starts with a dot, however the dot and the slash before it are written. */
const DOT_SEGMENT = /(?:^|[/\\]|%2f|%5c)(?:\.|%2e)/i;

export function hasDotSegment(encodedPath: string): boolean {
  return DOT_SEGMENT.test(encodedPath);
}

/** The regular file or directory at a path, if there is one. */
export function findOnDisk(path: string): FoundFile | undefined {
  return unlessAbsent(() => {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats?.isFile() || stats?.isDirectory()
      ? { path: realpathSync.native(path), stats, namedPath: path }
      : undefined;
  });
}

function unlessAbsent<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch (error) {
    if (ABSENT.has((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw error;
  }
}

function decode(encodedPath: string): string | undefined {
  if (/%2f|%5c|%00|[\\\0]/i.test(encodedPath)) return undefined;
  try {
    // A percent sign that starts no escape stands for itself, as in `100%.xml`.
    return decodeURIComponent(encodedPath.replace(/%(?![\da-f]{2})/gi, '%25'));
  } catch {
    return undefined;
  }
}

/** Kubernetes mounts a ConfigMap as links into a folder named `..` and a date, so such a folder is no dotfile. */
function isPublicSegment(segment: string): boolean {
  return !segment.startsWith('.') || /^\.\.\d{4}_/.test(segment);
}

/** The public part of a directory: no dotfile, no hidden file, and nothing that a link out of it leads to. */
export class Folder {
  constructor(
    private readonly directory: string,
    private readonly hiddenFiles: readonly string[],
  ) {}

  find(encodedPath: string): FoundFile | undefined {
    const path = hasDotSegment(encodedPath) ? undefined : decode(encodedPath);
    const found = path === undefined ? undefined : findOnDisk(join(this.directory, path));
    return found !== undefined && this.holds(found.path) && !this.hides(found) ? found : undefined;
  }

  private holds(realPath: string): boolean {
    // The directory may itself be a link that each deployment moves, so it is resolved afresh.
    const directory = unlessAbsent(() => realpathSync.native(this.directory));
    if (directory === undefined) return false;
    const inner = relative(directory, realPath);
    return !isAbsolute(inner) && inner.split(sep).every(isPublicSegment);
  }

  /** By identity, so that no other name for the file reaches it. */
  private hides({ stats }: FoundFile): boolean {
    return this.hiddenFiles.some((path) => {
      const hidden = unlessAbsent(() => statSync(path, { throwIfNoEntry: false }));
      return hidden?.ino === stats.ino && hidden.dev === stats.dev;
    });
  }
}
