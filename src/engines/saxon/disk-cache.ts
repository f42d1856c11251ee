import { createHash, randomUUID } from 'node:crypto';
import { lstat, mkdir, readdir, readFile, rename, rm, stat, utimes, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const MAX_BYTES = 256 * 1024 * 1024;

/** Only files named like this are ever removed: the folder may be one that the operator also uses. */
const OWN_FILE = /^[0-9a-f]{64}\.sef(\.[0-9a-f-]{36})?$/;

function sha256(text: string): string {
  return createHash('sha256').update(text).digest('hex');
}

function defaultDirectory(): string {
  return join(tmpdir(), `applyxslt-cache-${process.getuid?.() ?? 'user'}`);
}

/**
 * Text by key, kept across restarts. An entry is code that we will run, so the folder is used only if nobody else
 * can write to it. The cache is an optimization: whatever goes wrong is a miss.
 */
export class DiskCache {
  constructor(
    private readonly directory = defaultDirectory(),
    private readonly maxBytes = MAX_BYTES,
  ) {}

  async get(key: string): Promise<string | undefined> {
    try {
      if (!(await this.isPrivate())) return undefined;
      const path = this.pathOf(key);
      const content = await readFile(path, 'utf8');
      const value = content.slice(content.indexOf('\n') + 1);
      if (!content.startsWith(`${sha256(value)}\n`)) return undefined;
      // Eviction goes by this time. A cache that is mounted read-only still serves.
      await utimes(path, new Date(), new Date()).catch(() => {});
      return value;
    } catch {
      return undefined;
    }
  }

  /** Tells whether the entry was stored. */
  async set(key: string, value: string): Promise<boolean> {
    const path = this.pathOf(key);
    const draft = `${path}.${randomUUID()}`;
    try {
      await mkdir(this.directory, { recursive: true, mode: 0o700 });
      if (!(await this.isPrivate())) return false;
      await writeFile(draft, `${sha256(value)}\n${value}`, { mode: 0o600, flag: 'wx' });
      await rename(draft, path);
    } catch {
      await rm(draft, { force: true }).catch(() => {});
      return false;
    }
    // Another process may be evicting the same files.
    await this.evict().catch(() => {});
    return true;
  }

  private pathOf(key: string): string {
    return join(this.directory, `${sha256(key)}.sef`);
  }

  private async isPrivate(): Promise<boolean> {
    const user = process.getuid?.();
    if (user === undefined) return true; // Windows has no such modes, and a temporary folder for each user.
    const [link, folder] = await Promise.all([lstat(this.directory), stat(this.directory)]);
    return link.uid === user && folder.uid === user && (folder.mode & 0o022) === 0;
  }

  private async evict(): Promise<void> {
    const names = (await readdir(this.directory)).filter((name) => OWN_FILE.test(name));
    const paths = names.map((name) => join(this.directory, name));
    const files = await Promise.all(paths.map(async (path) => ({ path, stats: await stat(path) })));
    let total = 0;
    for (const { path, stats } of files.sort((a, b) => b.stats.mtimeMs - a.stats.mtimeMs)) {
      total += stats.size;
      if (total > this.maxBytes) await rm(path, { force: true });
    }
  }
}
