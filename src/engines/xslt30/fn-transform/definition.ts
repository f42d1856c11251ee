import type { XdmMap } from '../../../xdm/items.js';
import { defineAt, type FunctionDefinition, type CallSite } from '../../../xpath31/functions/definition.js';

export type Transform = (options: XdmMap, site: CallSite) => XdmMap;

/** It is handed its implementation, which needs the compiler, and so all that the function tables are part of. */
export function defineTransform(call: Transform): FunctionDefinition[] {
  const bind = (site: CallSite) => (options: XdmMap) => call(options, site);
  return defineAt('fn:transform(map(*)) as map(*)', bind);
}
