import { ByteWriter } from '../byte-writer.js';
import { encodingOrUtf8 } from '../encoding.js';
import { NO_ESCAPES } from '../escapes.js';
import { type OutputProperties, type ResultSink, resultType } from '../output.js';
import type { Literal } from '../packed.js';
import { type Serializer, TextOnlyReceiver } from '../receiver.js';

/** The text output method (XSLT 1.0 §16.3). */
export class TextSerializer extends TextOnlyReceiver implements Serializer {
  private readonly writer: ByteWriter;

  constructor(properties: OutputProperties, sink: ResultSink) {
    super();
    const encoding = encodingOrUtf8(properties.encoding);
    this.writer = new ByteWriter(sink, encoding.transcoder());
    sink.start(resultType(properties.method ?? 'text', properties.mediaType, encoding.name));
  }

  text(value: string): void {
    this.writer.string(value, NO_ESCAPES);
  }

  override literalText(literal: Literal): void {
    this.writer.packed(literal.packedWith(NO_ESCAPES));
  }

  override textFrom(node: number): void {
    this.writer.valueOf(node, NO_ESCAPES);
  }

  end(): void {
    this.writer.end();
  }
}
