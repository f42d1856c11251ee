import { sortedBy } from '../../../runtime/sorting.js';
import { DocumentOutput } from '../../../xdm/output/output.js';
import { AtomizingOutput, SequenceOutput } from '../../../xdm/output/sequence-output.js';
import { textDocument } from '../../../xml/builder.js';
import { names } from '../../../xml/names.js';
import { Literal } from '../../../xml/serialize/packed.js';
import { functionLookup, xpath31Runtime } from '../../../xpath31/compile.js';
import { regexCompiler } from '../../../xpath31/regex/regex.js';
import * as sharedCalls from '../../shared/calls.js';
import { NameMaker, scopeWith } from '../../shared/names.js';
import { checkedFlag } from '../attribute-forms.js';
import * as calls from './calls.js';
import * as construction from './construction.js';
import * as errors from './errors.js';
import { callInJavaScript } from './extension-calls.js';
import { accumulatorValue, keyNamed, optionalUri, readSource, xsltFunctions } from './functions.js';
import { Grouper } from './grouping.js';
import * as inherited from './inherited.js';
import { nodesWithin } from './keys.js';
import { Merger } from './merging.js';
import * as messages from './messages.js';
import * as numbers from './numbers.js';
import { missingParameter, type Run } from './run.js';
import { SortOrder } from './sorting.js';

/** Every name that code generated from a stylesheet can use. Only the resolver reaches the disk or the network. */
export const xsltRuntime = {
  ...xpath31Runtime,
  ...{ ...sharedCalls, ...calls, ...construction, ...errors, ...inherited, ...messages, ...numbers },
  ...{ AtomizingOutput, DocumentOutput, SequenceOutput, textDocument, Literal, names, NameMaker, scopeWith },
  ...{ Grouper, Merger, SortOrder, sortedBy, checkedFlag, regexCompiler },
  ...{ accumulatorValue, keyNamed, nodesWithin, optionalUri, readSource, missingParameter, callInJavaScript },
  library: new Map([...xpath31Runtime.library, ...xsltFunctions]),
  functionNamed: functionLookup((site) => (site.run as Run).host.expressions.optionsAt(site)),
};
