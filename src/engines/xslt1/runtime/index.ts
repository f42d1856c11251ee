import { names } from '../../../xml/names.js';
import { Literal } from '../../../xml/serialize/packed.js';
import { copyLeaf, copyNode } from '../../../xml/serialize/receiver.js';
import { scopeOf } from '../../../xml/tree.js';
import { xpathRuntime } from '../../../xpath1/runtime/index.js';
import * as calls from '../../shared/calls.js';
import { NodeCounter } from '../../shared/numbering.js';
import { dynamicFunctions } from '../exslt/dynamic.js';
import { extensions } from '../exslt/index.js';
import { unparsedEntityUri } from './documents.js';
import { callInJavaScript } from './extension-calls.js';
import * as fragments from './fragment.js';
import * as computedNames from './names.js';
import { NumberListFormatter } from './number-list-format.js';
import { DynamicSite } from './run.js';
import * as sorting from './sort.js';

/** Every name that code generated from a stylesheet can use. Nothing here reaches the disk or the network. */
export const xsltRuntime = {
  ...xpathRuntime,
  ...calls,
  ...computedNames,
  ...fragments,
  ...sorting,
  names,
  scopeOf,
  copyLeaf,
  copyNode,
  Literal,
  unparsedEntityUri,
  NumberListFormatter,
  NodeCounter,
  DynamicSite,
  dynamicFunctions,
  extensions,
  callInJavaScript,
};
