// A mode's function: the choice among its rules (XSLT 3.0 §6.4), and then its built-in rule (§6.7).

import { type Code, data, js } from '../../../codegen/code.js';
import type { Emitter } from '../../../codegen/emitter.js';
import { NodeKind } from '../../../xml/tree.js';
import type { Plan } from '../../../xpath31/plan/plan.js';
import type { ModeProperties, Rank } from '../parse/model.js';
import type { CurrentRule } from '../runtime/program.js';
import { writeFinishedCall } from './calls.js';
import { opaque } from './context.js';
import { writeDispatch } from './dispatch.js';
import type { Alternative } from './patterns.js';
import type { ProgramWriter } from './program.js';
import type { Needs, Template } from './templates.js';

export interface ModePlan extends Plan {
  /** If it is known when compiling. */
  known?: Mode;
}

interface Rule extends Rank {
  template: Template;
  alternative: Alternative;
  priority: number;
  /** Its place in the mode, best first. */
  index: number;
}

const PARAMETERS = [js`out`, js`item`, js`position`, js`size`, js`inherited`, js`args`];
const inRange = ({ index }: Rule): Code => js`first <= ${index} && ${index} <= last`;

/** Leaves out each copy of a rule that no search can reach without first passing a better copy. */
function withoutShadowed(rules: Omit<Rule, 'index'>[]): Omit<Rule, 'index'>[] {
  const kept: Omit<Rule, 'index'>[] = [];
  const passed = new Set<Alternative>();
  // xsl:next-match starts a search just after its own rule, and xsl:apply-imports at the next lower precedence.
  let restartsBelow = -1;
  for (const rule of rules) {
    if (rule.precedence < restartsBelow) {
      passed.clear();
      restartsBelow = -1;
    }
    if (passed.has(rule.alternative)) continue;

    kept.push(rule);
    passed.add(rule.alternative);
    if (rule.template.needs.rule) {
      passed.clear();
      restartsBelow = rule.precedence;
    }
  }
  return kept;
}

export class Mode {
  readonly plan: ModePlan;
  readonly code: Code;
  /** In declaration order. */
  readonly templates: Template[] = [];
  /** Those of all its rules, once it is settled. */
  needs: Needs = { position: false, size: false, rule: false };
  private rules: Rule[] = [];

  constructor(
    program: ProgramWriter,
    readonly name: string,
    readonly properties: ModeProperties,
  ) {
    this.code = program.emit.name(js`mode`);
    this.plan = { ...opaque(this.code), known: this };
  }

  /** For when every template is planned. */
  settle(): void {
    const all = this.templates.map(({ needs }) => needs);
    const any = (part: keyof Needs): boolean => all.some((needs) => needs[part]);
    this.needs = { position: any('position'), size: any('size'), rule: any('rule') };

    const rules = this.templates.toReversed().flatMap((template) => {
      const { priority, ranks } = template.declaration;
      // Only xsl:next-match and xsl:apply-imports can reach the lower ranks of a module that is imported again.
      return (this.needs.rule ? ranks : ranks.slice(-1)).flatMap(({ precedence, lowestImported }) =>
        template.alternatives.map((alternative) => ({
          template,
          alternative,
          precedence,
          lowestImported,
          priority: priority ?? alternative.priority,
        })),
      );
    });
    rules.sort((left, right) => right.precedence - left.precedence || right.priority - left.priority);
    this.rules = withoutShadowed(rules).map((rule, index) => ({ ...rule, index }));
  }

  write(emit: Emitter): void {
    const { rules, needs } = this;
    const range = needs.rule ? [js`first = 0`, js`last = ${rules.length}`] : [];
    const hasRival = this.writeRivalSearch(emit);
    emit.declareFunction(this.code, [...PARAMETERS, ...range], () => {
      if (this.properties.typed === 'lax') emit.line(js`refuseUntyped(item);`);
      const choose = (rule: Rule): void => {
        const { template } = rule;
        if (hasRival !== undefined) this.writeConflictCheck(rule, hasRival, emit);
        const current = template.needs.rule ? emit.shared(data(this.currentRule(rule))) : undefined;
        emit.line(
          js`return ${template.name}(out, item, position, size, inherited, ${this.code}, ${current}, args);`,
        );
      };
      writeDispatch(emit, rules, js`item`, choose, needs.rule ? inRange : undefined);
      this.writeBuiltInRule(emit);
    });
  }

  /** With a priority of its own, a template is one rule however many alternatives its pattern has. */
  private currentRule({ template, index, precedence, lowestImported }: Rule): CurrentRule {
    const { rules } = this;
    const { priority } = template.declaration;
    let next = index + 1;
    while (
      priority !== undefined &&
      rules[next]?.template === template &&
      rules[next].precedence === precedence
    )
      next++;
    return {
      next,
      firstImported: rules.findLastIndex((rule) => rule.precedence >= precedence) + 1,
      lastImported: rules.findLastIndex((rule) => rule.precedence >= lowestImported),
    };
  }

  /** A function that says whether any rule in a range matches, if the mode minds about conflicts. */
  private writeRivalSearch(emit: Emitter): Code | undefined {
    const { properties } = this;
    if (properties['on-multiple-match'] !== 'fail' && !properties['warning-on-multiple-match'])
      return undefined;
    return emit.declareFunction(emit.name(js`hasRival`), [js`item`, js`first`, js`last`], () =>
      writeDispatch(emit, this.rules, js`item`, () => emit.line(js`return true;`), inRange),
    );
  }

  private writeConflictCheck({ template, precedence, priority }: Rule, hasRival: Code, emit: Emitter): void {
    const equals = this.rules.filter((rule) => rule.precedence === precedence && rule.priority === priority);
    const first = equals.findLast((rule) => rule.template === template)!.index + 1;
    const last = equals.at(-1)!.index;
    if (first > last) return;
    const reaction =
      this.properties['on-multiple-match'] === 'fail'
        ? js`fail("XTDE0540", severalMatches(item))`
        : js`run.warn(severalMatches(item), ${data(template.declaration.context.place)}, "XTDE0540")`;
    emit.line(js`if (${hasRival}(item, ${first}, ${last})) ${reaction};`);
  }

  private writeBuiltInRule(emit: Emitter): void {
    const { 'on-no-match': action = 'text-only-copy', 'warning-on-no-match': warns } = this.properties;
    if (warns) emit.line(js`run.warn(noMatch(item), {});`);
    if (action === 'fail') return emit.line(js`fail("XTDE0555", noMatch(item));`);
    if (action === 'deep-copy') return emit.line(js`copyItem(out, item, true);`);
    emit.block(js`if (typeof item !== "number")`, () => {
      if (action === 'shallow-copy') emit.line(js`out.item(item);`);
      else if (action !== 'deep-skip')
        emit.line(js`applyToMembers(${this.code}, out, item, inherited, args);`);
      if (action === 'text-only-copy')
        emit.line(js`if (!(item instanceof FunctionItem)) out.text(stringOf(item));`);
    });
    emit.block(
      js`else if (kindOf(item) <= ${action === 'deep-skip' ? NodeKind.Root : NodeKind.Element})`,
      () => {
        const content = emit.constant(js`contentStart(item)`);
        if (action === 'shallow-copy') emit.line(js`out.startCopy(item, true);`);
        if (action.startsWith('shallow')) this.writeApplyToSiblings(js`item + 1`, content, emit);
        this.writeApplyToSiblings(content, emit.constant(js`nodes.end[item]`), emit);
        if (action === 'shallow-copy') emit.line(js`out.endCopy(item);`);
      },
    );
    if (action === 'shallow-copy') emit.line(js`else out.copy(item, true);`);
    if (action === 'text-only-copy')
      emit.line(js`else if (kindOf(item) <= ${NodeKind.Text}) out.textFrom(item);`);
  }

  private writeApplyToSiblings(first: Code, end: Code, emit: Emitter): void {
    const size = this.needs.size ? emit.constant(js`countSiblings(${first}, ${end})`) : js`1`;
    emit.block(js`for (let node = ${first}, count = 1; node < ${end}; node = nodes.end[node], count++)`, () =>
      writeFinishedCall(js`out`, emit, () => js`${this.code}(out, node, count, ${size}, inherited, args)`),
    );
  }
}
