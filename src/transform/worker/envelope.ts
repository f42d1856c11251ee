// A route's `unwrap`: one element of an envelope stands for the document.

import { ApplyXsltError } from '../../errors.js';
import { XPathError } from '../../xdm/errors.js';
import { copyNode } from '../../xml/serialize/receiver.js';
import { TreeReceiver } from '../../xml/serialize/tree-receiver.js';
import { kindOf, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import { evaluateOn } from '../operators-xpath.js';

function chosenElement(envelope: TreeDocument, xpath: string): number {
  const fault = (found: string): ApplyXsltError =>
    new ApplyXsltError('document-malformed', `The envelope must hold one element at ${xpath}, but ${found}`, {
      file: envelope.facts.uri,
    });
  try {
    const items = evaluateOn(envelope, xpath);
    const [item] = items;
    if (items.length !== 1) throw fault(`it holds ${items.length || 'none'}.`);
    if (typeof item !== 'number' || kindOf(item) !== NodeKind.Element) throw fault('that is no element.');
    return item;
  } catch (error) {
    throw error instanceof XPathError ? fault(`that fails: ${error.message}`) : error;
  }
}

/** Its nodes keep the lines that they have in the envelope. */
export function unwrapped(envelope: TreeDocument, xpath: string): TreeDocument {
  const { uri, positions, entityRanges } = envelope.facts;
  const element = chosenElement(envelope, xpath);
  const out = new TreeReceiver(uri);
  copyNode(out, element);
  const document = out.finish();
  if (positions === undefined) return document;

  // The copy has the same nodes in the same order, after a root of its own.
  const start = element - envelope.root;
  const end = nodes.end[element] - envelope.root;
  const lines = [1].concat(positions.lines.slice(start, end));
  const columns = [1].concat(positions.columns.slice(start, end));
  document.facts.positions = { lines, columns };
  document.facts.entityRanges = entityRanges?.map((range) => ({
    uri: range.uri,
    start: Math.max(1, range.start - start + 1),
    end: range.end - start + 1,
  }));
  return document;
}
