// The loop of xsl:for-each and xsl:apply-templates, with sorting (XSLT 1.0 §8, §10).

import { type Code, js } from '../../../codegen/code.js';
import { eachInList } from '../../../codegen/lists.js';
import { Order } from '../../../xml/axes.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import { inOrder, listOf, nodeSource } from '../../../xpath1/generate/node-sets.js';
import type { Expression } from '../../../xpath1/parse/syntax.js';
import type { Sort } from '../parse/model.js';
import { at, focusedOn, type Frame } from './frame.js';

/** Unless sorting or `needsSize` calls for a list, each node is handled as it is found, and the size is 0. */
export function eachSelected(
  { select, sorts }: { select: Expression; sorts: Sort[] },
  needsSize: boolean,
  frame: Frame,
  body: (inner: Frame) => void,
): void {
  const { emit } = frame;
  const source = nodeSource(select, frame);
  if (source.order === Order.Single) return source.each((node) => body(focusedOn(node, js`1`, js`1`, frame)));
  if (sorts.length === 0 && !needsSize) {
    const position = emit.variable(js`0`);
    return inOrder(Order.Document, source, frame).each((node) => {
      emit.line(js`${position}++;`);
      body(focusedOn(node, position, js`0`, frame));
    });
  }
  const unsorted = emit.constant(listOf(source, frame));
  const keys = sorts.map((sort) => generateSortKey(sort, unsorted, at(sort.origin, frame)));
  const list = keys.length === 0 ? unsorted : emit.constant(js`sortedBy(${unsorted}, [${keys}])`);
  eachFocused(list, frame, body);
}

function eachFocused(list: Code, frame: Frame, body: (inner: Frame) => void): void {
  eachInList(list, frame.emit, (node, index) =>
    body(focusedOn(node, frame.emit.constant(js`${index} + 1`), js`${list}.length`, frame)),
  );
}

function generateSortKey({ select, order, dataType, lang, caseOrder }: Sort, list: Code, frame: Frame): Code {
  const { emit } = frame;
  const type = dataType?.kind === 'string' && dataType.value === 'number' ? 'number' : 'string';
  const values = emit.variable(js`[]`);
  eachFocused(list, frame, (inner) => emit.line(js`${values}.push(${generateAs(type, select, inner)});`));
  const options = [order, dataType, lang, caseOrder].map(
    (option) => option && generateAs('string', option, frame),
  );
  return emit.constant(js`sortKey(${values}, run.sortsLikeBrowser, ${options})`);
}
