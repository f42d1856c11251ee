import type { XdmMap } from '../../../xdm/items.js';
import { defineAt, type FunctionDefinition, type Site } from '../../../xpath31/functions/definition.js';

/** It is handed its implementation, which needs the compiler, and so all that the function tables are part of. */
export function defineTransform(call: (options: XdmMap, site: Site) => XdmMap): FunctionDefinition[] {
  const bind = (site: Site) => (options: XdmMap) => call(options, site);
  return defineAt('fn:transform(map(*)) as map(*)', bind, { makesNodes: true });
}
