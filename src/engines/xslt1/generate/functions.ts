// The functions that XSLT adds to XPath (XSLT 1.0 §12, §15), and calls into EXSLT.

import { type Code, data, js } from '../../../codegen/code.js';
import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import { type Context, type FunctionDefinition, Uses } from '../../../xpath1/analyze/environment.js';
import { typeOf } from '../../../xpath1/analyze/properties.js';
import { convert } from '../../../xpath1/generate/conversions.js';
import { generateAs } from '../../../xpath1/generate/expression.js';
import { contextFunction, coreFunctions, plainFunction } from '../../../xpath1/generate/functions.js';
import type { Expression } from '../../../xpath1/parse/syntax.js';
import { dynamicCalls, dynamicFunctions } from '../exslt/dynamic.js';
import { extensions } from '../exslt/index.js';
import { FUNCTIONS_NAMESPACE, instructionNames, resultInstructions } from '../parse/vocabulary.js';
import type { XsltContext, XsltEnvironment } from './environment.js';

/** These functions are reached only through an XsltEnvironment. */
const environmentOf = (context: Context): XsltEnvironment => (context as XsltContext).environment;

/** The prefixes in scope, for names that are computed at run time. */
export function namespacesConstant(context: Context): Code {
  return context.emit.shared(js`new Map(${data([...environmentOf(context).origin.namespaces])})`);
}

/** A QName argument as `{uri}local`. */
function nameArgument(argument: Expression, context: Context, usesDefault = false): Code {
  const isPlain = argument.kind === 'string' && !usesDefault && /^[\w.-]+$/.test(argument.value);
  if (isPlain) return js`${argument.value}`;
  return js`expandName(${generateAs('string', argument, context)}, ${namespacesConstant(context)}, ${usesDefault})`;
}

const setConstant = (names: string[], { emit }: Context): Code => emit.shared(js`new Set(${data(names)})`);

const INSTRUCTIONS = [
  ...instructionNames.map((local) => clarkName(XSLT_NAMESPACE, local)),

  clarkName(FUNCTIONS_NAMESPACE, 'result'),
];

const WITH_RESULT_INSTRUCTIONS = [...INSTRUCTIONS, ...resultInstructions.keys()];

const xsltFunctions: Record<string, FunctionDefinition> = {
  current: plainFunction([], 'node', (_, context) => environmentOf(context).current, { uses: Uses.Locals }),
  document: plainFunction(
    ['any', 'node'],
    'nodes',
    (args, context) => js`run.documents.load(${environmentOf(context).origin.baseUri}, ${args})`,
    { optional: 1, uses: Uses.Run | Uses.Outside },
  ),
  key: {
    returns: 'nodes',
    arity: [2, 2],
    uses: Uses.Document | Uses.Run,
    generate: ([name, value], context) => {
      const index = js`run.keys.index(${nameArgument(name, context)}, ${context.node})`;
      const type = typeOf(value, context.environment);
      if (type === 'node') return js`${index}.findByNode(${generateAs(type, value, context)})`;
      if (type === 'nodes' || type === 'any')
        return js`${index}.findByValue(${generateAs('any', value, context)})`;
      return js`${index}.find(${generateAs('string', value, context)})`;
    },
  },
  'format-number': {
    returns: 'string',
    arity: [2, 3],
    generate: ([number, picture, name], context) => {
      const format = js`run.decimalFormat(${name === undefined ? js`""` : nameArgument(name, context)})`;
      return js`${format}.format(${generateAs('number', number, context)}, ${generateAs('string', picture, context)})`;
    },
  },
  'generate-id': {
    ...contextFunction('node', 'string', (node) => js`run.ids.of(${node})`),
    uses: Uses.Run,
    identifiesNode: true,
  },
  'unparsed-entity-uri': plainFunction(
    ['string'],
    'string',
    (args, { node }) => js`unparsedEntityUri(${args}, ${node})`,
    {
      uses: Uses.Document,
    },
  ),
  'system-property': {
    returns: 'string',
    arity: [1, 1],
    uses: Uses.Run,
    generate: ([name], context) => js`run.systemProperty(${nameArgument(name, context)})`,
  },
  'function-available': {
    returns: 'boolean',
    arity: [1, 1],
    uses: Uses.Run,
    generate: ([name], context) =>
      js`run.admitsTo(${nameArgument(name, context)}, ${setConstant(environmentOf(context).topLevel.functionNames(), context)})`,
  },
  'element-available': {
    returns: 'boolean',
    arity: [1, 1],
    generate: ([name], context) =>
      js`(run.hasPlaceForResults ? ${setConstant(WITH_RESULT_INSTRUCTIONS, context)} : ${setConstant(INSTRUCTIONS, context)}).has(${nameArgument(name, context, true)})`,
  },
};

const extensionFunctions = [...extensions].map<[string, FunctionDefinition]>(
  ([name, { parameters, returns, optional, uses }]) => [
    name,
    plainFunction(
      parameters,
      returns,
      (args, { emit }) => js`${emit.shared(js`extensions.get(${name}).call`)}(${[js`run`, ...args]})`,
      {
        optional,
        uses,
      },
    ),
  ],
);

/** A dyn: function gets all that an expression written in its place would have. */
function dynamicCall(local: string): FunctionDefinition {
  const { parameters, returns } = dynamicFunctions[local];
  return plainFunction(
    parameters,
    returns,
    (args, context) => {
      const { origin, locals, current } = environmentOf(context);
      const names = data(locals.map(({ name }) => name));
      const site = context.emit.instance(
        js`new DynamicSite(${origin.baseUri}, ${namespacesConstant(context)}, ${names})`,
      );
      const values = locals.map(({ code, type }) => convert(code, type, 'any'));
      const focus = js`{ node: ${context.node}, position: ${context.position}, size: ${context.size}, current: ${current} }`;
      return js`dynamicFunctions[${local}].call({ run, evaluate: run.evaluator(${site}, [${values}]), focus: ${focus} }, ${args})`;
    },
    { uses: Uses.Everything },
  );
}

export const builtInFunctions: ReadonlyMap<string, FunctionDefinition> = new Map([
  ...coreFunctions,
  ...Object.entries(xsltFunctions),
  ...extensionFunctions,
  ...Array.from(dynamicCalls, ([name, local]) => [name, dynamicCall(local)] as const),
]);

/** A call of a func:function, which inherits its caller's focus. */
export function userFunctionCall(callee: Code, parameterCount: number): FunctionDefinition {
  return plainFunction(
    new Array(parameterCount).fill('any'),
    'any',
    (args, { node, position, size }) => js`${callee}(${[node, position, size, ...args]})`,
    { optional: parameterCount, uses: Uses.Everything },
  );
}

/** A call of one of the operator's functions. It may make nodes, so even a pure one is called every time. */
export function javaScriptCall(name: string): FunctionDefinition {
  return {
    returns: 'any',
    arity: [0, Infinity],
    uses: Uses.Locals | Uses.Run,
    generate: (args, context) =>
      js`callInJavaScript(run, ${name}, [${args.map((argument) => generateAs('any', argument, context))}])`,
  };
}
