// A mode's function finds the rule for an item (XSLT 3.0 §6.4) by switching on a node's name, then on its kind.

import { typeConstant } from '../../../codegen/axes.js';
import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { KIND_MASK, type NodeKind } from '../../../xml/tree.js';
import { rulesByName } from '../../shared/rules.js';
import { type Alternative, alternativeCode } from './patterns.js';

/** Up to this many names are compared one by one, which spares a table. */
const FEW_NAMES = 4;

/**
 * Writes the search among `rules`, which are best first, and falls through if none matches. `choose` writes what
 * leaves the function. `admits` gives a further condition.
 */
export function writeDispatch<Rule extends { alternative: Alternative }>(
  emit: Emitter,
  rules: readonly Rule[],
  item: Code,
  choose: (rule: Rule) => void,
  admits?: (rule: Rule) => Code,
): void {
  const tryEach = (candidates: readonly Rule[]): void => {
    for (const rule of candidates) {
      const { alternative } = rule;
      const admitted = admits?.(rule) ?? js`true`;
      emit.when(admitted, () =>
        emit.when(alternative.isUnconditional ? js`true` : alternativeCode(alternative, item, emit), () =>
          choose(rule),
        ),
      );
      if (alternative.isUnconditional && admitted.source === 'true') return;
    }
  };
  const forNodes = (): void => {
    const type = emit.constant(js`nodes.type[${item}]`);
    const groups = rulesByName(rules, ({ alternative }) => alternative);
    const types = groups.map(({ kind, uri, local }) => typeConstant(kind, uri, local, emit));
    const tryGroup = (index: number): void => {
      const candidates = groups[index].rules;
      tryEach(
        candidates.slice(
          0,
          candidates.findLastIndex(({ alternative }) => alternative.name !== undefined) + 1,
        ),
      );
    };
    if (groups.length <= FEW_NAMES)
      types.forEach((named, index) => emit.when(js`${type} === ${named}`, () => tryGroup(index)));
    else
      writeSwitch(
        emit,
        js`slotOf(${emit.shared(js`slotTable([${types}])`)}, ${type})`,
        groups.map((_, index) => index + 1),
        (slot) => tryGroup(slot - 1),
      );

    const unnamed = rules.filter(({ alternative }) => alternative.name === undefined);
    const kinds = [...new Set(unnamed.flatMap(({ alternative }) => alternative.kinds))];
    writeSwitch(emit, js`${type} & ${KIND_MASK}`, kinds, (kind: NodeKind) =>
      tryEach(unnamed.filter(({ alternative }) => alternative.kinds.includes(kind))),
    );
  };
  emit.when(js`typeof ${item} === "number"`, forNodes);
  const forOthers = rules.filter(({ alternative }) => alternative.type.kind === 'item');
  if (forOthers.length > 0) emit.block(js`else`, () => tryEach(forOthers));
}

function writeSwitch(
  emit: Emitter,
  selector: Code,
  cases: number[],
  writeCase: (value: number) => void,
): void {
  if (cases.length === 0) return;
  emit.block(js`switch (${selector})`, () => {
    for (const value of cases) {
      emit.block(js`case ${value}:`, () => writeCase(value));
      emit.line(js`break;`);
    }
  });
}
