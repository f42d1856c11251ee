// The function library of XPath 3.1: one list for each family.

import { type FunctionDefinition, indexFunctions } from './definition.js';

const families: (FunctionDefinition | FunctionDefinition[])[][] = [];

/** By `{uri}local#arity`. */
export const builtInFunctions: ReadonlyMap<string, FunctionDefinition> = indexFunctions(families.flat(2));
