// What the workbench offers to choose from.

import { posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { UNKNOWN_MEDIUM } from '../../config/media.js';
import { sitePathOf, walkFolder } from '../../resources/disk/walk.js';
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
  schemas: string[];
  media: string[];
  /** If not, the site may have more than is listed. */
  isComplete: boolean;
}

export async function catalogueOf({ settings, site, routes, media }: Service): Promise<Catalogue> {
  const found = new Set<string>();
  let isComplete = settings.upstream === undefined;
  for (const [folder, base, layer] of [
    [settings.root, '', 'root'],
    [settings.stylesheets, '/stylesheets', 'stylesheets'],
    [fileURLToPath(SHIPPED_STYLESHEETS), '/stylesheets', 'stylesheets'],
  ] as const) {
    if (folder === undefined) continue;
    const walk = walkFolder(folder, {
      find: (path) => site.findFile(base + path, layer),
      skips: ({ name }) => posix.basename(name) === 'node_modules',
      ignoresUnreadable: true,
      maxEntries: MAX_VISITS,
    });
    isComplete &&= walk.isComplete;
    for (const { name } of walk.files) found.add(base + sitePathOf(name));
  }
  const isStylesheet = (path: string): boolean => /\.xslt?$/i.test(path);
  const isSchema = (path: string): boolean => /\.(xsd|rng|sch)$/i.test(path);
  const isDocument = (path: string): boolean =>
    !isStylesheet(path) && !isSchema(path) && (/\.json$/i.test(path) || isXmlType(mediaTypeOf(path) ?? ''));
  const routed = routes.flatMap(({ path, source }) => (path && source && !/[{*]/.test(path) ? [path] : []));
  return {
    documents: [...new Set([...[...found].filter(isDocument), ...routed])],
    stylesheets: [...found].filter(isStylesheet),
    schemas: [...found].filter(isSchema),
    media: [...new Set([...media.map(({ medium }) => medium), 'print', UNKNOWN_MEDIUM])].sort(),
    isComplete,
  };
}
