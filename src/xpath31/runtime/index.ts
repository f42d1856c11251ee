import { Joins } from '../../runtime/joins.js';
import * as arithmetic from '../../xdm/atomic/arithmetic.js';
import * as casts from '../../xdm/atomic/cast.js';
import * as comparisons from '../../xdm/atomic/compare.js';
import * as atomization from '../../xdm/atomize.js';
import * as spans from '../../xdm/collections/spans.js';
import { fail } from '../../xdm/errors.js';
import {
  atomicTypes,
  double,
  EMPTY,
  FunctionItem,
  integer,
  QNameValue,
  textOf,
  untyped,
} from '../../xdm/items.js';
import { checkLength } from '../../runtime/limits.js';
import { eachChecked, heldCoercion, itemCoercion, itemTest } from '../../xdm/matching.js';
import { sharedSweeper, Sweeper, swept } from '../../xdm/sweeping.js';
import * as navigation from '../../xml/navigation.js';
import * as nodeSets from '../../xml/node-sets.js';
import { hasValue, stringValue } from '../../xml/string-value.js';
import { contentStart, kindOf, nameOf, nodes } from '../../xml/tree.js';
import { collationOf } from '../collations/collations.js';
import { builtInFunctions } from '../functions/index.js';
import * as compatibility from './compatibility.js';
import * as deferred from './deferred.js';
import * as functions from './functions.js';
import { joinCandidates } from './joins.js';
import * as memos from './memos.js';
import * as namedSteps from './named-steps.js';
import * as nodeFunctions from './nodes.js';
import * as sequences from './sequences.js';
import { SiblingIndex } from './siblings.js';
import * as types from './types.js';
import * as untypedValues from './untyped-values.js';

/** The names that code generated from XPath 3.1 can use, apart from `functionNamed` (see compile.ts). */
export const planRuntime = {
  ...{ nodes, contentStart, kindOf, nameOf, hasValue, stringValue, ...navigation, ...nodeSets },
  ...{ atomicTypes, double, EMPTY, FunctionItem, integer, QNameValue, textOf, untyped },
  ...{ ...arithmetic, ...atomization, ...casts, ...comparisons, ...spans, fail, itemCoercion, itemTest },
  ...{
    ...compatibility,
    ...deferred,
    ...functions,
    ...memos,
    ...namedSteps,
    ...nodeFunctions,
    ...sequences,
    ...types,
    ...untypedValues,
    checkLength,
    heldCoercion,
    collationOf,
    Joins,
    SiblingIndex,
    Sweeper,
    sharedSweeper,
    swept,
    eachChecked,
    joinCandidates,
  },
  /** A host with functions of its own puts a larger table here. */
  library: builtInFunctions,
};
