// Serialization parameters written as XML (Serialization 3.1 §3.1).

import { stringLength } from '../../runtime/strings.js';
import { childElements } from '../../xml/children.js';
import { ownText } from '../../xml/string-value.js';
import { contentStart, kindOf, nameOf, NodeKind, scopeOf } from '../../xml/tree.js';
import { fail } from '../errors.js';
import { PARAMETER_NAMES, parseParameter, type SerializationParameters } from './parameters.js';

const SERIALIZATION_NAMESPACE = 'http://www.w3.org/2010/xslt-xquery-serialization';

const invalid = (message: string): never => fail('SEPM0017', message);

export function isParametersElement(node: number): boolean {
  const { uri, local } = nameOf(node);
  return (
    kindOf(node) === NodeKind.Element &&
    uri === SERIALIZATION_NAMESPACE &&
    local === 'serialization-parameters'
  );
}

/** Takes an `output:serialization-parameters` element, or its document. */
export function parametersOfDocument(node: number): SerializationParameters {
  const root = kindOf(node) === NodeKind.Root ? elementsIn(node)[0] : node;
  if (root === undefined || !isParametersElement(root)) {
    invalid('A parameter document must have the root element output:serialization-parameters.');
  }
  refuseAttributes(root);

  const seen = new Set<number>();
  const parameters: SerializationParameters = {};
  for (const element of elementsIn(root)) {
    const { uri, local, lexical, expandedId } = nameOf(element);
    if (seen.has(expandedId)) fail('SEPM0019', `The serialization parameter ${lexical} is given twice.`);
    seen.add(expandedId);
    if (uri !== SERIALIZATION_NAMESPACE && uri !== '') continue;
    if (uri !== '' && local === 'use-character-maps') parameters.characterMap = characterMapOf(element);
    else if (uri !== '' && local !== 'build-tree' && PARAMETER_NAMES.includes(local)) {
      const [value] = attributesOf(element, ['value']);
      Object.assign(parameters, parseParameter(local, value, scopeOf(element).bindings, 'SEPM0017'));
    } else invalid(`${lexical} is not a serialization parameter.`);
  }
  return parameters;
}

function characterMapOf(element: number): Record<string, string> {
  refuseAttributes(element);
  const map: Record<string, string> = {};
  for (const entry of elementsIn(element)) {
    const { uri, local, lexical } = nameOf(entry);
    if (uri !== SERIALIZATION_NAMESPACE && uri !== '') continue;
    if (uri === '' || local !== 'character-map') invalid(`use-character-maps cannot hold ${lexical}.`);
    const [character, replacement] = attributesOf(entry, ['character', 'map-string']);
    if (stringLength(character) !== 1) invalid(`A character map needs one character, not "${character}".`);
    if (character in map) fail('SEPM0018', `The character "${character}" is mapped twice.`);
    map[character] = replacement;
  }
  return map;
}

function elementsIn(parent: number): number[] {
  return childElements(parent, () => invalid(`${nameOf(parent).lexical} cannot hold text.`));
}

function refuseAttributes(element: number): void {
  attributesOf(element, []);
}

/** The values of the attributes that an element must have. It may have others only in a namespace. */
function attributesOf(element: number, required: string[]): string[] {
  const owner = nameOf(element).lexical;
  const values = new Map<string, string>();
  for (let node = element + 1, end = contentStart(element); node < end; node++) {
    const { uri, local, lexical } = nameOf(node);
    if (uri !== '' && uri !== SERIALIZATION_NAMESPACE) continue;
    if (uri !== '' || !required.includes(local)) invalid(`${owner} cannot have the attribute ${lexical}.`);
    values.set(local, ownText(node));
  }
  return required.map((name) => values.get(name) ?? invalid(`${owner} needs the attribute ${name}.`));
}
