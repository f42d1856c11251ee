// A mode's function finds the rule for a node (XSLT 1.0 §5.5) by switching on its name, then on its kind.

import { type Code, js } from '../../../codegen/code.js';
import { KIND_MASK, NodeKind } from '../../../xml/tree.js';
import { rulesByName } from '../../shared/rules.js';
import { compareRank, isUnconditional, type Rule } from '../analyze/rules.js';
import { CHILD_NODES } from '../parse/instructions.js';
import { applyTemplates } from './calls.js';
import type { Frame } from './frame.js';

const KINDS = [
  NodeKind.Element,
  NodeKind.Text,
  NodeKind.Attribute,
  NodeKind.Root,
  NodeKind.Comment,
  NodeKind.Instruction,
];
/** Rules of one rank can number hundreds, and checking every pair would square the program's size. */
const MAX_RIVALS = 4;

/** Writes the body of a dispatcher. `rules` are best first. */
export function generateDispatch(mode: string, rules: Rule[], frame: Frame): void {
  const { emit, program, node } = frame;
  const type = emit.constant(js`nodes.type[${node}]`);
  const groups = rulesByName(rules, (rule) => rule);
  if (groups.length > 0) {
    emit.block(js`switch (slotOf(slots, ${type}))`, () => {
      for (const group of groups) {
        emit.line(js`case ${program.slot(group)}:`);
        const ownCount = group.rules.findLastIndex(({ name }) => name !== undefined) + 1;
        if (!tryRules(group.rules, ownCount, frame)) emit.line(js`break;`);
      }
    });
  }
  emit.block(js`switch (${type} & ${KIND_MASK})`, () => {
    for (const kind of KINDS) {
      const candidates = rules.filter(({ name, kinds }) => name === undefined && kinds.includes(kind));
      emit.line(js`case ${kind}:`);
      if (tryRules(candidates, candidates.length, frame)) continue;
      // The built-in rules (§5.8).
      if (kind === NodeKind.Root || kind === NodeKind.Element) emit.line(js`break;`);
      else if (kind === NodeKind.Text || kind === NodeKind.Attribute)
        emit.line(js`return ${frame.out}.textFrom(${node});`);
      else emit.line(js`return;`);
    }
  });
  // Like libxslt and XSLT 2.0, the built-in rule hands its arguments on.
  applyTemplates({ select: CHILD_NODES, sorts: [], mode }, js`args`, frame);
}

/** Tries the first `count` rules in turn, and says whether one of them is sure to match. */
function tryRules(rules: Rule[], count: number, frame: Frame): boolean {
  const { emit, program, out, node, position, size } = frame;
  const matches = (rule: Rule): Code =>
    isUnconditional(rule) ? js`true` : js`${program.matcher(rule)}(${node})`;
  return rules.slice(0, count).some((rule, index) => {
    const { template } = rule;
    emit.when(matches(rule), () => {
      const rivals = rules
        .slice(index + 1)
        .filter((other) => compareRank(rule, other) === 0 && other.template !== template);
      if (rivals.length > 0) {
        emit.when(js`run.conflictChecks > 0`, () => {
          emit.line(js`run.conflictChecks--;`);
          for (const rival of rivals.slice(0, MAX_RIVALS)) {
            emit.line(
              js`if (${matches(rival)}) run.warn(${program.conflictWarning(template, rival.template)});`,
            );
          }
        });
      }
      const imports = program.calls.importUsers.has(template) ? [program.importsDispatcher(template)] : [];
      const values = template.parameters.map(({ name }) => js`args.${program.parameterKey(name)}`);
      emit.line(
        js`return ${program.template(template)}(${[out, node, position, size, ...imports, ...values]});`,
      );
    });
    return isUnconditional(rule);
  });
}
