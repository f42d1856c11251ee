// How a built-in function is declared.
//
// Arguments arrive coerced, and results leave, in a form that depends on the declared type. One or an optional
// xs:string is a string, xs:integer a Whole, xs:double a number, xs:boolean a boolean, a node a number, and anything
// else an Item. What is optional and empty is `undefined`. With `*` or `+`, it is a Sequence of Items.

import { FN_NAMESPACE } from '../../xml/names.js';
import type { DynamicContext } from '../dynamic-context.js';
import { Effects } from '../effects.js';

/** By the prefix that signatures use. */
export const functionNamespaces: Readonly<Record<string, string>> = {
  fn: FN_NAMESPACE,
  math: `${FN_NAMESPACE}/math`,
  map: `${FN_NAMESPACE}/map`,
  array: `${FN_NAMESPACE}/array`,
};

/** The place where a function is called. */
export interface CallSite {
  baseUri: string | undefined;
  namespaces: ReadonlyMap<string, string>;
  defaultElementNamespace: string;
  defaultCollation: string;
  /** A site outlives a run, so read this at each call. */
  readonly run: DynamicContext;
}

export type Implementation = (...args: never[]) => unknown;

export interface FunctionTraits {
  /** The last argument may be left out, and is then `.` or `string(.)`. */
  contextDefault?: 'item' | 'string';
  /** What a call does, apart from calling a function that it is given. Without this, it counts as the worst. */
  effects?: Effects;
}

/** For a function whose result holds no nodes but those that it is given, or that last for the whole run. */
export const PURE: FunctionTraits = { effects: Effects.None };
/** For a function that builds trees, and does nothing else. */
export const MAKES_NODES: FunctionTraits = { effects: Effects.MakesNodes };

/** Marks each function whose result is atomic as PURE, unless it declares its own effects. */
export function computingAtomics(definitions: FunctionDefinition[]): FunctionDefinition[] {
  return definitions.map((each) => (each.result.startsWith('xs:') ? { ...PURE, ...each } : each));
}

/** One arity of a function. Only the entry that lacks the last argument has `contextDefault`. */
export interface FunctionDefinition extends FunctionTraits {
  name: { uri: string; local: string };
  /** Sequence types, which the compiler parses on first use. They include the one that the context stands in for. */
  parameters: string[];
  result: string;
  call?: Implementation;
  /** Called once for each call site, so what it returns may keep a compiled pattern, picture or collation. */
  bind?: (site: CallSite) => Implementation;
}

/** Brackets in the signature mark optional parameters: `fn:round(xs:numeric?[, xs:integer]) as xs:numeric?`. */
export function define(
  signature: string,
  call: Implementation,
  traits?: FunctionTraits,
): FunctionDefinition[] {
  return aritiesOf(signature, { call }, traits);
}

/** For a function that depends on its place or on the run. */
export function defineAt(
  signature: string,
  bind: (site: CallSite) => Implementation,
  traits?: FunctionTraits,
): FunctionDefinition[] {
  return aritiesOf(signature, { bind }, traits);
}

export function arityOf({ parameters, contextDefault }: FunctionDefinition): number {
  return parameters.length - (contextDefault === undefined ? 0 : 1);
}

/** Definitions by `{uri}local#arity`. */
export function indexFunctions(definitions: FunctionDefinition[]): Map<string, FunctionDefinition> {
  return new Map(definitions.map((each) => [`{${each.name.uri}}${each.name.local}#${arityOf(each)}`, each]));
}

function aritiesOf(
  signature: string,
  body: Pick<FunctionDefinition, 'call' | 'bind'>,
  { contextDefault, ...traits }: FunctionTraits = {},
): FunctionDefinition[] {
  const { name, parameters, arities, result } = readSignature(signature);
  const common = { name, result, ...body, ...traits };
  const definitions = arities.map((arity) => ({ ...common, parameters: parameters.slice(0, arity) }));
  return contextDefault === undefined ? definitions : [{ ...definitions[0], contextDefault }, ...definitions];
}

const SIGNATURE_NAME = /^(?:Q\{(.*?)\}|(\w+):)([\w-]+)\(/;

function readSignature(
  signature: string,
): Pick<FunctionDefinition, 'name' | 'parameters' | 'result'> & { arities: number[] } {
  const [head, uri, prefix, local] = SIGNATURE_NAME.exec(signature)!;
  const parameters: string[] = [];
  const arities: number[] = [];
  let at = head.length;
  for (let start = at, depth = 0; depth >= 0; at++) {
    const character = signature[at];
    if (character === '(') depth++;
    else if (character === ')') depth--;
    const endsParameter = depth < 0 || (depth === 0 && ',[]'.includes(character));
    if (!endsParameter) continue;

    const parameter = signature.slice(start, at).trim();
    if (parameter !== '') parameters.push(parameter);
    if (character === '[' || depth < 0) arities.push(parameters.length);
    start = at + 1;
  }
  const name = { uri: uri ?? functionNamespaces[prefix], local };
  return { name, parameters, arities, result: signature.slice(at + ' as '.length) };
}
