// The function library of XPath 3.1: one list for each family.

import { aggregateFunctions } from './aggregates.js';
import { arrayFunctions } from './arrays.js';
import { collectionFunctions } from './collections.js';
import { contextFunctions } from './context.js';
import { dateFunctions } from './dates.js';
import { computingAtomics, type FunctionDefinition, indexFunctions } from './definition.js';
import { diagnosticFunctions } from './diagnostics.js';
import { documentFunctions } from './documents.js';
import { formattingFunctions } from './formatting.js';
import { higherOrderFunctions } from './higher-order.js';
import { jsonFunctions } from './json.js';
import { mapFunctions } from './maps.js';
import { nodeFunctions } from './nodes.js';
import { numberFunctions } from './numbers.js';
import { patternFunctions } from './patterns.js';
import { qNameFunctions } from './qnames.js';
import { randomFunctions } from './random.js';
import { sequenceFunctions } from './sequences.js';
import { serializeFunctions } from './serialize.js';
import { stringFunctions } from './strings.js';
import { textFunctions } from './texts.js';
import { uriFunctions } from './uris.js';

const families: FunctionDefinition[][][] = [
  aggregateFunctions,
  arrayFunctions,
  contextFunctions,
  dateFunctions,
  diagnosticFunctions,
  documentFunctions,
  collectionFunctions,
  formattingFunctions,
  higherOrderFunctions,
  jsonFunctions,
  mapFunctions,
  nodeFunctions,
  numberFunctions,
  patternFunctions,
  qNameFunctions,
  randomFunctions,
  sequenceFunctions,
  serializeFunctions,
  stringFunctions,
  textFunctions,
  uriFunctions,
];

/** By `{uri}local#arity`. */
export const builtInFunctions: ReadonlyMap<string, FunctionDefinition> = indexFunctions(
  computingAtomics(families.flat(2)),
);
