// Plans every declaration of a stylesheet, and then writes them all as one JavaScript program.

import { type Code, js } from '../../../codegen/code.js';
import { Emitter } from '../../../codegen/emitter.js';
import { ANYTHING } from '../../../xdm/sequence-type.js';
import { clarkName } from '../../../xml/names.js';
import { Effects } from '../../../xpath31/effects.js';
import type { Name } from '../../../xpath31/parse/syntax.js';
import { failure } from '../../../xpath31/plan/literals.js';
import type { Plan } from '../../../xpath31/plan/plan.js';
import { settleCalls } from '../../../xpath31/plan/reuse.js';
import { type Callable, Scope } from '../../../xpath31/plan/scope.js';
import type { ExtensionFunctions } from '../../extension-functions.js';
import { type SourceMap, sourceMapOf, type TracedPlace } from '../../shared/tracing.js';
import { declineSaxonJs } from '../declined.js';
import { functionKey } from '../names.js';
import {
  isBackwardsCompatible,
  placed,
  refuse,
  RESERVED_NAMESPACES,
  type StaticContext,
} from '../parse/context.js';
import { type Declared, isMandatory, partsOf, type StylesheetModel, type Xsl } from '../parse/model.js';
import { isPublic } from '../parse/visibility.js';
import type { ParameterFacts, Program } from '../runtime/program.js';
import type { InheritedPart } from './context.js';
import type { HostContext } from './expressions.js';
import { javaScriptFunction } from './extension-calls.js';
import { StylesheetFunction } from './functions.js';
import { GlobalVariable } from './globals.js';
import { Accumulator, Key } from './indexes.js';
import { xsltFunction } from './library.js';
import { Mode } from './modes.js';
import { Routine } from './routine.js';
import { AttributeSet, Template } from './templates.js';

const READING =
  /^(?:doc|document|(?:doc|stream)-available|(?:uri-)?collection|unparsed-text.*|json-doc|parse-xml.*)$/;
const VOLATILE = /^(?:current-(?:date|time|dateTime)|random-number-generator)$/;
const CALLING_ANY = /^(?:transform|function-lookup)$/;

export class ProgramWriter {
  readonly emit = new Emitter();
  readonly routines: Routine[] = [];
  /** The routines that are being planned, innermost last. */
  readonly planning: Routine[] = [];
  /** The parts of the dynamic context that some template reads from its caller's. */
  readonly inheritedParts = new Set<InheritedPart>();
  /** Those that some rule declares, and those that some template declares as tunnel parameters. */
  readonly argumentNames: string[];
  readonly tunnelNames: string[];
  readonly topScope: Scope;
  readonly unnamedMode: Mode;
  readonly attributeSets = new Map<string, AttributeSet>();
  /** Whether a run may call the resolver, and whether it may depend on the clock or on chance. */
  readsResources = false;
  isVolatile = false;
  /** Whether some text is written without escaping, which a sequence of nodes cannot stand for. */
  disablesEscaping = false;
  /** What a call of any function item in the program may do. */
  private functionItemEffects = Effects.OfDynamicCall;

  private readonly places: TracedPlace[] = [{}];
  private readonly contexts = new Map<StaticContext['namespaces'], Map<string, HostContext>>();
  private readonly modes = new Map<string, Mode>();
  private readonly templates: Template[] = [];
  private readonly namedTemplates = new Map<string, Template>();
  private readonly functions = new Map<string, StylesheetFunction>();
  private readonly globals = new Map<string, GlobalVariable>();
  private readonly keys = new Map<string, Key>();
  private readonly accumulators = new Map<string, Accumulator>();

  constructor(
    readonly model: StylesheetModel,
    private readonly extensions?: ExtensionFunctions,
  ) {
    const namesOf = (templates: Xsl<'template'>[], isTunnel: boolean): string[] => [
      ...new Set(
        templates
          .flatMap((template) => partsOf(template, 'param'))
          .filter(({ tunnel = false }) => tunnel === isTunnel)
          .map(({ name }) => name),
      ),
    ];
    this.argumentNames = namesOf(
      model.templates.filter(({ match }) => match !== undefined),
      false,
    );
    this.tunnelNames = namesOf(model.templates, true);
    this.topScope = new Scope(this.contextOf(model.top.context));
    for (const name of ['', ...model.modes.keys()])
      this.modes.set(name, new Mode(this, name, model.modes.get(name) ?? {}));
    this.unnamedMode = this.modes.get('')!;
    for (const declaration of model.declared) placed(declaration.context, () => this.declare(declaration));
    for (const [name, sets] of model.attributeSets)
      this.attributeSets.set(name, new AttributeSet(this, sets));
    for (const [name, keys] of model.keys) this.keys.set(name, new Key(this, keys));
  }

  get allModes(): Mode[] {
    return [...this.modes.values()];
  }

  mode(name: string): Mode {
    const { top, modes } = this.model;
    if (top.kind === 'package' && top['declared-modes'] !== false && !modes.has(name))
      refuse(
        'XTSE3085',
        `The ${name === '' ? 'unnamed mode' : `mode "${name}"`} needs an xsl:mode declaration.`,
      );
    if (!this.modes.has(name)) this.modes.set(name, new Mode(this, name, {}));
    return this.modes.get(name)!;
  }

  namedTemplate(name: string): Template | undefined {
    return this.namedTemplates.get(name);
  }

  /** An origin for the Emitter. */
  originOf({ place }: StaticContext, routine = this.planning.at(-1)): number {
    return this.places.push({ ...place, template: routine?.label }) - 1;
  }

  /** Most elements of a module share one. */
  contextOf(context: StaticContext): HostContext {
    const { namespaces, baseUri, defaultElementNamespace, defaultCollation } = context;
    const facts = {
      baseUri,
      defaultElementNamespace,
      defaultCollation,
      isBackwardsCompatible: isBackwardsCompatible(context),
    };
    const key = Object.values(facts).join(' ');
    if (!this.contexts.has(namespaces)) this.contexts.set(namespaces, new Map());
    const known = this.contexts.get(namespaces)!;
    if (!known.has(key)) {
      const lookUp = (name: Name, arity: number): Callable | undefined =>
        this.function(name, arity, facts.isBackwardsCompatible);
      known.set(key, {
        ...facts,
        namespaces,
        program: this,
        variable: (name) => this.variable(name),
        function: lookUp,
        onFunctionItem: (effects) => this.noteFunctionItem(effects),
      });
    }
    return known.get(key)!;
  }

  /** `effects` are those of its body. */
  noteFunctionItem(effects: Effects): void {
    this.functionItemEffects |= effects & Effects.CallsUnplanned ? Effects.Unknown : effects;
  }

  write(): Program {
    const { emit, model, routines } = this;
    const { context } = model.top;
    if (context.defaultMode !== '') placed(context, () => this.mode(context.defaultMode));
    for (const routine of routines) routine.prepare();
    for (const template of this.templates)
      for (const mode of template.modes === '#all' ? this.allModes : template.modes)
        mode.templates.push(template);
    for (const mode of this.allModes) mode.settle();
    for (const unit of [...routines, ...this.allModes]) {
      emit.origin = 0;
      settleCalls(emit, (unsettled) => this.effectsOfCalls(unsettled, unit));
      unit.write(emit);
    }
    emit.origin = 0;
    this.writeLinkedProgram();
    const { source, origins } = emit.finish();
    return { source, ...sourceMapOf(origins, this.places), ...this.facts() };
  }

  private effectsOfCalls(unsettled: Effects, caller: Routine | Mode): Effects {
    let effects = unsettled;
    if (effects & Effects.CallsUnplanned)
      effects |= caller instanceof Routine ? caller.effectsOfCallees : Effects.Unknown;
    return effects & Effects.CallsItem ? effects | this.functionItemEffects : effects;
  }

  /** A declaration that another overrides is compiled too, for its static errors. */
  private declare(declaration: Declared): void {
    const { model } = this;
    switch (declaration.kind) {
      case 'template': {
        const { match, mode = [declaration.context.defaultMode], name } = declaration;
        const modes = match === undefined ? [] : mode === '#all' ? mode : mode.map((each) => this.mode(each));
        const template = new Template(this, declaration, modes);
        this.templates.push(template);
        if (name !== undefined && model.namedTemplates.get(name) === declaration)
          this.namedTemplates.set(name, template);
        break;
      }
      case 'function': {
        const key = functionKey(declaration.name, declaration.parts.length);
        const routine = new StylesheetFunction(this, declaration);
        if (model.functions.get(key) === declaration) this.functions.set(key, routine);
        break;
      }
      case 'variable':
      case 'param': {
        const routine = new GlobalVariable(this, declaration);
        if (model.globals.get(declaration.name) === declaration) this.globals.set(declaration.name, routine);
        break;
      }
      case 'accumulator': {
        const routine = new Accumulator(this, declaration);
        if (model.accumulators.get(declaration.name) === declaration)
          this.accumulators.set(declaration.name, routine);
      }
    }
  }

  /** A global variable is not in scope in its own declaration (XSLT 3.0 §9.9). */
  private variable({ uri, local }: Name): Plan | undefined {
    const global = this.globals.get(clarkName(uri, local));
    return global === this.planning.at(-1) ? undefined : global?.reference();
  }

  private function(name: Name, arity: number, isLenient: boolean): Callable | undefined {
    const { uri, local, lexical } = name;
    this.readsResources ||= READING.test(local) || CALLING_ANY.test(local);
    this.isVolatile ||= VOLATILE.test(local) || CALLING_ANY.test(local);
    const found = this.functions.get(functionKey(clarkName(uri, local), arity)) ?? xsltFunction(name, arity);
    if (found !== undefined) return found;
    const extension = this.extensions?.get(clarkName(uri, local));
    if (extension !== undefined) {
      this.isVolatile ||= !extension.isPure;
      return javaScriptFunction(clarkName(uri, local), arity, extension.isPure);
    }
    const { file, line, column } = this.places.at(-1)!;
    declineSaxonJs(name, { file, line, column });
    if (!isLenient || uri === '' || RESERVED_NAMESPACES.has(uri)) return undefined;
    // XSLT 1.0 lets a stylesheet name an extension function that it never calls.
    const call = (): Plan => failure('XTDE1425', `The extension function ${lexical}() is not available.`);
    return { parameters: new Array(arity).fill(ANYTHING), result: ANYTHING, call };
  }

  private writeLinkedProgram(): void {
    const { emit } = this;
    const table = <T>(members: Map<string, T>, codeOf: (member: T) => Code): Code =>
      js`new Map([${Array.from(members, ([key, member]) => js`[${key}, ${codeOf(member)}]`)}])`;
    const holders = Array.from(this.globals.values(), ({ holder }) => holder);
    emit.line(js`var run; const globals = [${holders}];`);
    emit.line(
      js`return { ${[
        js`modes: ${table(this.modes, ({ code }) => code)}`,
        js`templates: ${table(this.namedTemplates, ({ name }) => name)}`,
        js`functions: ${table(this.functions, ({ name }) => name)}`,
        js`keys: ${table(this.keys, ({ definition }) => definition)}`,
        js`accumulators: ${table(this.accumulators, ({ definition }) => definition)}`,
        js`attach(next) { run = next; reset(); for (const each of globals) each.forget(); }`,
      ]} };`,
    );
  }

  private facts(): Omit<Program, 'source' | keyof SourceMap> {
    const { model, argumentNames, tunnelNames } = this;
    const { defaultMode, version, namespaces } = model.top.context;
    const mayStartIn = ({ name, properties }: Mode): boolean =>
      name === '' || name === defaultMode || isPublic(properties);
    return {
      argumentNames,
      tunnelNames,
      defaultMode,
      namespaces: [...namespaces],
      defaultsToXml: version < 2,
      spaceRules: model.spaceRules,
      decimalFormats: [...model.decimalFormats],
      outputs: [...model.outputs],
      globalContextItem: { as: model.globalContextItem?.as, use: model.globalContextItem?.use },
      parameters: [...model.globals.values()].filter((global) => global.kind === 'param').map(parameterFacts),
      modes: this.allModes
        .filter(mayStartIn)
        .map(({ name, properties }) => [name, properties['use-accumulators'] ?? []]),
      templates: [...this.namedTemplates]
        .filter(([, { declaration }]) => isPublic(declaration))
        .map(([name, { positional }]) => [name, positional?.map(parameterFacts)]),
      functions: Array.from(this.functions, ([key, { facts }]) => [key, facts]),
    };
  }
}

function parameterFacts(parameter: Xsl<'param'>): ParameterFacts {
  return {
    name: parameter.name,
    as: parameter.as,
    isMandatory: isMandatory(parameter),
    isRequired: parameter.required === true,
    place: parameter.context.place,
  };
}
