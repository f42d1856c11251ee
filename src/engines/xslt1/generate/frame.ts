import type { Code } from '../../../codegen/code.js';
import type { Origin, Template } from '../parse/model.js';
import type { XsltContext } from './environment.js';
import type { ProgramWriter } from './program.js';

/** Where an instruction is being generated. */
export interface Frame extends XsltContext {
  program: ProgramWriter;
  /** The Receiver that results go to. */
  out: Code;
  /** The enclosing template, and the variable that holds the dispatcher for xsl:apply-imports. */
  template?: Template;
  imports?: Code;
  /** The enclosing routine's JavaScript parameters, by name. */
  parameters?: ReadonlyMap<string, Code>;
  /** The variable that func:result sets. */
  result?: Code;
}

/** The same frame at another place in the stylesheet; lines written from now on are traced to it. */
export function at(origin: Origin, frame: Frame): Frame {
  frame.program.trace(origin);
  return { ...frame, environment: frame.environment.at(origin) };
}

/** A frame in which a node has become the current one. */
export function focusedOn(node: Code, position: Code, size: Code, frame: Frame): Frame {
  return { ...frame, node, position, size, environment: frame.environment.withCurrent(node) };
}
