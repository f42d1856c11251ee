// Compiles one expression by itself, and gives the run time that every program made of plans needs.

import { js } from '../codegen/code.js';
import { Emitter, link } from '../codegen/emitter.js';
import { XPathError } from '../xdm/errors.js';
import type { FunctionItem, Item, QNameValue, Sequence, Whole } from '../xdm/items.js';
import { ANYTHING } from '../xdm/sequence-type.js';
import { CODEPOINT_COLLATION } from './collations/collations.js';
import type { DynamicContext } from './dynamic-context.js';
import type { CallSite } from './functions/definition.js';
import { parseXPath } from './parse/parser.js';
import { StaticError } from './parse/scanner.js';
import type { Expression } from './parse/syntax.js';
import { builtInFunction } from './plan/calls.js';
import { planExpression } from './plan/expression.js';
import { FocusBindings } from './plan/focus.js';
import { listOf } from './plan/generate.js';
import { Binding } from './plan/plan.js';
import { Scope, type StaticContext } from './plan/scope.js';
import { ITEM } from './plan/types.js';
import { planRuntime } from './runtime/index.js';

export interface XPathOptions extends Partial<StaticContext> {
  /** The variables whose values each evaluation is given, as `local` or `{uri}local`. */
  variables?: readonly string[];
  /** In place of `xpath31Runtime`, for a host whose functions or variables need more. */
  runtime?: object;
}

export interface Evaluation {
  /** Absent if there is no focus. */
  item?: Item;
  position?: number;
  size?: number;
  /** In the order of `variables`. */
  values?: readonly Sequence[];
}

export type CompiledXPath = (run: DynamicContext, evaluation?: Evaluation) => Sequence;

/** A static error is thrown as an XPathError with its code. */
export function compileXPath(source: string | Expression, options: XPathOptions = {}): CompiledXPath {
  const { variables = [], runtime = xpath31Runtime } = options;
  const context: StaticContext = {
    namespaces: options.namespaces ?? new Map(),
    defaultElementNamespace: options.defaultElementNamespace ?? '',
    baseUri: options.baseUri,
    defaultCollation: options.defaultCollation ?? CODEPOINT_COLLATION,
    isBackwardsCompatible: options.isBackwardsCompatible ?? false,
    variable: (name) => options.variable?.(name),
    function: (name, arity) => options.function?.(name, arity),
  };
  const focus = new FocusBindings(ITEM, true);
  const bindings = variables.map(() => new Binding(ANYTHING, false));
  const scope = variables.reduce(
    (outer, key, index) => outer.withVariable(key, bindings[index]),
    new Scope(context, focus),
  );
  const emit = new Emitter();
  try {
    const plan = planExpression(typeof source === 'string' ? parseXPath(source, context) : source, scope);
    const evaluate = emit.declareFunction(
      js`evaluate`,
      [js`caller`, js`{ item, position = 1, size = 1, values } = {}`],
      () => {
        emit.line(js`if (run !== caller) { run = caller; reset(); }`);
        focus.bind(emit, js`item`, js`position`, js`size`);
        bindings.forEach((binding, index) => binding.bind(emit, js`values[${index}]`));
        emit.line(js`return ${listOf(plan, emit)};`);
      },
    );
    emit.line(js`var run; return ${evaluate};`);
  } catch (error) {
    throw error instanceof StaticError ? new XPathError(error.w3cCode, error.message) : error;
  }
  return link(emit.finish().source, runtime, 'compiled-expression');
}

const references = new WeakMap<CallSite, Map<string, CompiledXPath>>();

/** fn:function-lookup, for the functions that `options` can see. */
export function functionLookup(options: (site: CallSite) => XPathOptions) {
  return (
    site: CallSite,
    { prefix, uri, local }: QNameValue,
    arity: Whole,
    item?: Item,
    position?: number,
    size?: number,
  ): FunctionItem | undefined => {
    const name = { uri, local, lexical: prefix === '' ? local : `${prefix}:${local}` };
    const key = `${arity} ${name.lexical} ${uri}`;
    if (!references.has(site)) references.set(site, new Map());
    let reference = references.get(site)!.get(key);
    if (reference === undefined) {
      const given = options(site);
      if (typeof arity !== 'number' || !(given.function?.(name, arity) ?? builtInFunction(name, arity)))
        return undefined;
      reference = compileXPath({ kind: 'function-reference', name, arity }, given);
      references.get(site)!.set(key, reference);
    }
    return reference(site.run, { item, position, size })[0] as FunctionItem;
  };
}

/** Every name that code generated from XPath 3.1 can use. Nothing here reaches the disk or the network. */
export const xpath31Runtime = { ...planRuntime, functionNamed: functionLookup((site) => site) };
