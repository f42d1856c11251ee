import { clarkName } from '../../../xml/names.js';
import { common, COMMON_NAMESPACE } from './common.js';
import { dates } from './dates/index.js';
import type { Extension, ExtensionModule } from './extension.js';
import { math } from './math.js';
import { regularExpressions } from './regular-expressions.js';
import { sets } from './sets.js';
import { strings } from './strings.js';
import { xalan, XALAN_NAMESPACES } from './xalan.js';

const nodeSet = common['node-set'];

const modules: Record<string, ExtensionModule> = {
  [COMMON_NAMESPACE]: common,
  'http://exslt.org/strings': strings,
  'http://exslt.org/math': math,
  'http://exslt.org/sets': sets,
  'http://exslt.org/dates-and-times': dates,
  'http://exslt.org/regular-expressions': regularExpressions,
  'urn:schemas-microsoft-com:xslt': { 'node-set': nodeSet },
  ...Object.fromEntries(XALAN_NAMESPACES.map((uri) => [uri, xalan])),
  // Older processors' names for it, which libxslt also answers to.
  'http://icl.com/saxon': { 'node-set': nodeSet },
  'http://www.jclark.com/xt': { 'node-set': nodeSet },
  'http://xmlsoft.org/XSLT/namespace': { 'node-set': nodeSet },
};

/** By `{uri}local`. */
export const extensions: ReadonlyMap<string, Extension> = new Map(
  Object.entries(modules).flatMap(([uri, functions]) =>
    Object.entries(functions).map(([local, definition]) => [clarkName(uri, local), definition] as const),
  ),
);
