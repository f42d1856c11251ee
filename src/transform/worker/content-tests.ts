// A route's `when.test`: XPath 1.0 with the document's prefixes, and with `Q{uri}name`, which needs none.

import { evaluate, firstBinding } from '../../engines/xslt1/select.js';
import { ApplyXsltError } from '../../errors.js';
import type { TreeDocument } from '../../xml/tree.js';
import { toBoolean } from '../../xpath/runtime/values.js';
import { withoutBracedUris } from '../route-test.js';

/** No document has a name in it, so a test that uses a prefix which the document lacks finds nothing there. */
const UNBOUND = 'urn:applyxslt:unbound';

export function passes(document: TreeDocument, test: string): boolean {
  const { text, uris } = withoutBracedUris(test);
  try {
    return toBoolean(
      evaluate(
        document,
        text,
        (prefix) => uris.get(prefix) ?? firstBinding(prefix, document.root) ?? UNBOUND,
      ),
    );
  } catch (error) {
    if (!(error instanceof ApplyXsltError) || error.code !== 'bad-selection') throw error;
    throw new ApplyXsltError('transform-failed', `A route's test fails. ${error.message}`, error.details);
  }
}
