// xsl:output and xsl:character-map (XSLT 3.0 §26).

import { parametersOfDocument } from '../../../xdm/serialize/parameter-document.js';
import {
  mergedParameters,
  PARAMETER_NAMES,
  parameterKey,
  parseParameter,
  type SerializationParameters,
} from '../../../xdm/serialize/parameters.js';
import { parseXml } from '../../../xml/parse.js';
import { withTrees } from '../../../xml/tree.js';
import { urlOf } from '../../../xpath31/dynamic-context.js';
import type { CompileContext } from '../../engine.js';
import { faultAt, reportingAt } from './context.js';
import { mergedProperties } from './merging.js';
import { type CharacterMaps, type Container, type Declared, partsOf, type Xsl } from './model.js';

type CharacterMap = Record<string, string>;

type MapUser = Container & { 'use-character-maps'?: string[] };

function combined(user: MapUser, lookUp: (name: string) => CharacterMap | undefined): CharacterMap {
  const maps = (user['use-character-maps'] ?? []).map((name) => {
    const map = lookUp(name);
    if (map === undefined) throw faultAt(user, 'XTSE1590', `There is no character map named "${name}".`);
    return map;
  });
  return Object.assign({}, ...maps) as CharacterMap;
}

export function characterMapsOf(
  byName: Map<string, Declared<'character-map'>>,
  all: Declared<'character-map'>[],
): CharacterMaps {
  const maps: CharacterMaps = new Map();
  const open = new Set<string>();
  const expand = (name: string): CharacterMap | undefined => {
    const declaration = byName.get(name);
    if (declaration === undefined || maps.has(name)) return maps.get(name);
    if (open.has(name)) throw faultAt(declaration, 'XTSE1600', `The character map "${name}" uses itself.`);
    open.add(name);
    const map = combined(declaration, expand);
    for (const { character, string } of partsOf(declaration, 'output-character')) map[character] = string;
    maps.set(name, map);
    return map;
  };

  for (const name of byName.keys()) expand(name);
  // A map that another overrides is never used, but the maps that it names must still exist.
  for (const overridden of all) combined(overridden, expand);
  return maps;
}

export function usedCharacterMaps(user: MapUser, maps: CharacterMaps): SerializationParameters {
  return user['use-character-maps'] === undefined
    ? {}
    : { characterMap: combined(user, (name) => maps.get(name)) };
}

function ownParameters(
  output: Xsl<'output'>,
  maps: CharacterMaps,
  context: CompileContext,
): SerializationParameters {
  let parameters = usedCharacterMaps(output, maps);
  for (const name of PARAMETER_NAMES) {
    const text = output[name as 'method'];
    const w3cCode = name === 'method' ? 'XTSE1570' : 'XTSE0020';
    if (text !== undefined)
      parameters = { ...parameters, ...parseParameter(name, text, output.context.namespaces, w3cCode) };
  }

  const reference = output['parameter-document'];
  const url = reference === undefined ? undefined : urlOf(reference.trim(), output.context.baseUri);
  const resource = url && context.resolver.read(url.href, 'module');
  if (resource === undefined) return parameters;
  const fromDocument = withTrees(() =>
    parametersOfDocument(parseXml(resource, { limits: context.limits }).root),
  );
  return mergedParameters(parameters, fromDocument);
}

/** Lists that are joined, so that two declarations cannot disagree about them. */
const ADDING_UP = new Set(['cdata-section-elements', 'suppress-indentation']);

export function outputDefinitionsOf(
  list: Declared<'output'>[],
  maps: CharacterMaps,
  context: CompileContext,
): SerializationParameters {
  const each = list.map((output) => reportingAt(output, () => ownParameters(output, maps, context)));

  // This merge is made only to raise its error, where declarations of equal precedence disagree.
  const single = PARAMETER_NAMES.filter((name) => !ADDING_UP.has(name)).map(parameterKey);
  const ranked = list.map(({ context, body, precedence, lowestImported }, index) => ({
    ...each[index],
    context,
    body,
    precedence,
    lowestImported,
  }));
  mergedProperties(ranked, single, 'XTSE1560');

  return each.reduce(mergedParameters);
}
