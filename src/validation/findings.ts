// Gives observations their place in the source. Only a document with findings pays for this.

import type { Excerpt, Finding } from '../validation-report.js';
import type { Resource } from '../xml/input.js';
import { kindOf, NO_NODE, NodeKind, nodes, scopeOf, type TreeDocument } from '../xml/tree.js';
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

/** libxml2 writes `{uri}local`, where the author knows a prefix. */
function withPrefixes(message: string, element: number): string {
  const prefixes = new Map(
    [...scopeOf(element).bindings].map(([prefix, uri]) => [`{${uri}}`, prefix && `${prefix}:`]),
  );
  // Without a declaration for the root, its namespace is the likely mistake.
  if (message.includes('No matching global declaration')) return message;
  return message.replace(/\{[^{}\s]+\}(?=[\p{L}_*])/gu, (braced) => prefixes.get(braced) ?? braced);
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
    const element = node === NO_NODE || kindOf(node) <= NodeKind.Element ? node : nodes.parent[node];
    const message = bounded(observation.message);
    const isInTag = isByGrammar && node !== NO_NODE;
    const finding: Finding = {
      severity,
      message: isInTag ? withPrefixes(message, element) : message,
      schema,
    };
    if (attributes.id !== undefined) finding.rule = attributes.id;
    const location = typeof at === 'string' ? at : node === NO_NODE ? undefined : this.locator.pathOf(node);
    if (location !== undefined) finding.location = location;
    if (node !== NO_NODE)
      Object.assign(finding, isInTag ? this.asXmllint(node, element) : this.positionOf(node));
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

  /** A grammar judges a start tag once it is whole, so validators name the line on which it ends. */
  private asXmllint(node: number, element: number): Position | undefined {
    const start = this.positionOf(node);
    if (start === undefined) return undefined;
    const end = this.tagEnds.get(element) ?? this.text.endOfStartTag(this.positionOf(element)!);
    this.tagEnds.set(element, end);
    return end.line === start.line ? start : end;
  }
}
