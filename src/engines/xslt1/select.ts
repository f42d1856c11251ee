// Picks part of a document with a client's XPath. Only the core functions exist here, so it can read nothing else.

import { js } from '../../codegen/code.js';
import { Emitter, link } from '../../codegen/emitter.js';
import { ApplyXsltError } from '../../errors.js';
import { names, XML_NAMESPACE } from '../../xml/names.js';
import { copyNode, type Receiver } from '../../xml/serialize/receiver.js';
import { TreeReceiver } from '../../xml/serialize/tree-receiver.js';
import { kindOf, nameOf, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import type { Environment } from '../../xpath1/analyze/environment.js';
import { generateAs } from '../../xpath1/generate/expression.js';
import { callFault, coreFunctions } from '../../xpath1/generate/functions.js';
import { describeSyntaxError, parseXPath } from '../../xpath1/parse/parser.js';
import { XPathSyntaxError } from '../../xpath1/parse/tokens.js';
import { xpathRuntime } from '../../xpath1/runtime/index.js';
import { isNodeSet, type NodeSet, toString, type Value } from '../../xpath1/runtime/values.js';
import { madeDocumentUri } from './runtime/documents.js';

/** XPath 1.0 has no default namespace, so the document's gets this prefix. */
const DEFAULT_PREFIX = '_';

function refuse(w3cCode: string | undefined, message: string): never {
  throw new ApplyXsltError('bad-selection', message, { w3cCode });
}

const environment: Environment = {
  variable: ({ lexical }) => refuse('XPST0008', `A selection has no variables, so no $${lexical}.`),
  function(call) {
    if (call.name === 'document') refuse('XPST0017', 'A selection cannot read other documents.');
    const definition = coreFunctions.get(call.name);
    const fault = callFault(call, definition);
    return fault === undefined ? definition! : refuse('XPST0017', fault);
  },
};

export function select(
  document: TreeDocument,
  expression: string,
): { document: TreeDocument } | { text: string } {
  const value = evaluate(document, expression);
  return isNodeSet(value) ? { document: asDocument(value, document) } : { text: toString(value) };
}

export function evaluate(
  { root }: TreeDocument,
  text: string,
  uriOf = (prefix: string): string | undefined => firstBinding(prefix, root),
): Value {
  try {
    const expression = parseXPath(text, uriOf);
    const emit = new Emitter();
    const context = { emit, environment, node: js`root`, position: js`1`, size: js`1` };
    emit.block(js`return (root) =>`, () => emit.line(js`return ${generateAs('any', expression, context)};`));
    return link<(root: number) => Value>(emit.finish().source, xpathRuntime, 'compiled-selection')(root);
  } catch (error) {
    if (error instanceof XPathSyntaxError) refuse(error.w3cCode, describeSyntaxError(error, text));
    if (error instanceof RangeError) refuse(undefined, 'The selection is too large or too deeply nested.');
    if (error instanceof ApplyXsltError && error.code === 'transform-failed')
      refuse(error.details.w3cCode, error.message);
    throw error;
  }
}

/** The first URI that the document binds a prefix to. */
export function firstBinding(prefix: string, root: number): string | undefined {
  if (prefix === 'xml') return XML_NAMESPACE;
  const seen = new Set<number>();
  for (let node = root; node < nodes.end[root]; node++) {
    if (kindOf(node) !== NodeKind.Element || seen.has(nodes.scope[node])) continue;
    seen.add(nodes.scope[node]);
    const scope = names.scopes[nodes.scope[node]];
    const uri = scope.lookUp(prefix) ?? (prefix === DEFAULT_PREFIX ? scope.lookUp('') : undefined);
    if (uri !== undefined) return uri;
  }
  return undefined;
}

/** One element, or the root, is a document as it is. Anything else is wrapped in `selection`. */
function asDocument(selected: NodeSet, source: TreeDocument): TreeDocument {
  const out = new TreeReceiver(madeDocumentUri(source.facts.uri));
  if (selected.length === 1 && kindOf(selected[0]) <= NodeKind.Element) copyNode(out, selected[0]);
  else {
    out.startElement(names.intern('', 'selection', ''), names.emptyScope);
    for (const node of selected) copyMember(out, node);
    out.endElement();
  }
  return out.finish();
}

/** Several attributes of one name cannot share an element, so each gets one of its own. */
function copyMember(out: Receiver, node: number): void {
  const kind = kindOf(node);
  if (kind !== NodeKind.Attribute && kind !== NodeKind.Namespace) return copyNode(out, node);
  out.startElement(
    names.intern('', kind === NodeKind.Attribute ? 'attribute' : 'namespace', ''),
    names.emptyScope,
  );
  out.attribute(names.intern('', 'name', ''), nameOf(node).lexical);
  out.textFrom(node);
  out.endElement();
}
