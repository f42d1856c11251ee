// Plans for strings: value templates and simple content (XSLT 3.0 §5.6, §5.7.2).

import { type Code, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { NO_NODE, NodeKind } from '../../../xml/tree.js';
import { Effects } from '../../../xpath31/effects.js';
import { atomize, joinedText } from '../../../xpath31/plan/coercion.js';
import {
  eachOf,
  eachPiece,
  listOf,
  namePathArguments,
  valueOf,
  writeTo,
} from '../../../xpath31/plan/generate.js';
import { concatenation } from '../../../xpath31/plan/intrinsics.js';
import { stringLiteral } from '../../../xpath31/plan/literals.js';
import { computed, type Plan } from '../../../xpath31/plan/plan.js';
import { first } from '../../../xpath31/plan/positions.js';
import type { Scope } from '../../../xpath31/plan/scope.js';
import { isAtomics, STRING } from '../../../xpath31/plan/types.js';
import { fixedText, type ValueTemplate } from '../parse/values.js';
import { planXPath } from './expressions.js';

/** One string. */
export interface Text extends Plan {
  /** If it is made of the string values of nodes. One of those can be written without becoming a string. */
  source?: { nodes: Plan; separator: Plan };
}

/** An instruction that makes one text node. */
export interface TextNode extends Plan {
  text?: Text;
}

export const SPACE = stringLiteral(' ');
export const NO_SEPARATOR = stringLiteral('');

export function planTemplate(parts: ValueTemplate, scope: Scope, isText = false): Text {
  const fixed = fixedText(parts);
  if (fixed !== undefined) return stringLiteral(fixed);
  const texts = parts.map((part) => {
    if (typeof part === 'string') return stringLiteral(part);
    const value = planXPath(part, scope);
    return scope.context.isBackwardsCompatible && !isText ? firstText(value) : simpleContent(value, SPACE);
  });
  return texts.length === 1 ? texts[0] : concatenation(texts);
}

export function planOptionalTemplate(parts: ValueTemplate | undefined, scope: Scope): Plan | undefined {
  return parts && planTemplate(parts, scope);
}

/** As XSLT 1.0 makes a string. */
export function firstText(value: Plan): Text {
  return simpleContent(first(value.type.item.kind === 'node' ? value : atomize(value)), SPACE);
}

export const isTextNodes = ({ type }: Plan): boolean =>
  type.item.kind === 'node' && type.item.nodeKind === NodeKind.Text;

export function simpleContent(value: TextNode, separator: Plan): Text {
  if (value.text !== undefined) return value.text;
  const { item, max } = value.type;
  if (isAtomics(value.type)) return joinedText(value, separator);
  if (isTextNodes(value) && value.effects & Effects.MakesNodes) return adjoinedTexts(value);
  if (item.kind === 'node' && (max <= 1 || item.nodeKind !== undefined)) {
    const between = isTextNodes(value) ? NO_SEPARATOR : separator;
    const text = joinedText(value, between);
    return value.effects & Effects.MakesNodes
      ? text
      : {
          ...computed(STRING, [text], (emit) => valueOf(text, emit)),
          source: { nodes: value, separator: between },
        };
  }
  return computed(STRING, [value, separator], (emit) => {
    if (!(value.effects & Effects.MakesNodes))
      return js`simpleContentOf(${listOf(value, emit)}, ${valueOf(separator, emit)})`;
    const out = emit.variable(js`new SimpleContent(${valueOf(separator, emit)})`);
    writeTo(out, value, emit);
    return js`${out}.toString()`;
  });
}

/** The text nodes that instructions would make are never made. */
function adjoinedTexts(value: Plan): Plan {
  if (value.type.max <= 1 && value.atomized !== undefined) return joinedText(value, NO_SEPARATOR);
  return computed(STRING, [value], (emit) => {
    const text = emit.variable(js`""`);
    eachPiece(value, emit, (piece) => {
      if (piece.atomized !== undefined || piece.write === undefined)
        return emit.line(js`${text} += ${valueOf(joinedText(piece, NO_SEPARATOR), emit)};`);
      const out = emit.variable(js`new SimpleContent("")`);
      writeTo(out, piece, emit);
      emit.line(js`${text} += ${out}.toString();`);
    });
    return text;
  });
}

/** The statements that write a text as a string, from a node or NO_NODE, and from a Literal. */
export interface TextWriters {
  string(text: Code): Code;
  node(node: Code): Code;
  literal(literal: Code): Code;
}

export function writeText(text: Text, emit: Emitter, writers: TextWriters): void {
  const [fixed] = text.literals ?? [];
  if (typeof fixed === 'string' && fixed !== '')
    return emit.line(writers.literal(emit.shared(js`new Literal(${fixed})`)));
  if (text.source === undefined) return emit.line(writers.string(valueOf(text, emit)));
  const { nodes, separator } = text.source;
  if (nodes.type.max <= 1) return emit.line(writers.node(js`${valueOf(nodes, emit)} ?? ${NO_NODE}`));
  const between = emit.constant(valueOf(separator, emit));
  if (nodes.namePath !== undefined) {
    const path = namePathArguments(nodes.namePath, emit);
    const node = emit.variable(js`onlyOnPath(${path})`);
    const all = js`textsOnPath(${path}).join(${between})`;
    return emit.line(js`if (${node} === SEVERAL_NODES) ${writers.string(all)} else ${writers.node(node)}`);
  }
  const only = emit.variable(js`${NO_NODE}`);
  const several = emit.variable(js`undefined`);
  eachOf(nodes, emit, (node) => {
    emit.line(js`if (${only} === ${NO_NODE}) ${only} = ${node};`);
    emit.line(
      js`else ${several} = (${several} ?? stringValue(${only})) + ${between} + stringValue(${node});`,
    );
  });
  emit.line(js`if (${several} === undefined) ${writers.node(only)} else ${writers.string(several)}`);
}
