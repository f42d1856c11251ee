import { decodeXmlToUtf8, withKnownEncoding } from './decode.js';
import type { ParseOptions, Resource } from './input.js';
import { DocumentReader } from './reader/document.js';
import { readDocument } from './reader/store.js';
import type { TreeDocument } from './tree.js';

/**
 * Reads an XML 1.0 document with namespaces into the store; call it inside `withTrees`. It throws
 * `document-malformed`, `document-too-large` or `memory-limit`, and then leaves the store as it was.
 * The callbacks in `options` must make no tree.
 */
export function parseXml(resource: Resource, options: ParseOptions = {}): TreeDocument {
  return readDocument(() => {
    const reader = new DocumentReader(
      resource.uri,
      decodeXmlToUtf8(options.browserRules ? withKnownEncoding(resource) : resource),
      options,
    );
    reader.readHead();
    reader.readRest();
    return reader.facts;
  });
}
