// The files of a folder, for fn:collection. A listing is read like a file, so it is a dependency like any other.

import type { Stats } from 'node:fs';
import { LRUCache } from 'lru-cache';
import { ApplyXsltError } from '../../errors.js';
import { digest, ENTRY_OVERHEAD } from '../content.js';
import { Sighting } from '../freshness.js';
import type { Content } from '../gate.js';
import type { Grounds } from '../grounds.js';
import { MIB } from '../settings.js';
import { isSettled } from './file-cache.js';
import type { FoundFile } from './folder.js';
import { sitePathOf, walkFolder } from './walk.js';

/** The walk holds up the thread that makes it. */
const MAX_ENTRIES = 100_000;

type Find = (uri: string) => FoundFile | undefined;

interface Walk {
  content: Content;
  /** Of each folder that was entered, by its URI. Empty if one could change and keep its times. */
  identities: Map<string, string>;
}

function identityOf({ dev, ino, mtimeMs, ctimeMs }: Stats): string {
  return `${dev} ${ino} ${mtimeMs} ${ctimeMs}`;
}

/**
 * Takes a folder's URI, with `?recurse` to include the folders in it. The content has the files' URIs, one on each
 * line, in order of their names. Nothing if there is no such folder.
 */
export function listFolder(uri: string, find: Find): Walk | undefined {
  const [address, query] = uri.split('?');
  const base = address.replace(/\/$/, '');
  const top = find(`${base}/`);
  if (!top?.stats.isDirectory()) return undefined;

  const folders = new Map<string, FoundFile>([[`${base}/`, top]]);
  const { files, isComplete } = walkFolder(top.path, {
    find(path) {
      const found = find(base + path);
      if (!found?.stats.isDirectory() || path === '/') return found;
      if (query !== 'recurse') return undefined;
      folders.set(base + path, found);
      return found;
    },
    skips: () => false,
    maxEntries: MAX_ENTRIES,
  });
  if (!isComplete) {
    throw new ApplyXsltError(
      'transform-failed',
      `${address} holds more than ${MAX_ENTRIES} files and folders.`,
    );
  }

  const text = files.map(({ name }) => base + sitePathOf(name)).join('\n');
  const content = { uri, bytes: Buffer.from(text), version: digest(`${uri}\n${text}`) };
  const identities = new Map<string, string>();
  if ([...folders.values()].every(isSettled)) {
    for (const [folder, { stats }] of folders) identities.set(folder, identityOf(stats));
  }
  return { content, identities };
}

/** A new file shows within FILE_TRUST_MS. A folder is walked again only if it has changed. */
export class Listings {
  private readonly known = new LRUCache<string, Walk & { sighting: Sighting<boolean> }>({
    maxSize: 16 * MIB,
    sizeCalculation: ({ content, identities }, uri) =>
      ENTRY_OVERHEAD * (1 + identities.size) + 2 * uri.length + content.bytes.length,
  });

  constructor(private readonly find: Find) {}

  read(uri: string, grounds?: Grounds): Content | undefined {
    const now = performance.now();
    const known = this.known.get(uri);
    if (known?.sighting.holds(now)) {
      grounds?.add(known.sighting);
      return known.content;
    }

    grounds?.forfeit();
    const walk = listFolder(uri, this.find);
    if (walk === undefined) this.known.delete(uri);
    else
      this.known.set(uri, {
        ...walk,
        sighting: new Sighting(this.areCurrent.bind(this, walk.identities), true, now),
      });
    return walk?.content;
  }

  private areCurrent(identities: Walk['identities']): boolean {
    for (const [folder, identity] of identities) {
      const found = this.find(folder);
      if (found === undefined || identityOf(found.stats) !== identity) return false;
    }
    return identities.size > 0;
  }
}
