// The text output method (Serialization 3.1 §8).

import type { Escapes } from '../../xml/serialize/escapes.js';
import type { Literal } from '../../xml/serialize/packed.js';
import { TextOnlyReceiver } from '../../xml/serialize/receiver.js';
import { contexts } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';
import type { MethodWriter } from './markup-writer.js';

export class TextWriter extends TextOnlyReceiver implements MethodWriter {
  private readonly escapes: Escapes;
  /** Text that is to be normalized is needed whole. */
  private gathered = '';

  constructor(private readonly destination: EncodedOutput) {
    super();
    this.escapes = destination.escapes(contexts.plainText);
  }

  amendStartTag(): void {}
  override attributeFrom(): void {}

  text(value: string): void {
    if (this.destination.normalizes) this.gathered += value;
    else this.destination.writer.string(value, this.escapes);
  }

  override literalText(literal: Literal): void {
    if (this.destination.normalizes) super.literalText(literal);
    else this.destination.writer.packed(literal.packedWith(this.escapes));
  }

  override textFrom(node: number): void {
    if (this.destination.normalizes) super.textFrom(node);
    else this.destination.writer.valueOf(node, this.escapes);
  }

  end(): void {
    this.destination.text(this.gathered, contexts.plainText);
  }
}
