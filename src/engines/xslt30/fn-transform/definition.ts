import type { XdmMap } from '../../../xdm/items.js';
import { defineAt, type FunctionDefinition, type CallSite } from '../../../xpath31/functions/definition.js';

/** It is handed its implementation, which needs the compiler, and so all that the function tables are part of. */
export function defineTransform(call: (options: XdmMap, site: CallSite) => XdmMap): FunctionDefinition[] {
  const bind = (site: CallSite) => (options: XdmMap) => call(options, site);
  return defineAt('fn:transform(map(*)) as map(*)', bind, { makesNodes: true });
}
