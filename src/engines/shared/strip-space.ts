// xsl:strip-space (XSLT 1.0 §3.4).

import { clarkName, names, type QName } from '../../xml/names.js';
import { DocumentSnapshot } from '../../xml/snapshot.js';
import { stripSpace } from '../../xml/strip-space.js';
import { documentOf, kindOf, NodeKind, type TreeDocument } from '../../xml/tree.js';

/** It tests for one `name`, for any name in a `uri`, for a `local` name in any, or for any name at all. */
export interface SpaceRule {
  name?: string;
  uri?: string;
  local?: string;
  precedence: number;
  strips: boolean;
}

function specificity({ name, uri, local }: SpaceRule): number {
  if (name !== undefined) return 2;
  return uri !== undefined || local !== undefined ? 1 : 0;
}

/** Holds names, so it lasts only as long as the pool's generation. */
export class SpaceStripper {
  /** Best first. */
  private readonly rules: SpaceRule[];
  private readonly verdicts = new Map<number, boolean>();

  constructor(rules: SpaceRule[]) {
    this.rules = rules
      .toReversed()
      .sort((a, b) => b.precedence - a.precedence || specificity(b) - specificity(a));
  }

  strip(document: TreeDocument): void {
    stripSpace(document, (nameId) => this.strips(nameId));
  }

  /** A node's counterpart in a stripped copy of its tree. Text and namespace nodes stand for themselves. */
  strippedCopy(node: number): number {
    if (kindOf(node) === NodeKind.Text || kindOf(node) === NodeKind.Namespace) return node;
    const original = documentOf(node);
    const facts = { ...original.facts, derived: undefined };
    const copy = new DocumentSnapshot({ ...original, facts }).restore();
    this.strip(copy);
    let counterpart = copy.root;
    for (let passed = original.root + 1; passed <= node; passed++) {
      if (kindOf(passed) === NodeKind.Text) continue;
      do counterpart++;
      while (kindOf(counterpart) === NodeKind.Text);
    }
    return counterpart;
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
