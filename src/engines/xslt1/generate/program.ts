// Names each declaration's JavaScript function, and writes the function once something refers to it.

import { typeConstant } from '../../../codegen/axes.js';
import { type Code, data, js } from '../../../codegen/code.js';
import { Emitter } from '../../../codegen/emitter.js';
import { clarkName } from '../../../xml/names.js';
import {
  type FunctionDefinition,
  type StaticType,
  Uses,
  type Variable,
} from '../../../xpath1/analyze/environment.js';
import { convert } from '../../../xpath1/generate/conversions.js';
import type { ExtensionFunctions } from '../../extension-functions.js';
import type { NamedRules } from '../../shared/rules.js';
import { sourceMapOf, type TracedPlace } from '../../shared/tracing.js';
import { CallAnalysis } from '../analyze/calls.js';
import { type Rule, rulesByMode } from '../analyze/rules.js';
import type { Diagnostics } from '../parse/diagnostics.js';
import type { Origin, StylesheetModel, Template } from '../parse/model.js';
import type { Program } from '../runtime/program.js';
import { typeOfBinding } from './bindings.js';
import * as declarations from './declarations.js';
import { generateDispatch } from './dispatch.js';
import { type TopLevel, XsltEnvironment } from './environment.js';
import type { Frame } from './frame.js';
import { builtInFunctions, javaScriptCall, userFunctionCall } from './functions.js';
import { whenMatches } from './patterns.js';

interface Mode {
  dispatcher: Code;
  usesSize: boolean;
  mayBounce: boolean;
}

function remembered<K, V>(map: Map<K, V>, key: K, make: () => V): V {
  if (!map.has(key)) map.set(key, make());
  return map.get(key)!;
}

export class ProgramWriter implements TopLevel {
  readonly calls: CallAnalysis;
  /** The names of the functions that the stylesheet refers to. */
  readonly usedFunctions = new Set<string>();
  private readonly emit = new Emitter();
  private readonly rules: Map<string, Rule[]>;
  private readonly pending: (() => void)[] = [];
  private readonly functions = new Map<object | string, Code>();
  private readonly modes = new Map<string, Mode>();
  private readonly globals = new Map<string, Variable>();
  private readonly parameterKeys = new Map<string, Code>();
  private readonly slots = new Map<string, { slot: number; type: Code }>();
  private readonly places: TracedPlace[] = [{}];
  private routineLabel: string | undefined;

  constructor(
    readonly model: StylesheetModel,
    private readonly diagnostics: Diagnostics,
    private readonly principal: Origin,
    private readonly isPlain: boolean,
    private readonly extensions: ExtensionFunctions = new Map(),
  ) {
    this.calls = new CallAnalysis(model);
    this.rules = rulesByMode(model.templates);
  }

  write(): Program {
    const { emit, model } = this;
    const table = (names: Iterable<string>, value: (name: string) => Code): Code =>
      js`new Map([${Array.from(names, (name) => js`[${name}, ${value(name)}]`)}])`;
    const getter = ({ type, generate }: Variable): Code => js`() => ${convert(generate(), type, 'any')}`;
    const members = [
      js`modes: ${table(new Set(['', ...this.rules.keys()]), (name) => this.mode(name).dispatcher)}`,
      js`templates: ${table(model.namedTemplates.keys(), (name) => this.template(model.namedTemplates.get(name)!))}`,
      js`globals: ${table(model.globals.keys(), (name) => getter(this.variable(name)!))}`,
      js`functions: ${table(model.functions.keys(), (name) => this.userFunction(name))}`,
      js`keys: ${table(model.keys.keys(), (name) => declarations.declareKey(model.keys.get(name)!, this.frame(this.principal)))}`,
    ];
    for (const write of this.pending) write();
    emit.origin = 0;
    emit.line(js`const slots = slotTable([${Array.from(this.slots.values(), ({ type }) => type)}]);`);
    emit.line(js`var run;`);
    emit.line(js`return { ${members}, attach(next) { run = next; reset(); } };`);
    const { spaceRules, decimalFormats } = model;
    const { source, origins } = emit.finish();
    const namespaces = [...this.principal.namespaces];
    return {
      source,
      ...sourceMapOf(origins, this.places),
      namespaces,
      spaceRules,
      decimalFormats: [...decimalFormats],
    };
  }

  /** Lines written from now on are reported as coming from this place. */
  trace({ place }: Origin): void {
    const last = this.places[this.emit.origin];
    if (last.line === place.line && last.column === place.column && last.file === place.file) return;
    this.emit.origin = this.places.push({ ...place, template: this.routineLabel }) - 1;
  }

  template(template: Template): Code {
    return this.declared(template, js`template`, (name) =>
      declarations.declareTemplate(name, template, this.frame(template.origin, template.label)),
    );
  }

  mode(name: string): Mode {
    return remembered(this.modes, name, () => {
      const rules = this.rules.get(name) ?? [];
      return {
        dispatcher: this.dispatcher(`mode ${name}`, name, rules),
        usesSize: rules.some(({ template }) => this.calls.sizeUsers.has(template)),
        mayBounce: rules.some(({ template }) => this.calls.bouncingTemplates.has(template)),
      };
    });
  }

  /** The dispatcher that xsl:apply-imports uses while a template is the current rule (XSLT 1.0 §5.6). */
  importsDispatcher({ mode, imported, precedence }: Template): Code {
    const rules = this.rules.get(mode)!.filter(({ template }) => imported.has(template.precedence));
    return this.dispatcher(`imports ${precedence} ${mode}`, mode, rules);
  }

  matcher(rule: Rule): Code {
    return this.declared(rule, js`matches`, (name) => {
      const frame = this.frame(rule.template.origin, rule.template.label);
      this.emit.declareFunction(name, [frame.node], () => {
        whenMatches(rule.path, { ...frame, position: js`1`, size: js`1` }, () =>
          this.emit.line(js`return true;`),
        );
        this.emit.line(js`return false;`);
      });
    });
  }

  attributeSet(name: string, user: Origin): Code | undefined {
    const parts = this.model.attributeSets.get(name);
    if (parts === undefined) {
      this.diagnostics.warn(user, 'XTSE0710', `There is no attribute set "${name}".`);
      return undefined;
    }
    return this.declared(parts, js`attributes`, (code) =>
      declarations.declareAttributeSet(code, parts, this.frame(parts[0].origin)),
    );
  }

  /** The property under which xsl:apply-templates passes a parameter. */
  parameterKey(name: string): Code {
    return remembered(this.parameterKeys, name, () => this.emit.name(js`argument`));
  }

  /** A small number for a kind and name that rules mention, from 1 up. */
  slot({ kind, uri, local }: NamedRules): number {
    const make = (): { slot: number; type: Code } => ({
      slot: this.slots.size + 1,
      type: typeConstant(kind, uri, local, this.emit),
    });
    return remembered(this.slots, `${kind} ${clarkName(uri, local)}`, make).slot;
  }

  conflictWarning(winner: Template, rival: Template): Code {
    const message = `The templates ${winner.label} and ${rival.label} (line ${rival.origin.place.line}) match a node equally well; the last is used.`;
    return this.emit.shared(data({ message, w3cCode: 'XTRE0540', ...winner.origin.place }));
  }

  variable(name: string): Variable | undefined {
    const global = this.model.globals.get(name);
    if (global === undefined || this.globals.has(name)) return this.globals.get(name);
    const slot = this.emit.runVariable();
    const variable: Variable = { type: 'any', uses: Uses.Run, generate: () => js`(${slot} ?? ${compute})` };
    const compute = js`${this.declared(global, js`global`, (code) =>
      declarations.declareGlobal(
        code,
        slot,
        variable.type,
        global,
        this.frame(global.origin, `variable ${name}`),
      ),
    )}()`;
    // Known before its type is, since a circular definition leads back here.
    this.globals.set(name, variable);
    if (!global.isParameter) variable.type = this.typeOfGlobal(name);
    return variable;
  }

  function(name: string): FunctionDefinition | undefined {
    this.usedFunctions.add(name);
    const routine = this.model.functions.get(name);
    if (routine === undefined)
      return this.extensions.has(name) ? javaScriptCall(name) : builtInFunctions.get(name);
    return builtInFunctions.get(name) ?? userFunctionCall(this.userFunction(name), routine.parameters.length);
  }

  functionNames(): string[] {
    return [...builtInFunctions.keys(), ...this.model.functions.keys(), ...this.extensions.keys()];
  }

  reportFault(origin: Origin, w3cCode: string, message: string): void {
    this.diagnostics.warn(origin, w3cCode, message);
  }

  private typeOfGlobal(name: string): StaticType {
    const global = this.model.globals.get(name)!;
    return typeOfBinding(global, new XsltEnvironment(this, global.origin, js`node`));
  }

  private userFunction(name: string): Code {
    const routine = this.model.functions.get(name)!;
    return this.declared(routine, js`userFunction`, (code) =>
      declarations.declareUserFunction(code, routine, this.frame(routine.origin, routine.label)),
    );
  }

  private dispatcher(key: string, mode: string, rules: Rule[]): Code {
    return this.declared(key, js`apply`, (name) => {
      const frame = this.frame(this.principal);
      const { out, node, position, size } = frame;
      this.emit.origin = 0;
      this.emit.declareFunction(name, [out, node, position, size, js`args`], () =>
        generateDispatch(mode, rules, frame),
      );
    });
  }

  private declared(owner: object | string, stem: Code, write: (name: Code) => void): Code {
    return remembered(this.functions, owner, () => {
      const name = this.emit.name(stem);
      this.pending.push(() => write(name));
      return name;
    });
  }

  /** The frame at the start of a function. */
  private frame(origin: Origin, label?: string): Frame {
    this.routineLabel = label;
    this.emit.origin = 0;
    this.trace(origin);
    const node = js`node`;
    const environment = new XsltEnvironment(this, origin, node);
    return {
      program: this,
      emit: this.emit,
      environment,
      isPlain: this.isPlain,
      out: js`out`,
      node,
      position: js`position`,
      size: js`size`,
    };
  }
}
