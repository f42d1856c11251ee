import { parseXml } from '#dist/xml/parse.js';
import { withTrees } from '#dist/xml/tree.js';
import { canonical } from '../conformance/xml/canonical.js';

export const SITE = 'http://site.test/';

export function resourceOf(content, charset = undefined) {
  return { uri: `${SITE}doc.xml`, bytes: Buffer.from(content), charset };
}

/** A `readEntity` over files by their path in the site. */
export function filesOf(files) {
  return (uri) => {
    const content = files[uri.replace(SITE, '')];
    return content === undefined ? undefined : { uri, bytes: Buffer.from(content) };
  };
}

/** Parses, and hands the document to `inspect` while it is alive. */
export function inspecting(content, options, inspect) {
  return withTrees(() => inspect(parseXml(resourceOf(content, options?.charset), options)));
}

/** The document in canonical form. */
export function read(content, options = undefined) {
  return inspecting(content, options, ({ root }) => canonical(root));
}

/** What `work` throws, flattened. */
export function errorOf(work) {
  try {
    work();
  } catch (error) {
    return { code: error.code, message: error.message, ...error.details };
  }
  return { code: 'nothing was thrown' };
}

export function repeat(count, piece) {
  return Array.from({ length: count }, (_, index) => piece(index)).join('');
}
