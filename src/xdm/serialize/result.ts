import { createSerializer } from '../../xml/serialize/document.js';
import type { ResultSink } from '../../xml/serialize/output.js';
import { DocumentOutput, type Output } from '../output.js';
import { copyNode } from '../../xml/serialize/receiver.js';
import { outputPropertiesOf, type SerializationParameters } from './parameters.js';

/** A final result: write to it, and then end it. */
export type ResultOutput = Output & { end(): void };

export function openResult(parameters: SerializationParameters, sink: ResultSink): ResultOutput {
  const output = new DocumentOutput(undefined);
  const end = (): void => {
    const serializer = createSerializer(outputPropertiesOf(parameters), sink);
    copyNode(serializer, output.finish());
    serializer.end();
  };
  return Object.assign(output, { end });
}
