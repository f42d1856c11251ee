// The core function library (XPath 1.0 §4).

import { type Code, joined, js } from '../../codegen/code.js';
import { type Context, type FunctionDefinition, type StaticType, Uses } from '../analyze/environment.js';
import { type Call, CONTEXT_NODE } from '../parse/syntax.js';
import { generateAs } from './expression.js';
import { generateCount, generateSum } from './totals.js';

/** A function whose arguments are simply converted to their types; the last `optional` of them may be left out. */
export function plainFunction(
  parameters: StaticType[],
  returns: StaticType,
  code: (args: Code[], context: Context) => Code,
  { optional = 0, uses = Uses.Nothing } = {},
): FunctionDefinition {
  return {
    returns,
    uses,
    arity: [parameters.length - optional, parameters.length],
    generate: (args, context) =>
      code(
        args.map((arg, index) => generateAs(parameters[index], arg, context)),
        context,
      ),
  };
}

/** A function of one argument that defaults to the context node. */
export function contextFunction(
  parameter: StaticType,
  returns: StaticType,
  code: (arg: Code) => Code,
): FunctionDefinition {
  return {
    returns,
    arity: [0, 1],
    defaultsToContext: true,
    generate: ([arg = CONTEXT_NODE], context) => code(generateAs(parameter, arg, context)),
  };
}

/** Why a call cannot be made, if it cannot. */
export function callFault(
  { lexical, args }: Call,
  definition: FunctionDefinition | undefined,
): string | undefined {
  if (definition === undefined) return `There is no function ${lexical}().`;
  const [least, most] = definition.arity;
  if (args.length >= least && args.length <= most) return undefined;
  const range = least === most ? `${least}` : most === Infinity ? `at least ${least}` : `${least} to ${most}`;
  return `The function ${lexical}() takes ${range} argument${range === '1' ? '' : 's'}, not ${args.length}.`;
}

const same = (value: Code): Code => value;
const twoStrings: StaticType[] = ['string', 'string'];

export const coreFunctions: ReadonlyMap<string, FunctionDefinition> = new Map(
  Object.entries({
    last: plainFunction([], 'number', (_, { size }) => size, { uses: Uses.Size }),
    position: plainFunction([], 'number', (_, { position }) => position, { uses: Uses.Position }),
    count: { returns: 'number', arity: [1, 1], generate: ([set], context) => generateCount(set, context) },
    id: plainFunction(['any'], 'nodes', (args, { node }) => js`elementsById(${args}, ${node})`, {
      uses: Uses.Document,
    }),
    'local-name': contextFunction('node', 'string', (node) => js`nameOrEmpty(${node}).local`),
    'namespace-uri': contextFunction('node', 'string', (node) => js`nameOrEmpty(${node}).uri`),
    name: contextFunction('node', 'string', (node) => js`nameOrEmpty(${node}).lexical`),

    string: contextFunction('string', 'string', same),
    concat: {
      returns: 'string',
      arity: [2, Infinity],
      generate: (args, context) =>
        js`(${joined(
          args.map((arg) => generateAs('string', arg, context)),
          js` + `,
        )})`,
    },
    'starts-with': plainFunction(twoStrings, 'boolean', ([text, start]) => js`${text}.startsWith(${start})`),
    contains: plainFunction(twoStrings, 'boolean', ([text, part]) => js`${text}.includes(${part})`),
    'substring-before': plainFunction(twoStrings, 'string', (args) => js`substringBefore(${args})`),
    'substring-after': plainFunction(twoStrings, 'string', (args) => js`substringAfter(${args})`),
    substring: plainFunction(['string', 'number', 'number'], 'string', (args) => js`substring(${args})`, {
      optional: 1,
    }),
    'string-length': contextFunction('string', 'number', (text) => js`stringLength(${text})`),
    'normalize-space': contextFunction('string', 'string', (text) => js`normalizeSpace(${text})`),
    translate: plainFunction(
      ['string', 'string', 'string'],
      'string',
      (args, { emit }) => js`${emit.instance(js`new Translator()`)}.translate(${args})`,
    ),

    boolean: plainFunction(['boolean'], 'boolean', ([value]) => value),
    not: plainFunction(['boolean'], 'boolean', ([value]) => js`(!${value})`),
    true: plainFunction([], 'boolean', () => js`true`),
    false: plainFunction([], 'boolean', () => js`false`),
    lang: plainFunction(['string'], 'boolean', (args, { node }) => js`hasLanguage(${node}, ${args})`, {
      uses: Uses.Node,
    }),

    number: contextFunction('number', 'number', same),
    sum: {
      returns: 'number',
      arity: [1, 1],
      generate: ([set], context) => generateSum(set, context),
    },
    floor: plainFunction(['number'], 'number', (args) => js`Math.floor(${args})`),
    ceiling: plainFunction(['number'], 'number', (args) => js`Math.ceil(${args})`),
    round: plainFunction(['number'], 'number', (args) => js`Math.round(${args})`),
  } satisfies Record<string, FunctionDefinition>),
);
