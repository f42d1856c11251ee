// The functions that ask what the processor can do (XSLT 3.0 §20.4, §24). Static expressions may call them too.

import { packageVersion } from '../../../version.js';
import { fail } from '../../../xdm/errors.js';
import { QNameValue, type Whole } from '../../../xdm/items.js';
import { XSD_NAMESPACE, FN_NAMESPACE, XSLT_NAMESPACE } from '../../../xml/names.js';
import type { Name } from '../../../xml/outline.js';
import type { DynamicContext } from '../../../xpath31/dynamic-context.js';
import { type CallSite, define, defineAt } from '../../../xpath31/functions/definition.js';
import { isSchemaTypeName } from '../../../xpath31/parse/types.js';
import { builtInFunction } from '../../../xpath31/plan/calls.js';
import { resolveName } from '../names.js';
import { elementRules } from '../parse/vocabulary/index.js';

/** No built-in function takes more arguments, apart from concat(), which also takes fewer. */
const MAX_BUILT_IN_ARITY = 5;

/** A run that has more functions than XPath's says so. */
export interface FunctionHost extends DynamicContext {
  hasFunction?(name: Name, arity: number | undefined): boolean;
}

const SYSTEM_PROPERTIES: Record<string, () => string> = {
  version: () => '3.0',
  vendor: () => 'applyxslt',
  'vendor-url': () => 'urn:applyxslt',
  'product-name': () => 'applyxslt',
  'product-version': packageVersion,
  'is-schema-aware': () => 'no',
  'supports-serialization': () => 'yes',
  'supports-backwards-compatibility': () => 'yes',
  'supports-namespace-axis': () => 'yes',
  'supports-streaming': () => 'no',
  'supports-dynamic-evaluation': () => 'yes',
  'supports-higher-order-functions': () => 'yes',
  'xpath-version': () => '3.1',
  'xsd-version': () => '1.1',
};

export function systemProperty(local: string): string | undefined {
  return Object.hasOwn(SYSTEM_PROPERTIES, local) ? SYSTEM_PROPERTIES[local]() : undefined;
}

export function expandedName(
  text: string,
  { namespaces }: CallSite,
  defaultUri: string,
  w3cCode: string,
): Name {
  return resolveName(text, namespaces, defaultUri, (message) => fail(w3cCode, message));
}

export const aritiesToTry = (arity: number | undefined): number[] =>
  arity === undefined ? Array.from({ length: MAX_BUILT_IN_ARITY + 1 }, (_, each) => each) : [arity];

export const enquiries = [
  defineAt('fn:system-property(xs:string) as xs:string', (site) => (text: string) => {
    const { uri, local } = expandedName(text, site, '', 'XTDE1390');
    return (uri === XSLT_NAMESPACE ? systemProperty(local) : undefined) ?? '';
  }),
  define('fn:available-system-properties() as xs:QName*', () =>
    Object.keys(SYSTEM_PROPERTIES).map((local) => new QNameValue('xsl', local, XSLT_NAMESPACE)),
  ),
  defineAt('fn:element-available(xs:string) as xs:boolean', (site) => (text: string) => {
    const { uri, local } = expandedName(text, site, site.namespaces.get('') ?? '', 'XTDE1440');
    return uri === XSLT_NAMESPACE && elementRules.has(local);
  }),
  defineAt('fn:type-available(xs:string) as xs:boolean', (site) => (text: string) => {
    const { uri, local } = expandedName(text, site, site.defaultElementNamespace, 'XTDE1428');
    return uri === XSD_NAMESPACE && isSchemaTypeName(local);
  }),
  defineAt(
    'fn:function-available(xs:string[, xs:integer]) as xs:boolean',
    (site) => (text: string, given?: Whole) => {
      const name = expandedName(text, site, FN_NAMESPACE, 'XTDE1400');
      const arity = given === undefined ? undefined : Number(given);
      return (
        aritiesToTry(arity).some((each) => builtInFunction(name, each) !== undefined) ||
        ((site.run as FunctionHost).hasFunction?.(name, arity) ?? false)
      );
    },
  ),
];
