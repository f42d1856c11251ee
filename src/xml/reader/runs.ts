// Most of a document is runs of bytes that stand for themselves. They are copied to the store four at a time:
// a table says, for any two bytes, how many of them belong to the run.

import { nodes } from '../tree.js';
import { Byte, isCharacter } from './characters.js';
import { viewOf } from './source.js';

/** A copy may write this far past the end of its run. */
export const RUN_OVERSHOOT = 4;

/** For each pair of bytes, read as a little-endian number: how many are plain, counting from the first. */
function pairTable(isPlain: (byte: number, character: string) => boolean): Uint8Array {
  const beforeOther = Uint8Array.from({ length: 256 }, (_, byte) =>
    Number(isPlain(byte, String.fromCharCode(byte))),
  );
  const beforePlain = beforeOther.map((count) => 2 * count);
  const table = new Uint8Array(256 * 256);
  beforeOther.forEach((isSecondPlain, second) =>
    table.set(isSecondPlain ? beforePlain : beforeOther, 256 * second),
  );
  return table;
}

export const TEXT_RUN = pairTable((byte, character) => isCharacter(byte) && !'<&]'.includes(character));
export const VALUE_RUN = pairTable((byte, character) => byte >= Byte.Space && !`<&"'`.includes(character));

/** Weak, so as not to keep the store's text alive once the store has let go of it. */
const textViews = new WeakMap<Buffer, DataView>();

function textView(): DataView {
  let view = textViews.get(nodes.text);
  if (view === undefined) {
    view = viewOf(nodes.text);
    textViews.set(nodes.text, view);
  }
  return view;
}

export class RunCopier {
  private text = nodes.text;
  private target = textView();

  constructor(private readonly scanner: { readonly view: DataView; pos: number }) {}

  /** Copies the run at the scanner's position, and returns the byte that ends it. */
  copy(run: Uint8Array): number {
    if (this.text !== nodes.text) [this.text, this.target] = [nodes.text, textView()];
    const { scanner, target } = this;
    const { view } = scanner;
    let { pos } = scanner;
    let length = nodes.textLength;
    let word, first, second;
    // The step is a constant, so that the processor can read ahead without waiting for the table.
    for (; ; pos += 4, length += 4) {
      word = view.getInt32(pos, true);
      target.setInt32(length, word, true);
      first = run[word & 0xffff];
      second = run[word >>> 16];
      if (first + second !== 4) break;
    }
    const count = first === 2 ? 2 + second : first;
    scanner.pos = pos + count;
    nodes.textLength = length + count;
    return (word >>> (8 * count)) & 0xff;
  }
}
