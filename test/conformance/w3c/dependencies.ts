// What the xslt30 engine claims, in the terms of the catalogs' dependencies.

import type { Entry, TestCase } from './catalog.js';

const ANY = /^/;
const oneOf = (list: string) => new RegExp(`^(${list.trim().split(/\s+/).join('|')})$`);
const LANGUAGES = oneOf('en de fr it');

/** By the type of dependency, the values that hold. */
const CLAIMS: Partial<Record<string, RegExp>> = {
  spec: /\b(XP(20|30|31)|XSLT[123]0)\+|\b(XP31|XSLT30)\b/,
  feature: oneOf(`
    higherOrderFunctions namespace-axis infoset-dtd serialization fn-transform-XSLT fn-transform-XSLT30
    simple-uca-fallback advanced-uca-fallback non_unicode_codepoint_collation olson-timezone xpath-1.0-compatibility
    arbitraryPrecisionDecimal fn-format-integer-CLDR collection-stability non_empty_sequence_collection
    HTML4 HTML5 XPath_3.1 XSD_1.1 backwards_compatibility built_in_derived_types disabling_output_escaping dtd
    dynamic_evaluation higher_order_functions namespace_axis streaming-fallback`),

  'xml-version': /^1\.0(:5\+.*)?$/,
  'xsd-version': /^1\.1$/,
  language: LANGUAGES,
  'default-language': /^en$/,
  limits: ANY,
  calendar: /^(AD|ISO)$/,
  'unicode-normalization-form': /^NFK?[CD]$/,
  'format-integer-sequence': /^[١①⑴⒈Αα一]$/,

  additional_normalization_form: /^support( NFK?[CD])+$/,
  combinations_for_numbering: ANY,
  default_calendar_in_date_formatting_functions: /^AD$/,
  default_html_version: /^5$/,
  default_language_for_numbering: /^en$/,
  default_output_encoding: /^UTF-8$/,
  detect_accumulator_cycles: ANY,
  enable_assertions: ANY,
  languages_for_numbering: LANGUAGES,
  maximum_number_of_decimal_digits: ANY,
  'on-multiple-match': /^recover$/,
  ordinal_scheme_name: /^(CLDR|inflection)$/,
  recognize_id_as_uri_fragment: ANY,
  supported_calendars_in_date_formatting_functions: /^(AD|ISO)$/,
  unparsed_text_encoding: ANY,
  year_component_values: ANY,
};

const typeOf = (dependency: Entry) => dependency.attributes.type ?? dependency.name;

function holds(dependency: Entry) {
  const isClaimed = CLAIMS[typeOf(dependency)]?.test(dependency.attributes.value ?? '') ?? false;
  return isClaimed === (dependency.flag('satisfied') ?? true);
}

/** Whether the case is for XPath 3.1 or XSLT 3.0. Its own dependency on a specification overrides its set's. */
export function isForOurVersion({ dependencies }: TestCase) {
  const [own, shared] = dependencies.map((list) =>
    list.filter((dependency) => typeOf(dependency) === 'spec'),
  );
  return (own.length > 0 ? own : shared).every(holds);
}

export function hasDependency({ dependencies }: TestCase, value: string) {
  return dependencies
    .flat()
    .some((entry) => entry.attributes.value === value && entry.flag('satisfied') !== false);
}

/** The first other dependency that does not hold, in words. */
export function unmetDependency({ dependencies, environment }: TestCase) {
  if (environment.some(({ attributes }) => attributes.file?.startsWith('http'))) return 'the network';
  const unmet = dependencies.flat().find((dependency) => typeOf(dependency) !== 'spec' && !holds(dependency));
  if (unmet === undefined) return undefined;
  return `${unmet.flag('satisfied') === false ? 'no ' : ''}${typeOf(unmet)} ${unmet.attributes.value ?? ''}`.trim();
}
