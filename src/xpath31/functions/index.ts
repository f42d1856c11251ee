// The function library of XPath 3.1: one list for each family.

import { type FunctionDefinition, indexFunctions } from './definition.js';
import { aggregateFunctions } from './aggregates.js';
import { arrayFunctions } from './arrays.js';
import { dateFunctions } from './dates.js';
import { diagnosticFunctions } from './diagnostics.js';
import { higherOrderFunctions } from './higher-order.js';
import { mapFunctions } from './maps.js';
import { numberFunctions } from './numbers.js';
import { qNameFunctions } from './qnames.js';
import { randomFunctions } from './random.js';
import { sequenceFunctions } from './sequences.js';

const families: (FunctionDefinition | FunctionDefinition[])[][] = [
  aggregateFunctions,
  arrayFunctions,
  dateFunctions,
  diagnosticFunctions,
  higherOrderFunctions,
  mapFunctions,
  numberFunctions,
  qNameFunctions,
  randomFunctions,
  sequenceFunctions,
];

/** By `{uri}local#arity`. */
export const builtInFunctions: ReadonlyMap<string, FunctionDefinition> = indexFunctions(families.flat(2));
