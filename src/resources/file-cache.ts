import { open } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../errors.js';
import { contentOf, ENTRY_OVERHEAD } from './content.js';
import type { FoundFile } from './folder.js';
import type { Awaitable, Content } from './gate.js';

/** For this long a file is taken to be as it was last seen, with no system call. */
const TRUST_MS = 400;

/** Some file systems keep times this coarsely, so a second edit within it may leave no trace in them. */
const TIMESTAMP_GRAIN_MS = 2000;

/** From this size on, sharing memory with a worker costs less than copying. */
const SHARE_FROM_BYTES = 16 * 1024;

interface Entry {
  /** Absent for a missing file. */
  content?: Content;
  /** Absent if the file could change and keep it. */
  identity?: string;
  trustedUntil: number;
}

function identityOf({ path, stats }: FoundFile): string {
  return `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${path}`;
}

async function readInto(bytes: Uint8Array, path: string): Promise<Uint8Array> {
  const file = await open(path);
  try {
    let length = 0;
    while (length < bytes.length) {
      const { bytesRead } = await file.read(bytes, length, bytes.length - length, length);
      if (bytesRead === 0) break;
      length += bytesRead;
    }
    return bytes.subarray(0, length);
  } finally {
    await file.close();
  }
}

/** The bytes and versions of files, by URI. An edit shows within TRUST_MS. */
export class FileCache {
  private readonly entries: LRUCache<string, Entry>;
  private readonly loading = new Map<string, { startedAt: number; content: Promise<Content | undefined> }>();

  constructor(
    private readonly find: (uri: string) => FoundFile | undefined,
    private readonly limits: { maxDocumentBytes: number; fileCacheBytes: number },
  ) {
    this.entries = new LRUCache({
      maxSize: Math.max(1, limits.fileCacheBytes),
      sizeCalculation: ({ content }, uri) => ENTRY_OVERHEAD + 2 * uri.length + (content?.bytes.length ?? 0),
    });
  }

  read(uri: string): Awaitable<Content | undefined> {
    const now = performance.now();
    const known = this.entries.get(uri);
    if (known !== undefined && now < known.trustedUntil) return known.content;

    const found = this.find(uri);
    if (!found?.stats.isFile()) {
      this.entries.set(uri, { trustedUntil: now + TRUST_MS });
      return undefined;
    }
    const identity = identityOf(found);
    if (known?.identity === identity) {
      known.trustedUntil = now + TRUST_MS;
      return known.content;
    }

    const key = `${uri} ${identity}`;
    const underWay = this.loading.get(key);
    if (underWay !== undefined && (isSettled(found) || now < underWay.startedAt + TRUST_MS)) {
      return underWay.content;
    }
    const content = this.load(uri, found, now, known?.content).finally(() => this.loading.delete(key));
    this.loading.set(key, { startedAt: now, content });
    return content;
  }

  private async load(
    uri: string,
    found: FoundFile,
    seenAt: number,
    previous?: Content,
  ): Promise<Content | undefined> {
    const identity = isSettled(found) ? identityOf(found) : undefined;
    const bytes = await this.readBytes(uri, found);
    if (bytes === undefined) return undefined;
    const mediaType = /\.json$/i.test(uri) ? 'application/json' : undefined;
    const loaded = { ...(await contentOf(uri, { bytes, mediaType })), onDisk: true };
    const content = previous?.version === loaded.version ? previous : loaded;
    this.entries.set(uri, { content, identity, trustedUntil: seenAt + TRUST_MS });
    return content;
  }

  private async readBytes(
    uri: string,
    { path, stats: { size } }: FoundFile,
  ): Promise<Uint8Array | undefined> {
    const { maxDocumentBytes, fileCacheBytes } = this.limits;
    if (size > maxDocumentBytes) {
      const message = `${uri} has ${size} bytes; the limit for a document is ${maxDocumentBytes}.`;
      throw new ApplyXsltError('document-too-large', message, { file: uri });
    }
    // The collector does not feel the weight of shared memory, so it is only for bytes that will be kept.
    const isShared = size >= SHARE_FROM_BYTES && size < fileCacheBytes;
    try {
      return await readInto(
        new Uint8Array(isShared ? new SharedArrayBuffer(size) : new ArrayBuffer(size)),
        path,
      );
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === 'ENOENT') return undefined;
      const message = `${uri} cannot be read (${code}).`;
      throw new ApplyXsltError(code === 'EACCES' ? 'refused' : 'internal', message, { file: uri }, { cause });
    }
  }
}

function isSettled({ stats }: FoundFile): boolean {
  return Math.abs(Date.now() - stats.ctimeMs) > TIMESTAMP_GRAIN_MS;
}
