import { type Code, js } from '../../codegen/code.js';
import type { StaticType } from '../analyze/environment.js';

type Conversions = Partial<Record<StaticType, (value: Code) => Code>>;

/** By source and then target type, where knowing the source saves a test at run time (XPath 1.0 §4.2 to §4.4). */
const DIRECT: Record<StaticType, Conversions> = {
  string: { number: (value) => js`stringToNumber(${value})`, boolean: (value) => js`(${value} !== "")` },
  number: { string: (value) => js`numberToString(${value})`, boolean: (value) => js`(!!${value})` },
  boolean: {
    string: (value) => js`(${value} ? "true" : "false")`,
    number: (value) => js`(${value} ? 1 : 0)`,
  },
  node: {
    string: (node) => js`stringValue(${node})`,
    number: (node) => js`numberValue(${node})`,
    boolean: (node) => js`(${node} >= 0)`,
    nodes: (node) => js`nodeSetOf(${node})`,
    any: (node) => js`nodeSetOf(${node})`,
  },
  nodes: { boolean: (list) => js`(${list}.length > 0)`, node: (list) => js`firstNode(${list})` },
  any: {},
};

const GENERAL: Record<StaticType, (value: Code) => Code> = {
  string: (value) => js`toString(${value})`,
  number: (value) => js`toNumber(${value})`,
  boolean: (value) => js`toBoolean(${value})`,
  node: (value) => js`firstNode(toNodes(${value}))`,
  nodes: (value) => js`toNodes(${value})`,
  any: (value) => value,
};

export function convert(value: Code, from: StaticType, to: StaticType): Code {
  return from === to ? value : (DIRECT[from][to] ?? GENERAL[to])(value);
}
