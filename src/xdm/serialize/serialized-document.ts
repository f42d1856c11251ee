// A sequence on its way to the xml, xhtml, html or text method, normalized as it comes (Serialization 3.1 §2).

import { type NamespaceScope, type QName, XHTML_NAMESPACE } from '../../xml/names.js';
import type { OutputMethod } from '../../xml/serialize/output.js';
import { PlainReceiver } from '../../xml/serialize/receiver.js';
import { describeItem, fail } from '../errors.js';
import { FunctionItem, type Item, type Sequence } from '../items.js';
import { Output } from '../output/output.js';
import type { EncodedOutput } from './encoded-output.js';
import { HtmlWriter } from './html-writer.js';
import { isWhite, type MethodWriter } from './markup-writer.js';
import { TextWriter } from './text-writer.js';
import { XmlWriter } from './xml-writer.js';

function methodWriter(method: OutputMethod, destination: EncodedOutput): MethodWriter {
  if (method === 'text') return new TextWriter(destination);
  return method === 'xml' ? new XmlWriter(destination) : new HtmlWriter(destination, method === 'xhtml');
}

/** Holds back what precedes the first element or text, which choose the method (XSLT 3.0 §26). */
class Undecided extends PlainReceiver implements MethodWriter {
  private readonly held: ((writer: MethodWriter) => void)[] = [];

  /** Whoever is told of the choice must write to the chosen writer from then on. */
  constructor(
    private readonly allowsXhtml: boolean,
    private readonly choose: (method: OutputMethod) => MethodWriter,
  ) {
    super();
  }

  startElement(name: QName, scope: NamespaceScope): void {
    const isXhtml = name.uri === XHTML_NAMESPACE && name.local === 'html' && this.allowsXhtml;
    const isHtml = name.uri === '' && name.local.toLowerCase() === 'html';
    this.settle(isXhtml ? 'xhtml' : isHtml ? 'html' : 'xml').startElement(name, scope);
  }

  amendStartTag(): void {}
  namespace(): void {}
  attribute(): void {}
  endElement(): void {}

  text(value: string): void {
    if (isWhite(value)) this.held.push((writer) => writer.text(value));
    else this.settle('xml').text(value);
  }

  override rawText(value: string): void {
    if (isWhite(value)) this.held.push((writer) => writer.rawText(value));
    else this.settle('xml').rawText(value);
  }

  comment(value: string): void {
    this.held.push((writer) => writer.comment(value));
  }

  instruction(target: string, value: string): void {
    this.held.push((writer) => writer.instruction(target, value));
  }

  end(): void {
    this.settle('xml').end();
  }

  private settle(method: OutputMethod): MethodWriter {
    const writer = this.choose(method);
    for (const write of this.held) write(writer);
    return writer;
  }
}

export class SerializedDocument extends Output {
  declare protected receiver: MethodWriter;

  /** `strayCode` is the error for an attribute or namespace node outside any element. */
  constructor(
    private readonly destination: EncodedOutput,
    private readonly strayCode: string,
  ) {
    const choose = (method: OutputMethod): MethodWriter => {
      destination.start(method);
      this.receiver = methodWriter(method, destination);
      return this.receiver;
    };
    const { method, defaultsToXml } = destination.parameters;
    super(new Undecided(defaultsToXml !== true, choose));
    if (method !== undefined) choose(method);
  }

  end(): void {
    this.receiver.end();
    this.destination.end();
  }

  protected override misplaced(what: string): never {
    return this.isAtTop()
      ? fail(this.strayCode, `${what} cannot be written outside an element.`)
      : super.misplaced(what);
  }

  protected override functionItem(item: FunctionItem): void {
    if (item.members !== undefined || !this.isAtTop()) return super.functionItem(item);
    fail('SENR0001', `Only the json and adaptive output methods can write ${describeItem(item)}.`);
  }
}

/** Writes a sequence with an item-separator, if there is one. */
export function writeSeparated(out: Output, sequence: Sequence, separator: string | null | undefined): void {
  if (typeof separator !== 'string') return out.items(sequence);
  let isFirst = true;
  const write = (item: Item): void => {
    if (item instanceof FunctionItem && item.members !== undefined) {
      for (const member of item.members) member.forEach(write);
      return;
    }
    if (!isFirst) out.text(separator);
    isFirst = false;
    out.item(item);
  };
  sequence.forEach(write);
}
