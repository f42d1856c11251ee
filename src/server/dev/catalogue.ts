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

const isStylesheet = (path: string): boolean => /\.xslt?$/i.test(path);
const isSchema = (path: string): boolean => /\.(xsd|rng|sch)$/i.test(path);

function isDocument(path: string): boolean {
  if (isStylesheet(path) || isSchema(path)) return false;
  return /\.json$/i.test(path) || isXmlType(mediaTypeOf(path) ?? '');
}

function filesOf({ settings, site }: Service): { paths: string[]; isComplete: boolean } {
  const folders = [
    { folder: settings.root, base: '', layer: 'root' },
    { folder: settings.stylesheets, base: '/stylesheets', layer: 'stylesheets' },
    { folder: fileURLToPath(SHIPPED_STYLESHEETS), base: '/stylesheets', layer: 'stylesheets' },
  ] as const;

  const paths = new Set<string>();
  let isComplete = settings.upstream === undefined;
  for (const { folder, base, layer } of folders) {
    if (folder === undefined) continue;
    const walk = walkFolder(folder, {
      find: (path) => site.findFile(base + path, layer),
      skips: ({ name }) => posix.basename(name) === 'node_modules',
      ignoresUnreadable: true,
      maxEntries: MAX_VISITS,
    });
    if (!walk.isComplete) isComplete = false;
    for (const { name } of walk.files) paths.add(base + sitePathOf(name));
  }
  return { paths: [...paths], isComplete };
}

/** The paths at which a route makes a document. A pattern names no single one. */
function routedPaths({ routes }: Service): string[] {
  return routes.flatMap(({ path, source }) => (path && source && !/[{*]/.test(path) ? [path] : []));
}

export function catalogueOf(service: Service): Catalogue {
  const { paths, isComplete } = filesOf(service);
  const media = service.media.map(({ medium }) => medium);
  return {
    documents: [...new Set([...paths.filter(isDocument), ...routedPaths(service)])],
    stylesheets: paths.filter(isStylesheet),
    schemas: paths.filter(isSchema),
    media: [...new Set([...media, 'print', UNKNOWN_MEDIUM])].sort(),
    isComplete,
  };
}
