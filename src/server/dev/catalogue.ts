// What the workbench offers to choose from.

import { readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UNKNOWN_MEDIUM } from '../../config/media.js';
import { SHIPPED_STYLESHEETS } from '../../resources/settings.js';
import { isXmlType } from '../request/header-value.js';
import { mediaTypeOf } from '../request/media-type.js';
import type { Service } from '../service.js';

/** Entries of a folder and all beneath it. The folder may be someone's whole home. */
const MAX_VISITS = 5000;

export interface Catalogue {
  /** Percent-encoded paths of the site. */
  documents: string[];
  stylesheets: string[];
  media: string[];
  /** If not, the site may have more than is listed. */
  isComplete: boolean;
}

export async function catalogueOf({ settings, site, routes, media }: Service): Promise<Catalogue> {
  const found = new Set<string>();
  let isComplete = settings.upstream === undefined;
  for (const [folder, base, layer] of [
    [settings.root, '/', 'root'],
    [settings.stylesheets, '/stylesheets/', 'stylesheets'],
    [fileURLToPath(SHIPPED_STYLESHEETS), '/stylesheets/', 'stylesheets'],
  ] as const) {
    const paths = folder === undefined ? [] : await walk(folder, base);
    isComplete &&= paths.length < MAX_VISITS;
    for (const path of paths.sort()) if (site.findFile(path, layer)?.stats.isFile()) found.add(path);
  }
  const isStylesheet = (path: string): boolean => /\.xslt?$/i.test(path);
  const isDocument = (path: string): boolean =>
    !isStylesheet(path) && (/\.json$/i.test(path) || isXmlType(mediaTypeOf(path) ?? ''));
  const routed = routes.flatMap(({ path, source }) => (path && source && !/[{*]/.test(path) ? [path] : []));
  return {
    documents: [...new Set([...[...found].filter(isDocument), ...routed])],
    stylesheets: [...found].filter(isStylesheet),
    media: [...new Set([...media.map(({ medium }) => medium), 'print', UNKNOWN_MEDIUM])].sort(),
    isComplete,
  };
}

/** Breadth first, so that it is the deepest files that a limit leaves out. */
async function walk(root: string, base: string): Promise<string[]> {
  const paths: string[] = [];
  const queue = [{ folder: root, base }];
  for (const { folder, base } of queue) {
    for (const entry of await readdir(folder, { withFileTypes: true }).catch(() => [])) {
      if (entry.name.startsWith('.') || entry.name === 'node_modules') continue;
      const path = base + encodeURIComponent(entry.name);
      if (paths.push(path) === MAX_VISITS) return paths;
      if (entry.isDirectory()) queue.push({ folder: join(folder, entry.name), base: `${path}/` });
    }
  }
  return paths;
}
