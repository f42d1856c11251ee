import { refuseSize } from '../../../runtime/limits.js';
import type { NamespaceScope, QName } from '../../../xml/names.js';
import { copyNode, PlainReceiver, type Receiver, TextOnlyReceiver } from '../../../xml/serialize/receiver.js';
import { TreeReceiver } from '../../../xml/serialize/tree-receiver.js';
import { NO_NODE } from '../../../xml/tree.js';
import { isNodeSet, toString, type TreeFragment, type Value } from '../../../xpath1/runtime/values.js';
import { madeDocumentUri } from './documents.js';

const enum Event {
  StartElement,
  Namespace,
  Attribute,
  EndElement,
  Text,
  RawText,
  Comment,
  Instruction,
}

/** An event's kind and two operands. */
const PLACES_PER_EVENT = 3;
/** A few more, and V8 would end the process when the array grows. */
const MAX_EVENTS = 28_000_000;

type Events = (Event | QName | NamespaceScope | string | undefined)[];

/**
 * A result tree fragment. Most hold only text, and are kept as a string. The rest are kept as the events that made
 * them, which is how disabled escaping survives a variable. A tree is built only if someone navigates it.
 */
export class Fragment extends PlainReceiver implements TreeFragment {
  private events: Events | undefined = undefined;
  private depth = 0;
  private rootNode = NO_NODE;

  constructor(
    private readonly baseUri: string,
    private value: string,
  ) {
    super();
  }

  startElement(name: QName, scope: NamespaceScope): void {
    this.depth++;
    this.record(Event.StartElement, name, scope);
  }

  namespace(prefix: string, uri: string): void {
    if (this.depth > 0) this.record(Event.Namespace, prefix, uri);
  }

  attribute(name: QName, value: string): void {
    if (this.depth > 0) this.record(Event.Attribute, name, value);
  }

  endElement(): void {
    this.depth--;
    this.record(Event.EndElement, undefined, undefined);
  }

  text(value: string): void {
    if (this.events !== undefined) this.record(Event.Text, value, undefined);
    this.value += value;
  }

  override rawText(value: string): void {
    this.record(Event.RawText, value, undefined);
    this.value += value;
  }

  comment(value: string): void {
    this.record(Event.Comment, value, undefined);
  }

  instruction(target: string, value: string): void {
    this.record(Event.Instruction, target, value);
  }

  stringValue(): string {
    return this.value;
  }

  root(): number {
    if (this.rootNode === NO_NODE) {
      const tree = new TreeReceiver(madeDocumentUri(this.baseUri));
      this.replay(tree);
      this.rootNode = tree.finish().root;
    }
    return this.rootNode;
  }

  replay(out: Receiver): void {
    const { events } = this;
    if (events === undefined) return out.text(this.value);
    for (let index = 0; index < events.length; index += PLACES_PER_EVENT) {
      const first = events[index + 1];
      const second = events[index + 2];
      switch (events[index] as Event) {
        case Event.StartElement:
          out.startElement(first as QName, second as NamespaceScope);
          break;
        case Event.Namespace:
          out.namespace(first as string, second as string);
          break;
        case Event.Attribute:
          out.attribute(first as QName, second as string);
          break;
        case Event.EndElement:
          out.endElement();
          break;
        case Event.Text:
          out.text(first as string);
          break;
        case Event.RawText:
          out.rawText(first as string);
          break;
        case Event.Comment:
          out.comment(first as string);
          break;
        case Event.Instruction:
          out.instruction(first as string, second as string);
      }
    }
  }

  private record(event: Event, first: Events[number], second: Events[number]): void {
    this.events ??= [Event.Text, this.value, undefined];
    this.events.push(event, first, second);
    if (this.events.length > MAX_EVENTS * PLACES_PER_EVENT)
      refuseSize(
        `A variable may hold ${MAX_EVENTS} tags, attributes and texts, but this one would hold more.`,
      );
  }
}

/** xsl:copy-of (XSLT 1.0 §11.3). */
export function copyValue(out: Receiver, value: Value): void {
  if (value instanceof Fragment) value.replay(out);
  else if (isNodeSet(value)) for (const node of value) copyNode(out, node);
  else out.text(toString(value));
}

class Discard extends TextOnlyReceiver {
  text(): void {}
}

export const DISCARD: Receiver = new Discard();
