import { fail } from '../../runtime/fail.js';
import { Joins } from '../../runtime/joins.js';
import * as strings from '../../runtime/strings.js';
import * as navigation from '../../xml/navigation.js';
import * as nodeSets from '../../xml/node-sets.js';
import { hasValue, stringValue } from '../../xml/string-value.js';
import { contentStart, nameOf, nodes } from '../../xml/tree.js';
import * as comparisons from './comparisons.js';
import { MAX_GATHERED, thinned } from './gathering.js';
import * as ids from './ids.js';
import * as joins from './joins.js';
import * as predicates from './predicates.js';
import * as values from './values.js';

/** Every name that code generated from an XPath expression can use. */
export const xpathRuntime = {
  nodes,
  contentStart,
  nameOf,
  hasValue,
  stringValue,
  fail,
  Joins,
  MAX_GATHERED,
  thinned,
  ...comparisons,
  ...ids,
  ...joins,
  ...navigation,
  ...nodeSets,
  ...predicates,
  ...strings,
  ...values,
};
