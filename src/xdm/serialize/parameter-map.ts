// Serialization parameters as the options of fn:serialize (F&O 3.1 §14.1.3).

import { stringLength } from '../../runtime/strings.js';
import { clarkName } from '../../xml/names.js';
import { atomize } from '../atomize.js';
import { describeSequence, fail, quoted } from '../errors.js';
import { type AtomicTypeName, QNameValue, type Sequence, type XdmMap } from '../items.js';
import { coercion, matches } from '../matching.js';
import { MANY, oneAtomic, type SequenceType } from '../sequence-type.js';
import {
  optionTypeOf,
  PARAMETER_NAMES,
  parameterKey,
  parseParameter,
  type SerializationParameters,
} from './parameters.js';

const NO_NAMESPACES: ReadonlyMap<string, string> = new Map();
const ONE_STRING = oneAtomic('string');
const CHARACTER_MAP: SequenceType = { item: { kind: 'map' }, min: 0, max: 1 };

function typed(value: Sequence, name: AtomicTypeName, max: 1 | typeof MANY, option: string): Sequence {
  const type: SequenceType = { item: { kind: 'atomic', name }, min: 0, max };
  return coercion(type, 'XPTY0004', `The serialization parameter ${option}`)(value);
}

/** Entries that name no parameter are ignored. */
export function parametersOfMap(options: XdmMap): SerializationParameters {
  const parameters: SerializationParameters = {};
  for (const { key, value } of options.entries()) {
    const name = key instanceof QNameValue ? '' : String(key);
    if (value.length === 0) continue;
    if (name === 'use-character-maps') parameters.characterMap = characterMapOf(value);
    else if (PARAMETER_NAMES.includes(name)) Object.assign(parameters, parameterOf(name, value));
  }
  return parameters;
}

function parameterOf(name: string, value: Sequence): SerializationParameters {
  const type = optionTypeOf(name);
  if (type === 'QName') {
    const list = typed(value, type, MANY, name) as QNameValue[];
    return { [parameterKey(name)]: list.map(({ uri, local }) => clarkName(uri, local)) };
  }
  const [first] = atomize(value);
  const isMethodName = first instanceof QNameValue && name.endsWith('method');
  const [item] = typed(value, isMethodName ? 'QName' : type, 1, name);
  if (item === undefined) return {};
  if (name === 'item-separator') return { itemSeparator: String(item) };
  const text = item instanceof QNameValue ? `Q{${item.uri}}${item.local}` : String(item);
  return parseParameter(name, text, NO_NAMESPACES, 'SEPM0016');
}

function characterMapOf(value: Sequence): Record<string, string> {
  const role = 'The serialization parameter use-character-maps';
  const [map] = coercion(CHARACTER_MAP, 'XPTY0004', role)(value) as XdmMap[];
  const oneString = (part: Sequence): string =>
    matches(part, ONE_STRING)
      ? String(part[0])
      : fail('XPTY0004', `A character map holds strings, not ${describeSequence(part)}.`);
  return Object.fromEntries(
    map.entries().map(({ key, value: replacement }) => {
      const character = oneString([key]);
      if (stringLength(character) !== 1)
        fail('SEPM0016', `A character map needs one character, not ${quoted(character)}.`);
      return [character, oneString(replacement)];
    }),
  );
}
