// Functions on JSON (Functions and Operators 3.1, §17.5). Nothing more is accepted under the option `liberal`.

import { fail } from '../../xdm/errors.js';
import type { FunctionItem, Item, XdmMap } from '../../xdm/items.js';
import { oneAtomic, type SequenceType } from '../../xdm/sequence-type.js';
import { Effects } from '../effects.js';
import { ValueBuilder, XmlBuilder } from '../json/builders.js';
import { xmlToJson } from '../json/from-xml.js';
import { readJson, type StringRules } from '../json/reader.js';
import { define, defineAt } from './definition.js';
import { booleanOption, choiceOption, optionOf } from './options.js';
import { readText } from './texts.js';

const FALLBACK: SequenceType = {
  item: { kind: 'function', signature: { parameters: [oneAtomic('string')], result: oneAtomic('string') } },
  min: 1,
  max: 1,
};

/** The option `fallback` is a function. */
const CALLS_OPTION = { effects: Effects.OfDynamicCall };

function stringRules(options: XdmMap | undefined): StringRules {
  // It changes nothing here, but its type is still checked.
  booleanOption(options, 'liberal');
  const escapes = booleanOption(options, 'escape') ?? false;
  const fallback = optionOf(options, 'fallback', FALLBACK) as FunctionItem | undefined;
  if (escapes && fallback !== undefined)
    fail('FOJS0005', 'The options "escape" and "fallback" exclude each other.');
  return { escapes, fallback: (escape) => fallback?.call([escape])[0].toString() ?? '\ufffd' };
}

export function parseJson(text: string | undefined, options?: XdmMap): Item | undefined {
  const builder = new ValueBuilder(
    choiceOption(options, 'duplicates', ['use-first', 'use-last', 'reject'], 'FOJS0005'),
  );
  const rules = stringRules(options);
  if (text !== undefined) readJson(text, rules, builder);
  return builder.result[0];
}

function jsonToXml(baseUri: string, text: string, options: XdmMap | undefined): number {
  const duplicates = choiceOption(options, 'duplicates', ['retain', 'use-first', 'reject'], 'FOJS0005');
  const rules = stringRules(options);
  if (booleanOption(options, 'validate')) fail('FOJS0004', 'Validating JSON needs a schema-aware processor.');
  const builder = new XmlBuilder(baseUri, duplicates, rules.escapes);
  readJson(text, rules, builder);
  return builder.finish();
}

export const jsonFunctions = [
  define('fn:parse-json(xs:string?[, map(*)]) as item()?', parseJson, CALLS_OPTION),
  defineAt(
    'fn:json-doc(xs:string?[, map(*)]) as item()?',
    (site) => (reference?: string, options?: XdmMap) =>
      parseJson(reference === undefined ? undefined : readText(site, reference), options),
    CALLS_OPTION,
  ),
  defineAt(
    'fn:json-to-xml(xs:string?[, map(*)]) as document-node()?',
    ({ baseUri = '' }) =>
      (text?: string, options?: XdmMap) =>
        text === undefined ? undefined : jsonToXml(baseUri, text, options),
    CALLS_OPTION,
  ),
  define('fn:xml-to-json(node()?[, map(*)]) as xs:string?', (node?: number, options?: XdmMap) =>
    node === undefined ? undefined : xmlToJson(node, booleanOption(options, 'indent') ?? false),
  ),
];
