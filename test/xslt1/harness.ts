// Runs the xslt1 engine in this thread, on files that are given as text.

import { resolverOver, transformWith } from '../support/file-transform.js';

export const BASE = 'http://site.invalid/';

/** `files` holds texts or bytes by path; an Error is thrown at whoever reads it. */
export function resolverOf(files) {
  return resolverOver((uri) => {
    const content = files[decodeURIComponent(uri.slice(BASE.length))];
    if (content instanceof Error) throw content;
    return content === undefined ? undefined : Buffer.from(content);
  });
}

/** Applies main.xsl to source.xml. */
export function transform(files, options = {}) {
  return transformWith(resolverOf(files), `${BASE}main.xsl`, `${BASE}source.xml`, options);
}
