// Sorts the declarations of all modules into the tables that the generator reads.

import { clarkName } from '../../../xml/names.js';
import { type DecimalSymbols, defaultDecimalSymbols } from '../../../xpath31/decimal-symbols.js';
import { hasDigit, zeroOf } from '../../../xpath31/format/digit-pattern.js';
import { resolveUri } from '../../../xpath31/uris.js';
import type { CompileContext } from '../../engine.js';
import type { SpaceRule } from '../../shared/strip-space.js';
import { functionKey } from '../names.js';
import { faultAt } from './context.js';
import { groupedBy, mergedProperties, winner, winners } from './merging.js';
import {
  type DeclarationKind,
  type Declared,
  type Global,
  MODE_PROPERTIES,
  type StylesheetModel,
  type TopElement,
  type Xsl,
} from './model.js';
import { characterMapsOf, outputDefinitionsOf } from './outputs.js';
import { applyExposure } from './visibility.js';

const nameOf = ({ name }: { name?: string }): string => name ?? '';

function mapValues<From, To>(map: Map<string, From>, convert: (value: From) => To): Map<string, To> {
  return new Map(Array.from(map, ([key, value]) => [key, convert(value)]));
}

export function gatherDeclarations(
  top: TopElement,
  declared: Declared[],
  context: CompileContext,
): StylesheetModel {
  const all = <K extends DeclarationKind>(...kinds: K[]): Declared<K>[] =>
    declared.filter(({ kind }) => kinds.includes(kind as K)) as Declared<K>[];
  const templates = all('template');
  const characterMaps = characterMapsOf(
    winners(all('character-map'), nameOf, 'XTSE1580', 'character map'),
    all('character-map'),
  );
  const model: StylesheetModel = {
    top,
    declared,
    templates,
    namedTemplates: winners(
      templates.filter(({ name }) => name !== undefined),
      nameOf,
      'XTSE0660',
      'template',
    ),
    functions: winners(
      all('function'),
      ({ name, parts }) => functionKey(name, parts.length),
      'XTSE0770',
      'function',
    ),
    globals: winners<Global>(all('variable', 'param'), nameOf, 'XTSE0630', 'global variable'),
    accumulators: winners(all('accumulator'), nameOf, 'XTSE3350', 'accumulator'),
    attributeSets: groupedBy(all('attribute-set'), nameOf),
    keys: mapValues(groupedBy(all('key'), nameOf), checkedKeys),
    modes: mapValues(groupedBy(all('mode'), nameOf), (list) =>
      mergedProperties(list, MODE_PROPERTIES, 'XTSE0545'),
    ),
    outputs: mapValues(groupedBy(all('output'), nameOf), (list) =>
      outputDefinitionsOf(list, characterMaps, context),
    ),
    decimalFormats: mapValues(groupedBy(all('decimal-format'), nameOf), decimalSymbols),
    characterMaps,
    aliases: mapValues(
      groupedBy(all('namespace-alias'), (alias) => alias['stylesheet-prefix'].uri),
      aliasTarget,
    ),
    spaceRules: spaceRules(all('strip-space', 'preserve-space')),
    globalContextItem: globalContextItem(all('global-context-item')),
  };
  checkAttributeSets(model.attributeSets);

  for (const mode of all('mode')) checkAccumulatorNames(mode, model);
  applyExposure(model, all('expose'));
  return model;
}

export function checkAccumulatorNames(
  element: Xsl<'mode' | 'source-document' | 'merge-source'>,
  { accumulators }: StylesheetModel,
): void {
  const names = element['use-accumulators'];
  const unknown = names === '#all' ? undefined : names?.find((name) => !accumulators.has(name));
  if (unknown !== undefined)
    throw faultAt(element, 'XTSE3300', `There is no accumulator named "${unknown}".`);
}

function checkAttributeSets(sets: StylesheetModel['attributeSets']): void {
  const checked = new Set<string>();
  const visit = (name: string, users: string[]): void => {
    for (const set of checked.has(name) ? [] : (sets.get(name) ?? [])) {
      if (users.includes(name)) throw faultAt(set, 'XTSE0720', `The attribute set "${name}" uses itself.`);
      for (const used of set['use-attribute-sets'] ?? []) {
        if (set.streamable && sets.get(used)?.some(({ streamable }) => !streamable))
          throw faultAt(
            set,
            'XTSE0730',
            `A streamable attribute set cannot use "${used}", which is not streamable.`,
          );
        visit(used, [...users, name]);
      }
    }
    checked.add(name);
  };
  for (const name of sets.keys()) visit(name, []);
}

export function collationOfKey({ collation, context }: Xsl<'key'>): string {
  return collation === undefined ? context.defaultCollation : resolveUri(collation, context.baseUri);
}

function checkedKeys(keys: Declared<'key'>[]): Declared<'key'>[] {
  for (const key of keys) {
    if (collationOfKey(key) !== collationOfKey(keys[0]))
      throw faultAt(key, 'XTSE1220', `The declarations of the key "${key.name}" have different collations.`);
    if (!key.composite !== !keys[0].composite)
      throw faultAt(key, 'XTSE1222', `Only some declarations of the key "${key.name}" are composite.`);
  }
  return keys;
}

function decimalSymbols(list: Declared<'decimal-format'>[]): Partial<DecimalSymbols> {
  const last = list.at(-1)!;
  const given = mergedProperties(
    list,
    Object.keys(defaultDecimalSymbols) as (keyof DecimalSymbols)[],
    'XTSE1290',
  );
  const symbols = { ...defaultDecimalSymbols, ...given };
  const zero = symbols['zero-digit'];
  if (!hasDigit(zero) || zeroOf(zero) !== zero)
    throw faultAt(last, 'XTSE1295', `"${zero}" is not a digit zero.`);
  const signs = (
    [
      'decimal-separator',
      'grouping-separator',
      'exponent-separator',
      'percent',
      'per-mille',
      'digit',
      'pattern-separator',
    ] as const
  ).map((key) => symbols[key]);
  const twice = signs.find(
    (sign, index) => signs.indexOf(sign) !== index || (hasDigit(sign) && zeroOf(sign) === zero),
  );
  if (twice !== undefined)
    throw faultAt(last, 'XTSE1300', `"${twice}" has two meanings in this decimal format.`);
  return given;
}

function aliasTarget(list: Declared<'namespace-alias'>[]): { prefix: string; uri: string } {
  const message = 'This namespace already has another alias.';
  return winner(
    list,
    'XTSE0810',
    message,
    (left, right) => left['result-prefix'].uri === right['result-prefix'].uri,
  )['result-prefix'];
}

function spaceRules(list: Declared<'strip-space' | 'preserve-space'>[]): SpaceRule[] {
  const verdicts = new Map<string, boolean>();
  return list.flatMap((declaration) =>
    declaration.elements.map(({ uri, local }) => {
      const { precedence } = declaration;
      const strips = declaration.kind === 'strip-space';
      const key = JSON.stringify([precedence, uri, local]);
      if (verdicts.get(key) === !strips)
        throw faultAt(declaration, 'XTSE0270', 'One name is in both xsl:strip-space and xsl:preserve-space.');
      verdicts.set(key, strips);
      const test =
        uri !== undefined && local !== undefined ? { name: clarkName(uri, local) } : { uri, local };
      return { ...test, precedence, strips };
    }),
  );
}

function globalContextItem(list: Declared<'global-context-item'>[]): Xsl<'global-context-item'> | undefined {
  const meaning = ({ as, use }: Xsl<'global-context-item'>): string =>
    JSON.stringify([as ?? { kind: 'item' }, use ?? 'optional']);
  for (const [index, later] of list.entries()) {
    const isRepeat = list
      .slice(0, index)
      .some(
        ({ context }) =>
          context.place.file === later.context.place.file && context.place !== later.context.place,
      );
    if (isRepeat || meaning(later) !== meaning(list[0]))
      throw faultAt(later, 'XTSE3087', 'The global context item is already declared.');
  }
  return list[0];
}
