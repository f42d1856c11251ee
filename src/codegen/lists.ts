import { type Code, js } from './code.js';
import type { Emitter } from './emitter.js';

/** Writes a loop over an array. `body` gets the member and its index, which counts from 0. */
export function eachInList(list: Code, emit: Emitter, body: (member: Code, index: Code) => void): void {
  const index = emit.name(js`index`);
  emit.block(js`for (let ${index} = 0; ${index} < ${list}.length; ${index}++)`, () =>
    body(emit.constant(js`${list}[${index}]`), index),
  );
}
