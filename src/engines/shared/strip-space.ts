// xsl:strip-space (XSLT 1.0 §3.4), done in place by closing the gaps in the document's run.

import { clarkName, names, type QName, XML_NAMESPACE } from '../../xml/names.js';
import { ownText } from '../../xml/string-value.js';
import { forgetTextFrom } from '../../xml/text-pages.js';
import { type DocumentFacts, KIND_MASK, NodeKind, nodes, type TreeDocument } from '../../xml/tree.js';
import { typeNamed } from '../../xml/navigation.js';
import { countBelow } from '../../xml/node-sets.js';

/** It tests for one `name`, for any name in a `uri`, for a `local` name in any, or for any name at all. */
export interface SpaceRule {
  name?: string;
  uri?: string;
  local?: string;
  precedence: number;
  strips: boolean;
}

const SPACE = 0x20;
const specificity = ({ name, uri, local }: SpaceRule): number =>
  name !== undefined ? 2 : (uri ?? local) !== undefined ? 1 : 0;

/** Holds names, so it lasts only as long as the pool's generation. */
export class SpaceStripper {
  /** Best first. */
  private readonly rules: SpaceRule[];
  private readonly verdicts = new Map<number, boolean>();
  private readonly spaceAttribute = typeNamed(NodeKind.Attribute, XML_NAMESPACE, 'space');

  constructor(rules: SpaceRule[]) {
    this.rules = rules
      .toReversed()
      .sort((a, b) => b.precedence - a.precedence || specificity(b) - specificity(a));
  }

  strip({ root, facts }: TreeDocument): void {
    const { type, name, parent, end, scope, offset, text } = nodes;
    const oldEnd = end[root];
    const removed: number[] | undefined = facts.ids || facts.entityRanges ? [] : undefined;
    // The open elements, at their new places; `end` of each is still its old one.
    let open = root;
    const preserves = [false];
    let next = root + 1;
    let textEnd = offset[next];
    for (let node = root + 1; node < oldEnd; node++) {
      for (; end[open] <= node; open = parent[open], preserves.pop()) end[open] = next;
      const start = offset[node];
      const stop = offset[node + 1];
      const nodeType = type[node];
      if (nodeType === NodeKind.Text && !preserves[preserves.length - 1] && isSpace(text, start, stop)) {
        if (open !== root && this.strips(name[open])) {
          removed?.push(node - root);
          continue;
        }
      }
      if (nodeType === this.spaceAttribute) preserves[preserves.length - 1] = ownText(node) === 'preserve';
      const isElement = (nodeType & KIND_MASK) === NodeKind.Element;
      type[next] = nodeType;
      name[next] = name[node];
      scope[next] = scope[node];
      parent[next] = open;
      end[next] = isElement ? end[node] : next + 1;
      offset[next] = textEnd;
      for (let at = start; at < stop; at++) text[textEnd++] = text[at];
      if (isElement) {
        open = next;
        preserves.push(preserves[preserves.length - 1]);
      }
      next++;
    }
    for (; open !== root; open = parent[open]) end[open] = next;
    end[root] = next;
    offset[next] = textEnd;
    forgetTextFrom(offset[root]);
    if (removed !== undefined) renumber(facts, removed);
  }

  private strips(nameId: number): boolean {
    let verdict = this.verdicts.get(nameId);
    if (verdict === undefined) {
      verdict = this.rules.find((rule) => applies(rule, names.byId[nameId]))?.strips ?? false;
      this.verdicts.set(nameId, verdict);
    }
    return verdict;
  }
}

function applies({ name, uri, local }: SpaceRule, element: QName): boolean {
  return name !== undefined
    ? name === clarkName(element.uri, element.local)
    : (uri ?? element.uri) === element.uri && (local ?? element.local) === element.local;
}

function isSpace(text: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) if (text[at] > SPACE) return false;
  return true;
}

function renumber(facts: DocumentFacts, removed: number[]): void {
  const moved = (index: number): number => index - countBelow(removed, index);
  facts.ids &&= new Map(Array.from(facts.ids, ([id, index]) => [id, moved(index)]));
  facts.entityRanges &&= facts.entityRanges.map(({ start, end, uri }) => ({
    start: moved(start),
    end: moved(end),
    uri,
  }));
}
