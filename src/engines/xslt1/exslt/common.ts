import { Uses } from '../../../xpath1/analyze/environment.js';
import { isNodeSet, toNodes, toString } from '../../../xpath1/runtime/values.js';
import { extension, type ExtensionModule, newNodes } from './extension.js';

export const COMMON_NAMESPACE = 'http://exslt.org/common';

export const common: ExtensionModule = {
  'node-set': extension(
    ['any'],
    'nodes',
    (run, value) =>
      typeof value === 'object' ? toNodes(value) : newNodes(run, (builder) => builder.text(toString(value))),
    { uses: Uses.Run },
  ),
  'object-type': extension(['any'], 'string', (_, value) => {
    if (typeof value !== 'object') return typeof value;
    return isNodeSet(value) ? 'node-set' : 'RTF';
  }),
};
