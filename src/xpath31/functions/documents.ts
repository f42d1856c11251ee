// Reading and parsing XML (Functions and Operators 3.1, §14.6 and §14.7).

import { ApplyXsltError } from '../../errors.js';
import { fail, quoted } from '../../xdm/errors.js';
import { DocumentOutput } from '../../xdm/output/output.js';
import { parseXml } from '../../xml/parse.js';
import { nodes } from '../../xml/tree.js';
import { urlOf } from '../dynamic-context.js';
import { memoized } from '../memoized.js';
import { isUriReference } from '../uris.js';
import { type CallSite, defineAt, MAKES_NODES, PURE } from './definition.js';
import { isAvailable } from './texts.js';

const TEXT_DECLARATION =
  /^<\?xml(?:\s+version\s*=\s*(["'])1\.\d+\1)?\s+encoding\s*=\s*(["'])[a-z][\w.-]*\2\s*\?>/i;
/** The XML reader needs some base URI. Nothing can be read from this one. */
const NO_BASE = 'about:blank';

export function absoluteUri(reference: string, baseUri: string | undefined, w3cCode: string): string {
  if (!isUriReference(reference)) fail(w3cCode, `${quoted(reference)} is not a URI.`);
  const url = urlOf(reference, baseUri) ?? fail('FODC0002', `${quoted(reference)} names no document.`);
  return url.href;
}

export const withoutFragment = (uri: string): string => uri.split('#', 1)[0];

function documentReader(site: CallSite): (reference: string) => number | undefined {
  const uriOf = memoized((reference) => withoutFragment(absoluteUri(reference, site.baseUri, 'FODC0005')));
  return (reference) => site.run.document(uriOf(reference, undefined))?.root;
}

export function failMissing(reference: string): never {
  fail('FODC0002', `The document ${quoted(reference)} does not exist.`);
}

function parsed(site: CallSite, text: string): number {
  const { resolver, limits } = site.run.dynamicOptions;
  const resource = { uri: site.baseUri || NO_BASE, bytes: Buffer.from(text), charset: 'utf-8' };
  try {
    const { root, facts } = parseXml(resource, { limits, readEntity: (uri) => resolver.read(uri, 'entity') });
    Object.assign(facts, { uri: site.baseUri ?? '', isMade: true });
    return root;
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error.code !== 'document-malformed') throw error;
    return fail(
      'FODC0006',
      `The string is not well-formed XML at line ${error.details.line}. ${error.message}`,
    );
  }
}

function parsedFragment(site: CallSite, text: string): number {
  const out = new DocumentOutput(site.baseUri);
  const mark = nodes.count;
  const wrapper = parsed(site, `<fragment>${text.replace(TEXT_DECLARATION, '')}</fragment>`) + 1;
  for (let node = wrapper + 1; node < nodes.end[wrapper]; node = nodes.end[node]) out.copy(node, true);
  nodes.release(mark);
  return out.finish();
}

export const documentFunctions = [
  defineAt(
    'fn:doc(xs:string?) as document-node()?',
    (site) => {
      const read = documentReader(site);
      return (reference?: string) =>
        reference === undefined ? undefined : (read(reference) ?? failMissing(reference));
    },
    PURE,
  ),
  defineAt('fn:doc-available(xs:string?) as xs:boolean', (site) => {
    const read = documentReader(site);
    return (reference?: string) =>
      reference !== undefined && isAvailable(site, reference, () => read(reference));
  }),
  defineAt(
    'fn:parse-xml(xs:string?) as document-node(element(*))?',
    (site) => (text?: string) => (text === undefined ? undefined : parsed(site, text)),
    MAKES_NODES,
  ),
  defineAt(
    'fn:parse-xml-fragment(xs:string?) as document-node()?',
    (site) => (text?: string) => (text === undefined ? undefined : parsedFragment(site, text)),
    MAKES_NODES,
  ),
];
