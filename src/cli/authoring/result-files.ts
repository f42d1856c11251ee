// The secondary results of `transform`, as files in the folder that --out-dir names.

import { basename, dirname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { MadeDocument } from '../../engines/shared/result-documents.js';
import { ApplyXsltError } from '../../errors.js';
import { findOnDisk } from '../../resources/disk/folder.js';
import { replaceFile } from './output.js';

export function folderUriOf(folder: string): string {
  return pathToFileURL(join(resolve(folder), sep)).href;
}

/** With every link resolved, in as much of the path as exists. */
function realLocation(path: string): string {
  const parent = dirname(path);
  return findOnDisk(path)?.path ?? (parent === path ? path : join(realLocation(parent), basename(path)));
}

/** Stylesheets make names from titles and ids, so `?`, `#` and a lone `%` are part of the name. */
function pathOf(uri: string): string | undefined {
  if (!uri.startsWith('file:///') || uri.endsWith('/')) return undefined;
  const path = percentDecode(uri.slice('file://'.length));
  if (path.includes('\0')) return undefined;
  return resolve(fileURLToPath(`file://${path.split('/').map(encodeURIComponent).join('/')}`));
}

/** Writes nothing if any of them would lie outside the folder. */
export async function writeResultFiles(folder: string, results: readonly MadeDocument[]): Promise<void> {
  const realFolder = realLocation(resolve(folder));
  const paths = results.map(({ href, uri }) => {
    const named = pathOf(uri);
    const inner = named === undefined ? '' : relative(realFolder, realLocation(named));
    if (inner === '' || inner.split(sep)[0] === '..' || isAbsolute(inner))
      throw new ApplyXsltError('refused', `The result document "${href}" is not a file inside ${folder}.`);
    return join(realFolder, inner);
  });
  for (const [index, path] of paths.entries()) await replaceFile(path, results[index].bytes);
}
