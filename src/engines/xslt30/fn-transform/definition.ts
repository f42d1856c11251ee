import type { XdmMap } from '../../../xdm/items.js';
import { defineAt, type FunctionDefinition, type CallSite } from '../../../xpath31/functions/definition.js';

export type Transform = (options: XdmMap, site: CallSite) => XdmMap;

/** The implementation is passed in, because it needs the compiler, which itself imports the function tables. */
export function defineTransform(call: Transform): FunctionDefinition[] {
  const bind = (site: CallSite) => (options: XdmMap) => call(options, site);
  return defineAt('fn:transform(map(*)) as map(*)', bind);
}
