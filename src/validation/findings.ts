// Gives observations their place in the source. Only a document with findings pays for this.

import type { Excerpt, Finding } from '../validation-report.js';
import type { Resource } from '../xml/input.js';
import { kindOf, nameOf, NO_NODE, NodeKind, nodes, type TreeDocument } from '../xml/tree.js';
import { Locator } from './locator.js';
import type { Entry } from './observations.js';
import { type Position, SourceText } from './source-text.js';

/** A message may quote a value of any length. */
const MAX_MESSAGE_LENGTH = 2000;

function bounded(message: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  return message.length > MAX_MESSAGE_LENGTH
    ? `${message.slice(0, half)} … ${message.slice(-half)}`
    : message;
}

export class FindingPlacer {
  private readonly locator: Locator;
  private readonly tagEnds = new Map<number, Position>();
  private decoded?: SourceText;

  /** The document was parsed from the resource, with positions if it is XML. */
  constructor(
    private readonly document: TreeDocument,
    private readonly resource: Resource,
  ) {
    this.locator = new Locator(document.root);
  }

  findingOf({ observation, schema, isByGrammar }: Entry): Finding {
    const { severity, at, attributes, diagnostics } = observation;
    const node = at === undefined ? NO_NODE : this.locator.find(at);
    const finding: Finding = { severity, message: bounded(observation.message), schema };
    if (attributes.id !== undefined) finding.rule = attributes.id;
    if (typeof at === 'string') finding.location = at;
    if (node !== NO_NODE) {
      const location = finding.location ?? this.locator.pathOf(node);
      if (location !== undefined) finding.location = location;
      const isAtEnd = typeof at === 'object' && at.isAtEnd === true;
      Object.assign(finding, isByGrammar ? this.positionInTag(node, isAtEnd) : this.positionOf(node));
    }
    if (diagnostics?.length) finding.diagnostics = diagnostics.map(bounded);
    return finding;
  }

  excerptOf({ line, column }: Finding): Excerpt | null {
    return line === undefined || column === undefined ? null : this.text.excerptAt({ line, column });
  }

  private get text(): SourceText {
    return (this.decoded ??= new SourceText(this.resource));
  }

  /** The reader notes elements and attributes. A node of an external entity is shown at the element around it. */
  private positionOf(node: number): Position | undefined {
    const { root, facts } = this.document;
    if (facts.positions === undefined) return undefined;
    const isNoted = (index: number): boolean =>
      kindOf(root + index) <= NodeKind.Attribute &&
      !facts.entityRanges?.some(({ start, end }) => start <= index && index < end);
    while (!isNoted(node - root)) node = nodes.parent[node];
    return { line: facts.positions.lines[node - root], column: facts.positions.columns[node - root] };
  }

  /** A grammar judges a tag once it is whole, so validators name the line on which that tag ends. */
  private positionInTag(node: number, isAtEnd: boolean): Position | undefined {
    const start = this.positionOf(node);
    if (start === undefined) return undefined;

    const element = kindOf(node) <= NodeKind.Element ? node : nodes.parent[node];
    const end = (isAtEnd ? this.endTagOf(element) : undefined) ?? this.endOfStartTag(element);
    return end.line === start.line ? start : end;
  }

  private endOfStartTag(element: number): Position {
    if (!this.tagEnds.has(element))
      this.tagEnds.set(element, this.text.endOfStartTag(this.positionOf(element)!));
    return this.tagEnds.get(element)!;
  }

  /** The reader notes only where elements start, so the search begins at the last one inside. */
  private endTagOf(element: number): Position | undefined {
    let last = nodes.end[element] - 1;
    while (kindOf(last) !== NodeKind.Element) last--;

    let open = 0;
    for (let node = last; node !== element; node = nodes.parent[node]) open++;
    return this.text.endTag(this.positionOf(last)!, open, nameOf(element).lexical);
  }
}
