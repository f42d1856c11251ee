import type { QName } from '../../names.js';
import type { TreeDocument } from '../../tree.js';
import { type OutputProperties, type ResultSink, TextSink } from '../output.js';
import { copyNode, type Serializer } from '../receiver.js';
import { MarkupSerializer } from './markup-serializer.js';
import { TextSerializer } from './text-serializer.js';

/** `onStrayAttribute` hears of each attribute that is dropped for want of an open start tag. */
export function createSerializer(
  properties: OutputProperties,
  sink: ResultSink,
  onStrayAttribute?: (name: QName) => void,
): Serializer {
  const { method } = properties;
  const isText = method === 'text' || method === 'json' || method === 'adaptive';
  return isText
    ? new TextSerializer(properties, sink)
    : new MarkupSerializer(properties, sink, onStrayAttribute);
}

export function serializeDocument(
  document: TreeDocument,
  properties: OutputProperties,
  sink: ResultSink,
): void {
  const serializer = createSerializer(properties, sink);
  copyNode(serializer, document.root);
  serializer.end();
}

/** Plain XML with no declaration, DTD or added white space. */
export function documentToString(document: TreeDocument): string {
  const sink = new TextSink();
  serializeDocument(document, { method: 'xml', omitXmlDeclaration: true, indent: false }, sink);
  return sink.text;
}
