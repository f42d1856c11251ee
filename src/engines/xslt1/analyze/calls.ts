// What templates need of their callers, and which calls must not grow the stack.

import { type Expression, operandsOf } from '../../../xpath1/parse/syntax.js';
import { dynamicCalls } from '../exslt/dynamic.js';
import type { Binding, Instruction, StylesheetModel, Template } from '../parse/model.js';

/** The expressions and instructions directly inside an instruction that run with its own focus. */
function partsOf(instruction: Instruction): { expressions: (Expression | undefined)[]; body: Instruction[] } {
  const ofBindings = (bindings: Binding[]): ReturnType<typeof partsOf> => ({
    expressions: bindings.map(({ select }) => select),
    body: bindings.flatMap(({ body }) => body),
  });
  switch (instruction.kind) {
    case 'value-of':
    case 'copy-of':
      return { expressions: [instruction.select], body: [] };
    case 'literal-element':
      return { expressions: instruction.attributes.map(({ value }) => value), body: instruction.body };
    case 'element':
    case 'attribute':
      return { expressions: [instruction.name, instruction.namespace], body: instruction.body };
    case 'processing-instruction':
      return { expressions: [instruction.name], body: instruction.body };
    case 'comment':
    case 'copy':
    case 'message':
      return { expressions: [], body: instruction.body };
    case 'document':
      return {
        expressions: [...instruction.hrefs, ...instruction.attributes.map(([, value]) => value)],
        body: instruction.body,
      };
    case 'number': {
      const { value, format, groupingSeparator, groupingSize } = instruction;
      return { expressions: [value, format, groupingSeparator, groupingSize], body: [] };
    }
    case 'apply-templates':
    case 'for-each': {
      const { expressions, body } = ofBindings(instruction.kind === 'for-each' ? [] : instruction.args);
      const options = instruction.sorts.flatMap(({ order, dataType, lang, caseOrder }) => [
        order,
        dataType,
        lang,
        caseOrder,
      ]);
      return { expressions: [instruction.select, ...options, ...expressions], body };
    }
    case 'call-template':
      return ofBindings(instruction.args);
    case 'variable':
    case 'result':
      return ofBindings([instruction.binding]);
    case 'choose':
      return {
        expressions: instruction.branches.map(({ test }) => test),
        body: instruction.branches.flatMap(({ body }) => body),
      };
    default:
      return { expressions: [], body: [] };
  }
}

/** A body's instructions at every depth; those under xsl:for-each, which has a focus of its own, only if asked. */
function instructionsIn(body: Instruction[], entersLoops = false, found: Instruction[] = []): Instruction[] {
  for (const instruction of body) {
    found.push(instruction);
    instructionsIn(partsOf(instruction).body, entersLoops, found);
    if (entersLoops && instruction.kind === 'for-each') instructionsIn(instruction.body, entersLoops, found);
  }
  return found;
}

/** A template's body, after the defaults of its parameters. */
function wholeBody({ parameters, body, origin }: Template): Instruction[] {
  return [...parameters.map<Instruction>((binding) => ({ kind: 'variable', origin, binding })), ...body];
}

/** The instructions after which a body does nothing more. */
function tailInstructions(body: Instruction[]): Instruction[] {
  const last = body.at(-1);
  if (last === undefined) return [];
  return last.kind === 'choose' ? last.branches.flatMap((branch) => tailInstructions(branch.body)) : [last];
}

/** `following-sibling::x[1]` and its like: applying templates to it is how 1.0 walks a list. */
function isNextSibling(select: Expression): boolean {
  if (select.kind !== 'path' || select.start !== 'context' || select.steps.length !== 1) return false;
  const [{ axis, predicates }] = select.steps;
  return axis.endsWith('-sibling') && predicates.some(({ kind }) => kind === 'number');
}

export class CallAnalysis {
  /** Tail calls of a template to itself, which become a loop. */
  readonly loopingCalls = new Set<Instruction>();
  /** Other tail calls that may recur. They are handed back to the caller, to be made from there. */
  readonly bouncingCalls = new Set<Instruction>();
  readonly loopingTemplates = new Set<Template>();
  readonly bouncingTemplates = new Set<Template>();
  /** Templates that may call last(), so that a caller must count the nodes first. */
  readonly sizeUsers: ReadonlySet<Template>;
  /** Templates that may reach xsl:apply-imports, and so need to know the current rule. */
  readonly importUsers: ReadonlySet<Template>;
  private readonly attributeSetsUseSize: boolean = false;

  constructor(private readonly model: StylesheetModel) {
    const sets = [...model.attributeSets.values()].flat();
    this.attributeSetsUseSize = instructionsIn(sets.flatMap(({ body }) => body)).some(
      (instruction) => this.asksSize(instruction) || instruction.kind === 'call-template',
    );
    this.sizeUsers = this.closure((instruction) => this.asksSize(instruction));
    this.importUsers = this.closure(({ kind }) => kind === 'apply-imports', true);
    for (const template of model.templates) this.findTailCalls(template);
  }

  usesSize(body: Instruction[]): boolean {
    return instructionsIn(body).some((instruction) => {
      const callee = this.callee(instruction);
      return this.asksSize(instruction) || (callee !== undefined && this.sizeUsers.has(callee));
    });
  }

  private asksSize(instruction: Instruction): boolean {
    if (instruction.kind === 'apply-imports') return true;
    if (this.attributeSetsUseSize && 'attributeSets' in instruction && instruction.attributeSets.length > 0)
      return true;
    return partsOf(instruction).expressions.some((expression) => expression && this.callsLast(expression));
  }

  private callsLast(expression: Expression): boolean {
    if (expression.kind === 'call') {
      const { name } = expression;
      if (name === 'last' || dynamicCalls.has(name) || this.model.functions.has(name)) return true;
    }
    return operandsOf(expression).some((operand) => this.callsLast(operand));
  }

  private callee(instruction: Instruction): Template | undefined {
    return instruction.kind === 'call-template' ? this.model.namedTemplates.get(instruction.name) : undefined;
  }

  /** The templates that hold an instruction that passes a test, and all that call them. */
  private closure(test: (instruction: Instruction) => boolean, entersLoops = false): Set<Template> {
    const callers = new Map<Template, Template[]>(this.model.templates.map((template) => [template, []]));
    const found = new Set<Template>();
    for (const template of this.model.templates) {
      for (const instruction of instructionsIn(wholeBody(template), entersLoops)) {
        if (test(instruction)) found.add(template);
        const callee = this.callee(instruction);
        if (callee !== undefined) callers.get(callee)!.push(template);
      }
    }
    for (const template of found) for (const caller of callers.get(template)!) found.add(caller);
    return found;
  }

  private findTailCalls(template: Template): void {
    for (const instruction of tailInstructions(template.body)) {
      const callee = this.callee(instruction);
      const walksSiblings = instruction.kind === 'apply-templates' && isNextSibling(instruction.select);
      if (callee === template) {
        this.loopingCalls.add(instruction);
        this.loopingTemplates.add(template);
      } else if (walksSiblings || (callee !== undefined && this.leadsBackTo(template, callee))) {
        this.bouncingCalls.add(instruction);
        this.bouncingTemplates.add(template);
      }
    }
  }

  private leadsBackTo(caller: Template, first: Template): boolean {
    const reached = new Set([first]);
    for (const template of reached) {
      for (const instruction of tailInstructions(template.body)) {
        const callee = this.callee(instruction);
        if (callee !== undefined) reached.add(callee);
      }
    }
    return reached.has(caller);
  }
}
