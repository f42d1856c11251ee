// Template rules (XSLT 1.0 §5.5), ranked and sorted by the nodes that they could match.

import { NodeKind } from '../../../xml/tree.js';
import type { Path } from '../../../xpath1/parse/syntax.js';
import { CHILD_KINDS, type Target } from '../../shared/rules.js';
import type { Template } from '../parse/model.js';

/** One alternative of a template's pattern. */
export interface Rule extends Target {
  template: Template;
  path: Path;
  priority: number;
}

/** By mode, best rule first. Among equals the last written comes first. */
export function rulesByMode(templates: Template[]): Map<string, Rule[]> {
  const modes = new Map<string, Rule[]>();
  for (const template of templates.toReversed()) {
    if (template.match === undefined) continue;
    if (!modes.has(template.mode)) modes.set(template.mode, []);
    for (const path of template.match) {
      const priority = template.priority ?? defaultPriority(path);
      modes.get(template.mode)!.push({ template, path, priority, ...target(path) });
    }
  }
  for (const rules of modes.values()) rules.sort(compareRank);
  return modes;
}

export function compareRank(left: Rule, right: Rule): number {
  return right.template.precedence - left.template.precedence || right.priority - left.priority;
}

/** Whether a rule matches every node of its kinds and name. */
export function isUnconditional({ path: { start, steps } }: Rule): boolean {
  if (steps.length === 0) return start === 'root';
  return (
    start === 'context' &&
    steps.length === 1 &&
    steps[0].predicates.length === 0 &&
    steps[0].test.kind !== 'namespace'
  );
}

function defaultPriority({ start, steps }: Path): number {
  if (start !== 'context' || steps.length !== 1 || steps[0].predicates.length > 0) return 0.5;
  const { test } = steps[0];
  if (test.kind === 'name' || (test.kind === 'processing-instruction' && test.target !== undefined)) return 0;
  return test.kind === 'namespace' ? -0.25 : -0.5;
}

function target({ start, steps }: Path): Target {
  const last = steps.at(-1);
  if (last === undefined) {
    return {
      kinds: start === 'root' ? [NodeKind.Root] : [NodeKind.Root, NodeKind.Attribute, ...CHILD_KINDS],
    };
  }
  const { axis, test } = last;
  const principal = [axis === 'attribute' ? NodeKind.Attribute : NodeKind.Element];
  if (test.kind === 'name') return { kinds: principal, name: { uri: test.uri, local: test.local } };
  if (test.kind === 'any-name' || test.kind === 'namespace') return { kinds: principal };
  if (axis === 'attribute') return { kinds: test.kind === 'node' ? principal : [] };
  if (test.kind === 'processing-instruction') {
    return {
      kinds: [NodeKind.Instruction],
      name: test.target === undefined ? undefined : { uri: '', local: test.target },
    };
  }
  return {
    kinds: test.kind === 'node' ? CHILD_KINDS : [test.kind === 'text' ? NodeKind.Text : NodeKind.Comment],
  };
}
