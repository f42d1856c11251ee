// fn:serialize (F&O 3.1 §14.1.3).

import { describeItem, fail } from '../../xdm/errors.js';
import { type Item, type Sequence, XdmMap } from '../../xdm/items.js';
import { isParametersElement, parametersOfDocument } from '../../xdm/serialize/parameter-document.js';
import { parametersOfMap } from '../../xdm/serialize/parameter-map.js';
import type { SerializationParameters } from '../../xdm/serialize/parameters.js';
import { serializeToString } from '../../xdm/serialize/result.js';
import { define } from './definition.js';

const DEFAULTS: SerializationParameters = { method: 'xml', omitXmlDeclaration: true, indent: false };

function parametersOf(given: Item | undefined): SerializationParameters {
  if (given === undefined) return {};
  if (given instanceof XdmMap) return parametersOfMap(given);
  if (typeof given === 'number' && isParametersElement(given)) return parametersOfDocument(given);
  return fail(
    'XPTY0004',
    `The parameters of serialize() must be a map or an output:serialization-parameters element, not ${describeItem(given)}.`,
  );
}

export const serializeFunctions = [
  define('fn:serialize(item()*[, item()?]) as xs:string', (items: Sequence, given?: Item) =>
    serializeToString(items, { ...DEFAULTS, ...parametersOf(given) }),
  ),
];
