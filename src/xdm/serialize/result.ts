// Serialization 3.1, from the top: a final result of XSLT, and the string of fn:serialize.

import { type ResultSink, TextSink } from '../../xml/serialize/output.js';
import type { Sequence } from '../items.js';
import { DocumentOutput, type Output } from '../output/output.js';
import { SequenceOutput } from '../output/sequence-output.js';
import { AdaptiveWriter } from './adaptive-writer.js';
import { EncodedOutput } from './encoded-output.js';
import { JsonWriter } from './json-writer.js';
import type { SerializationParameters } from './parameters.js';
import { SerializedDocument, writeSeparated } from './serialized-document.js';

/** A final result: write to it, and then end it. */
export type ResultOutput = Output & { end(): void };

const takesItems = ({ method }: SerializationParameters): boolean =>
  method === 'json' || method === 'adaptive';

/** The value of build-tree, or its default (XSLT 3.0 §26). */
export function buildsTree(parameters: SerializationParameters): boolean {
  return parameters.buildTree ?? !takesItems(parameters);
}

/** A result that can be written only once all its items are known. */
class GatheredResult extends SequenceOutput {
  constructor(private readonly destination: EncodedOutput) {
    super(undefined);
  }

  end(): void {
    const { parameters } = this.destination;
    const items = this.finish();
    const needsTree = takesItems(parameters) && buildsTree(parameters);
    writeSequence(needsTree ? [treeOf(items, parameters, undefined)] : items, this.destination);
  }
}

export function openResult(parameters: SerializationParameters, sink: ResultSink): ResultOutput {
  return resultAt(new EncodedOutput(parameters, sink));
}

/** A final result as characters, which are not encoded. */
export function openText(parameters: SerializationParameters): { out: Output; finish(): string } {
  const sink = new TextSink();
  const out = resultAt(new EncodedOutput(parameters, sink, true));
  const finish = (): string => {
    out.end();
    return sink.text;
  };
  return { out, finish };
}

function resultAt(destination: EncodedOutput): ResultOutput {
  const { parameters } = destination;
  if (takesItems(parameters) || typeof parameters.itemSeparator === 'string')
    return new GatheredResult(destination);
  return new SerializedDocument(destination, buildsTree(parameters) ? 'XTDE0420' : 'SENR0001');
}

/** The document node that a raw result is normalized to (XSLT 3.0 §2.3.6.1). */
export function treeOf(
  items: Sequence,
  { itemSeparator }: SerializationParameters,
  baseUri: string | undefined,
): number {
  const out = new DocumentOutput(baseUri);
  writeSeparated(out, items, itemSeparator);
  return out.finish();
}

/** The characters of a serialization, which are not encoded. */
export function serializeToString(items: Sequence, parameters: SerializationParameters): string {
  const sink = new TextSink();
  writeSequence(items, new EncodedOutput(parameters, sink, true));
  return sink.text;
}

function writeSequence(items: Sequence, destination: EncodedOutput): void {
  const { parameters } = destination;
  if (!takesItems(parameters)) {
    const out = new SerializedDocument(destination, 'SENR0001');
    writeSeparated(out, items, parameters.itemSeparator);
    return out.end();
  }
  destination.start(parameters.method!);
  if (parameters.method === 'adaptive') new AdaptiveWriter(destination).sequence(items);
  else {
    const forNodes = {
      method: parameters.jsonNodeOutputMethod ?? 'xml',
      omitXmlDeclaration: true,
      indent: false,
    };
    new JsonWriter(destination, (node) => serializeToString([node], forNodes)).value(items);
  }
  destination.end();
}
