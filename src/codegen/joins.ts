import { type Code, js } from './code.js';
import type { Emitter } from './emitter.js';
import { eachInList } from './lists.js';

/**
 * Writes the narrowing of a list to the candidates of a join, and gives the narrowed list. `eachKey` writes a loop
 * over an item's keys, and `probe` the value that they must equal.
 */
export function writeJoin(
  items: Code,
  emit: Emitter,
  eachKey: (item: Code, add: (key: Code) => void) => void,
  probe: () => Code,
): Code {
  const list = emit.variable(items);
  const index = emit.constant(js`(${emit.runVariable()} ??= new Joins()).indexOf(${list})`);
  emit.when(js`${index} !== undefined`, () => {
    emit.when(js`${index}.begin()`, () => {
      eachInList(list, emit, (item, position) =>
        eachKey(item, (key) => emit.line(js`${index}.add(${key}, ${position});`)),
      );
      emit.line(js`${index}.finish();`);
    });
    emit.line(js`${list} = joinCandidates(${index}, ${probe()});`);
  });
  return list;
}
