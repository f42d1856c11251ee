// The json output method (Serialization 3.1 §9).

import { describeItem, describeSequence, fail, quoted } from '../errors.js';
import { Family, familyOf, FunctionItem, type Item, type Sequence, XdmMap } from '../items.js';
import { contexts } from './characters.js';
import type { EncodedOutput } from './encoded-output.js';
import { breakLine } from './indentation.js';

const INDENT = 2;
/** Below this, Saxon writes a whole double without an exponent. */
const PLAIN_LIMIT = 1e18;

export class JsonWriter {
  private readonly indents: boolean;

  constructor(
    private readonly destination: EncodedOutput,
    private readonly nodeText: (node: number) => string,
  ) {
    this.indents = destination.parameters.indent === true;
  }

  value(sequence: Sequence, depth = 0): void {
    if (sequence.length > 1)
      fail('SERE0023', `A JSON value cannot be ${describeSequence(sequence)}; use an array.`);
    if (sequence.length === 0) this.destination.markup('null');
    else this.item(sequence[0], depth);
  }

  private item(item: Item, depth: number): void {
    if (typeof item === 'string') return this.string(item);
    if (typeof item === 'number') return this.string(this.nodeText(item));
    if (item instanceof XdmMap) return this.object(item, depth);
    if (item instanceof FunctionItem) {
      const members = item.members ?? fail('SERE0021', `JSON cannot hold ${describeItem(item)}.`);
      return this.list('[', ']', members, depth, (member) => this.value(member, depth + 1));
    }
    const family = familyOf(item);
    const text = String(item);
    if (family === Family.Float || family === Family.Double) this.destination.markup(floatingText(text));
    else if (family <= Family.Decimal || family === Family.Boolean) this.destination.markup(text);
    else this.string(text);
  }

  private object(map: XdmMap, depth: number): void {
    const { destination } = this;
    const entries = map.entries();
    // Strings that are keys of one map differ already.
    const mayRepeat = destination.normalizes || entries.some(({ key }) => typeof key !== 'string');
    const seen =
      mayRepeat && destination.parameters.allowDuplicateNames !== true ? new Set<string>() : undefined;
    this.list('{', '}', entries, depth, ({ key, value }) => {
      const name = destination.normalized(String(key));
      if (seen?.has(name)) fail('SERE0022', `Two keys of a map would both be ${quoted(name)} in JSON.`);
      seen?.add(name);
      this.string(String(key));
      destination.markup(this.indents ? ': ' : ':');
      this.value(value, depth + 1);
    });
  }

  private list<T>(
    open: string,
    close: string,
    parts: readonly T[],
    depth: number,
    write: (part: T) => void,
  ): void {
    const { destination, indents } = this;
    destination.markup(open);
    for (let index = 0; index < parts.length; index++) {
      if (index > 0) destination.markup(',');
      if (indents) breakLine(destination.writer, INDENT * (depth + 1));
      write(parts[index]);
    }
    if (indents && parts.length > 0) breakLine(destination.writer, INDENT * depth);
    destination.markup(close);
  }

  private string(text: string): void {
    this.destination.markup('"');
    this.destination.text(text, contexts.jsonString);
    this.destination.markup('"');
  }
}

function floatingText(text: string): string {
  const value = Number(text);
  if (!Number.isFinite(value)) fail('SERE0020', `JSON has no number ${text}.`);
  return value !== 0 && Number.isInteger(value) && Math.abs(value) < PLAIN_LIMIT ? String(value) : text;
}
