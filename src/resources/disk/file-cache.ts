import { type FileHandle, open } from 'node:fs/promises';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../../errors.js';
import { PADDING } from '../../xml/input.js';
import { contentOf, ENTRY_OVERHEAD, MAX_SMALL_FILE_BYTES } from '../content.js';
import { FILE_TRUST_MS, Sighting } from '../freshness.js';
import type { Awaitable, Content } from '../gate.js';
import type { Grounds } from '../grounds.js';
import { MIB } from '../settings.js';
import { findOnDisk, type FoundFile } from './folder.js';

/** Some file systems keep times this coarsely, so a second edit within it may leave no trace in them. */
const TIMESTAMP_GRAIN_MS = 2000;

interface Entry {
  /** Absent for a missing file. */
  content?: Content;
  sighting: Sighting<string | undefined>;
}

/** Nothing for a missing file. */
function identityOf(found: FoundFile | undefined): string | undefined {
  if (!found?.stats.isFile()) return undefined;
  const { path, stats } = found;
  return `${stats.dev} ${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${path}`;
}

/**
 * The collector does not feel the weight of shared memory, and would let old versions of a file pile up. So each
 * comes with as much ordinary memory, which it does feel, and which costs nothing as long as it is never touched.
 */
const ballast = new WeakMap<SharedArrayBuffer, ArrayBuffer>();

function sharedMemory(size: number): SharedArrayBuffer {
  const memory = new SharedArrayBuffer(size);
  ballast.set(memory, new ArrayBuffer(size));
  return memory;
}

/** Whether any further change is sure to show in its times. */
export function isSettled({ stats }: FoundFile): boolean {
  return Math.abs(Date.now() - stats.ctimeMs) > TIMESTAMP_GRAIN_MS;
}

/** Gives the part of `bytes` that the file could fill. */
async function fill(bytes: Uint8Array, file: FileHandle, position: number): Promise<Uint8Array> {
  let length = 0;
  while (length < bytes.length) {
    const { bytesRead } = await file.read(bytes, length, bytes.length - length, position + length);
    if (bytesRead === 0) break;
    length += bytesRead;
  }
  return bytes.subarray(0, length);
}

/** Compares in slices, so that a large file which was only touched is never in memory twice. */
async function holds(file: FileHandle, bytes: Uint8Array): Promise<boolean> {
  const slice = new Uint8Array(Math.min(bytes.length, MIB));
  for (let start = 0; start < bytes.length; start += MIB) {
    if (Buffer.compare(await fill(slice, file, start), bytes.subarray(start, start + MIB)) !== 0)
      return false;
  }
  return true;
}

/** The bytes and versions of files, by URI. An edit shows within FILE_TRUST_MS. */
export class FileCache {
  readonly entries: LRUCache<string, Entry>;
  /** Files too large to keep. The requests that hold one at the same time still share a single copy. */
  private readonly oversized = new Map<string, WeakRef<Entry>>();
  /** Never read: it keeps such an entry alive for as long as its content is. */
  private readonly entryOfContent = new WeakMap<Content, Entry>();
  private readonly loading = new Map<string, { startedAt: number; content: Promise<Content | undefined> }>();

  constructor(
    private readonly find: (uri: string) => FoundFile | undefined,
    private readonly limits: { maxDocumentBytes: number; fileCacheBytes: number },
    /** A URI can mean only one path. While that leads to the same file, unchanged, it need not be judged again. */
    private readonly hasOneFolder = false,
  ) {
    this.entries = new LRUCache({
      maxSize: Math.max(1, limits.fileCacheBytes),
      sizeCalculation: ({ content }, uri) => ENTRY_OVERHEAD + 2 * uri.length + (content?.bytes.length ?? 0),
    });
  }

  read(uri: string, grounds?: Grounds): Awaitable<Content | undefined> {
    const now = performance.now();
    const known = this.entries.get(uri) ?? this.oversized.get(uri)?.deref();
    if (known?.sighting.holds(now)) {
      grounds?.add(known.sighting);
      return known.content;
    }

    grounds?.forfeit();
    const found = this.find(uri);
    if (!found?.stats.isFile()) {
      this.keep(uri, { sighting: this.sightingOf(uri, undefined, now) });
      return undefined;
    }
    const key = `${uri} ${identityOf(found)}`;
    const underWay = this.loading.get(key);
    if (underWay !== undefined && (isSettled(found) || now < underWay.startedAt + FILE_TRUST_MS)) {
      return underWay.content;
    }
    const content = this.load(uri, found, now, known?.content).finally(() => this.loading.delete(key));
    this.loading.set(key, { startedAt: now, content });
    return content;
  }

  private sightingOf(uri: string, found: FoundFile | undefined, seenAt: number): Entry['sighting'] {
    const namedPath = this.hasOneFolder ? found?.namedPath : undefined;
    const look = (): string | undefined =>
      identityOf(namedPath === undefined ? this.find(uri) : findOnDisk(namedPath));
    return new Sighting(
      found === undefined || isSettled(found) ? look : undefined,
      identityOf(found),
      seenAt,
    );
  }

  private keep(uri: string, entry: Entry): void {
    this.oversized.delete(uri);
    if (this.entries.set(uri, entry).has(uri) || entry.content === undefined) return;
    this.entryOfContent.set(entry.content, entry);
    this.oversized.set(uri, new WeakRef(entry));
  }

  private async load(
    uri: string,
    found: FoundFile,
    seenAt: number,
    previous?: Content,
  ): Promise<Content | undefined> {
    const { size } = found.stats;
    const { maxDocumentBytes } = this.limits;
    if (size > maxDocumentBytes) {
      const message = `${uri} has ${size} bytes; the limit for a document is ${maxDocumentBytes}.`;
      throw new ApplyXsltError('document-too-large', message, { file: uri });
    }
    const sighting = this.sightingOf(uri, found, seenAt);
    let file: FileHandle | undefined;
    try {
      file = await open(found.path);
      const isUnchanged = previous?.bytes.length === size && (await holds(file, previous.bytes));
      const content = isUnchanged ? previous : await this.readAnew(uri, file, size);
      this.keep(uri, { content, sighting });
      return content;
    } catch (cause) {
      const { code } = cause as NodeJS.ErrnoException;
      if (code === 'ENOENT') return undefined;
      const message = `${uri} cannot be read (${code}).`;
      throw new ApplyXsltError(code === 'EACCES' ? 'refused' : 'internal', message, { file: uri }, { cause });
    } finally {
      await file?.close();
    }
  }

  private async readAnew(uri: string, file: FileHandle, size: number): Promise<Content> {
    const isShared = size > MAX_SMALL_FILE_BYTES && size < this.limits.fileCacheBytes;
    const memory = isShared ? sharedMemory(size + PADDING) : new ArrayBuffer(size);
    const bytes = await fill(new Uint8Array(memory, 0, size), file, 0);
    const mediaType = /\.json$/i.test(uri) ? 'application/json' : undefined;
    return { ...(await contentOf(uri, { bytes, mediaType })), onDisk: true };
  }
}
