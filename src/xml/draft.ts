import { freeAtOnce } from './platform.js';
import { NO_NODE, nodes } from './tree.js';
import { copyBytes, writeUtf8 } from './utf8.js';

/** As the store's arrays of these names, but counted from the draft's start. */
export const enum DraftField {
  Type,
  Name,
  Parent,
  End,
  Scope,
  Offset,
}

const FIELDS = 6;
/**
 * V8 keeps so small an array on its heap. A deep recursion may have a draft open at each level, and arrays outside
 * the heap would escape its limit, and leave the allocator holding their memory for good.
 */
const INITIAL_NODES = 2;
const NO_TEXT = Buffer.alloc(0);
const LEAST_GROWN_NODES = 16;
const LEAST_GROWN_TEXT = 256;
/** Up to this size, a draft is not counted against the store's limit. */
const PETTY_BYTES = 8 * 1024;
const MAX_SPARE_BYTES = 256 * 1024;
const MAX_SPARES = 32;

/** Allocating a draft's arrays costs more than building a small tree does. */
const spares: Draft[] = [];

/** Left to the collector, the arrays that a large draft has outgrown would double its memory. */
function discard(array: Int32Array | Buffer): void {
  if (array.byteLength > MAX_SPARE_BYTES) freeAtOnce([array.buffer as ArrayBuffer]);
}

/** The nodes of a tree that is not yet in the store. The last node owns the text that is appended. */
export class Draft {
  count = 0;
  private fields: Int32Array = new Int32Array(INITIAL_NODES * FIELDS);
  private text: Buffer = NO_TEXT;
  private textLength = 0;
  private charged = 0;

  static take(): Draft {
    return spares.pop() ?? new Draft();
  }

  get(node: number, field: DraftField): number {
    return this.fields[node * FIELDS + field];
  }

  set(node: number, field: DraftField, value: number): void {
    this.fields[node * FIELDS + field] = value;
  }

  add(type: number, name: number, parent: number): number {
    const node = this.count;
    const at = node * FIELDS;
    if (at === this.fields.length) this.growFields();
    const { fields } = this;
    fields[at + DraftField.Type] = type;
    fields[at + DraftField.Name] = name;
    fields[at + DraftField.Parent] = parent;
    fields[at + DraftField.End] = this.count = node + 1;
    fields[at + DraftField.Scope] = 0;
    fields[at + DraftField.Offset] = this.textLength;
    return node;
  }

  /** `room` is no less than the string's length in UTF-8. */
  appendString(value: string, room: number): void {
    if (this.textLength + room > this.text.length) this.growText(room);
    this.textLength = writeUtf8(this.text, this.textLength, value);
  }

  /** Appends the own text of a node of the store. */
  appendTextOf(node: number): void {
    const start = nodes.offset[node];
    const end = nodes.offset[node + 1];
    if (this.textLength + end - start > this.text.length) this.growText(end - start);
    this.textLength = copyBytes(this.text, this.textLength, nodes.text, start, end);
  }

  /** Removes the last node, and gives its name and text to an earlier one. */
  replaceByLast(node: number): void {
    const last = --this.count;
    const start = this.get(node, DraftField.Offset);
    const end = this.get(node + 1, DraftField.Offset);
    const lastStart = this.get(last, DraftField.Offset);
    const value = Buffer.from(this.text.subarray(lastStart, this.textLength));
    this.text.copyWithin(start + value.length, end, lastStart);
    this.text.set(value, start);
    this.textLength -= end - start;
    this.set(node, DraftField.Name, this.get(last, DraftField.Name));
    for (let later = node + 1; later < last; later++) {
      this.fields[later * FIELDS + DraftField.Offset] += value.length - (end - start);
    }
  }

  /** Returns the root. The draft must not be used again. */
  moveIntoStore(): number {
    const { fields, count } = this;
    const { count: root, textLength } = nodes;
    nodes.draftBytes -= this.charged;
    nodes.reserveNodes(root + count);
    nodes.reserveText(textLength + this.textLength);
    const { type, name, parent, end, scope, offset } = nodes;
    for (let node = root, at = 0; node < root + count; node++, at += FIELDS) {
      type[node] = fields[at + DraftField.Type];
      name[node] = fields[at + DraftField.Name];
      parent[node] = fields[at + DraftField.Parent] + root;
      end[node] = fields[at + DraftField.End] + root;
      scope[node] = fields[at + DraftField.Scope];
      offset[node] = fields[at + DraftField.Offset] + textLength;
    }
    parent[root] = NO_NODE;
    nodes.count = root + count;
    nodes.textLength = copyBytes(nodes.text, textLength, this.text, 0, this.textLength);
    this.count = this.textLength = this.charged = 0;
    if (spares.length < MAX_SPARES && this.byteLength <= MAX_SPARE_BYTES) spares.push(this);
    return root;
  }

  private get byteLength(): number {
    return this.fields.byteLength + this.text.length;
  }

  private growFields(): void {
    this.charge(0);
    const larger = new Int32Array(Math.max(2 * this.fields.length, LEAST_GROWN_NODES * FIELDS));
    larger.set(this.fields);
    discard(this.fields);
    this.fields = larger;
  }

  private growText(room: number): void {
    this.charge(room);
    const larger = Buffer.allocUnsafeSlow(
      Math.max(this.textLength + room, 2 * this.text.length, LEAST_GROWN_TEXT),
    );
    this.text.copy(larger, 0, 0, this.textLength);
    discard(this.text);
    this.text = larger;
  }

  /** Holds what is in use, and `more`, against the store's limit. */
  private charge(more: number): void {
    const used = this.count * FIELDS * Int32Array.BYTES_PER_ELEMENT + this.textLength + more;
    if (used <= PETTY_BYTES) return;
    nodes.chargeForDraft(used - this.charged);
    this.charged = used;
  }
}
