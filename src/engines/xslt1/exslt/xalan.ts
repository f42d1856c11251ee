// Xalan's built-in functions (org.apache.xalan.lib.Extensions). Its evaluate() is dyn:evaluate().

import { contentStart } from '../../../xml/tree.js';
import type { NodeSet } from '../../../xpath1/runtime/values.js';
import { common } from './common.js';
import { extension, type ExtensionModule } from './extension.js';
import { sets } from './sets.js';
import { strings } from './strings.js';

export const XALAN_NAMESPACES = [
  'http://xml.apache.org/xalan',
  'http://xml.apache.org/xslt',
  'xalan://org.apache.xalan.lib.Extensions',
];

export const xalan: ExtensionModule = {
  nodeset: common['node-set'],
  difference: sets.difference,
  distinct: sets.distinct,
  intersection: sets.intersection,
  // Unlike set:has-same-node(), it asks whether the sets are equal.
  hasSameNodes: extension(
    ['nodes', 'nodes'],
    'boolean',
    (_, left, right) => left.length === right.length && left.every((node, index) => node === right[index]),
  ),
  // Unlike str:tokenize(), it gives text nodes.
  tokenize: {
    ...strings.tokenize,
    call: (run, ...args) => (strings.tokenize.call(run, ...args) as NodeSet).map(contentStart),
  },
};
