// Template rules, sorted by the nodes that they could match.

import { clarkName } from '../../xml/names.js';
import { NodeKind } from '../../xml/tree.js';

/** What the last step of a pattern lets through. */
export interface Target {
  kinds: readonly NodeKind[];
  /** The one name, if there is only one. There is then only one kind. */
  name?: { uri: string; local: string };
}

/** The rules for nodes of one kind and name, best first, with those for any name among them. */
export interface NamedRules<Rule = unknown> {
  kind: NodeKind;
  uri: string;
  local: string;
  rules: Rule[];
}

export const CHILD_KINDS = [NodeKind.Element, NodeKind.Text, NodeKind.Comment, NodeKind.Instruction];

export function rulesByName<Rule>(
  rules: readonly Rule[],
  targetOf: (rule: Rule) => Target,
): NamedRules<Rule>[] {
  const groups = new Map<string, NamedRules<Rule>>();
  const unnamedSoFar: Rule[] = [];
  for (const rule of rules) {
    const { kinds, name } = targetOf(rule);
    if (name === undefined) {
      unnamedSoFar.push(rule);
      for (const group of groups.values()) if (kinds.includes(group.kind)) group.rules.push(rule);
      continue;
    }
    const [kind] = kinds;
    const key = `${kind} ${clarkName(name.uri, name.local)}`;
    if (!groups.has(key)) {
      groups.set(key, {
        kind,
        ...name,
        rules: unnamedSoFar.filter((other) => targetOf(other).kinds.includes(kind)),
      });
    }
    groups.get(key)!.rules.push(rule);
  }
  return [...groups.values()];
}
