// The context item, position and size, as bindings.

import { type Code, js } from '../../codegen/code.js';
import type { Emitter } from '../../codegen/emitter.js';
import { eachInList } from '../../codegen/lists.js';
import type { ItemType } from '../../xdm/sequence-type.js';
import { boxed, itemAs } from './forms.js';
import { eachOf, valueOf } from './generate.js';
import { Binding, computed, type Plan, type Traits } from './plan.js';
import { INTEGER, ITEM, NODE, one, optional } from './types.js';

export class FocusBindings {
  /** The context item, which fails if it is absent; and so for the position and size. */
  readonly item: Plan;
  readonly position: Plan;
  readonly size: Plan;
  /** The root of the context node's tree. What reads only this is the same throughout a document. */
  readonly root = new Binding(one(NODE));
  /** The item as it is bound: `undefined` if it is absent. */
  readonly boundItem: Binding;
  readonly boundPosition = new Binding(INTEGER);
  readonly boundSize = new Binding(INTEGER);
  readonly bindings: readonly Binding[];

  constructor(type: ItemType, mayBeAbsent = false) {
    const item = (this.boundItem = new Binding(mayBeAbsent ? optional(type) : one(type)));
    const ifPresent = (part: Binding, partType: ItemType): Plan =>
      mayBeAbsent
        ? computed(
            one(partType),
            [item, part],
            (emit) => js`(${item.value(emit)} === undefined ? noFocus() : ${part.value(emit)})`,
          )
        : part;
    this.item = ifPresent(item, type);
    this.position = ifPresent(this.boundPosition, INTEGER.item);
    this.size = ifPresent(this.boundSize, INTEGER.item);
    item.role = 'context';
    this.root.role = 'root';
    this.root.contextItem = item;
    this.bindings = [item, this.boundPosition, this.boundSize, this.root];
  }

  /** Each code is cheap to repeat, as for `Binding.bind`. */
  bind(emit: Emitter, item: Code, position: Code = js`1`, size: Code = js`1`): void {
    const { type } = this.boundItem;
    const isNode = type.item.kind === 'node' && type.min === 1;
    this.boundItem.bind(emit, item);
    this.boundPosition.bind(emit, position);
    this.boundSize.bind(emit, size);
    this.root.bind(
      emit,
      isNode ? js`rootOf(${item})` : js`rootOf(contextNode(${boxed(item, type.item, emit)}))`,
    );
  }

  isReadBy({ free }: Traits): boolean {
    return free.some((binding) => this.bindings.includes(binding));
  }

  /** Whether something reads the position or the size. */
  isCountedBy({ free }: Traits): boolean {
    return free.includes(this.boundPosition) || free.includes(this.boundSize);
  }

  /** Writes a loop over `source` with this focus on each item, keeping count only if `user` needs that. */
  loop(source: Plan, user: Traits, emit: Emitter, body: (item: Code) => void): void {
    const visit = (item: Code, position?: Code, size?: Code): void => {
      this.bind(emit, item, position, size);
      body(item);
    };
    if (source.type.max <= 1 || !this.isCountedBy(user)) return eachOf(source, emit, visit);
    if (!user.free.includes(this.boundSize)) {
      const count = emit.variable(js`0`);
      return eachOf(source, emit, (item) => visit(item, emit.variable(js`++${count}`)));
    }
    const list = emit.constant(valueOf(source, emit));
    eachInList(list, emit, (item, index) =>
      visit(
        emit.constant(itemAs(item, ITEM, source.type.item, emit)),
        js`(${index} + 1)`,
        js`${list}.length`,
      ),
    );
  }
}
