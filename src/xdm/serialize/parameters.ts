// Serialization parameters (Serialization 3.1 §3), as xsl:output, xsl:result-document, fn:serialize and parameter
// documents all write them.

import { checkSyntaxLength } from '../../runtime/limits.js';
import { trimSpace } from '../../runtime/strings.js';
import type { OutputMethod, OutputProperties } from '../../xml/serialize/output.js';
import { readEQName } from '../atomic/lexical.js';
import { fail } from '../errors.js';

/** Plain JSON data. A parameter that is left out has its default. Names are `local` or `{uri}local`. */
export interface SerializationParameters extends Omit<OutputProperties, 'standalone'> {
  standalone?: boolean | 'omit';
  allowDuplicateNames?: boolean;
  /** XSLT's own (§2.3.6). */
  buildTree?: boolean;
  byteOrderMark?: boolean;
  /** A character to the string that is written in its place. */
  characterMap?: Record<string, string>;
  /** Under XSLT 1.0 compatibility, an XHTML root does not select the xhtml method (XSLT 3.0 §26). */
  defaultsToXml?: boolean;
  escapeUriAttributes?: boolean;
  htmlVersion?: number;
  includeContentType?: boolean;
  /** `null` is XSLT's `#absent`. */
  itemSeparator?: string | null;
  jsonNodeOutputMethod?: OutputMethod;
  normalizationForm?: string;
  suppressIndentation?: string[];
  undeclarePrefixes?: boolean;
}

/** Prefix to URI; '' is the default namespace, which names of elements take. */
type Namespaces = ReadonlyMap<string, string>;

/** Returns nothing for a value that is not allowed. */
type Reader = (text: string, namespaces: Namespaces) => unknown;

const FLAGS = new Map([
  ...['yes', 'true', '1'].map((word) => [word, true] as const),
  ...['no', 'false', '0'].map((word) => [word, false] as const),
]);
const NODE_METHODS = ['xml', 'html', 'xhtml', 'text'];

const matching =
  (pattern: RegExp): Reader =>
  (text) =>
    pattern.test(trimSpace(text)) ? trimSpace(text) : undefined;
const flag: Reader = (text) => FLAGS.get(trimSpace(text));
const verbatim: Reader = (text) => text;
const token = matching(/^[\w.:-]+$/);

const method =
  (allowed: string[]): Reader =>
  (text) => {
    const name = trimSpace(text).replace(/^Q\{\s*\}/, '');
    return allowed.includes(name) ? name : undefined;
  };

const elementNames: Reader = (text, namespaces) => {
  checkSyntaxLength(text, 'A list of names');
  const list = (text.match(/Q\{[^{}]*\}[^ \t\r\n]*|[^ \t\r\n]+/g) ?? []).map((lexical) =>
    readEQName(lexical, namespaces, namespaces.get('') ?? ''),
  );
  return list.includes(undefined) ? undefined : list;
};

interface Parameter {
  read: Reader;
  expected: string;
  /** Its type among the options of fn:serialize, if not xs:string. */
  type?: 'boolean' | 'decimal' | 'QName';
}

const BOOLEAN: Parameter = { type: 'boolean', read: flag, expected: 'yes or no' };
const NAMES: Parameter = {
  type: 'QName',
  read: elementNames,
  expected: 'a list of element names whose prefixes are declared',
};
const TEXT = { read: verbatim, expected: 'a string' };

const PARAMETERS: Record<string, Parameter> = {
  'allow-duplicate-names': BOOLEAN,
  'build-tree': BOOLEAN,
  'byte-order-mark': BOOLEAN,
  'cdata-section-elements': NAMES,
  'doctype-public': {
    read: (text) => (/^[ \r\n\t\w\-'()+,./:=?;!*#@$%]*$/.test(text) ? text : undefined),
    expected: 'a public identifier',
  },
  'doctype-system': {
    read: (text) => (text.includes('"') && text.includes("'") ? undefined : text),
    expected: 'a system identifier, without both kinds of quote',
  },
  encoding: { read: matching(/^[!-~]+$/), expected: 'the name of an encoding' },
  'escape-uri-attributes': BOOLEAN,
  'html-version': {
    type: 'decimal',
    read: (text) => (/^[+-]?(\d+\.?\d*|\.\d+)$/.test(trimSpace(text)) ? Number(text) : undefined),
    expected: 'a decimal number',
  },
  'include-content-type': BOOLEAN,
  indent: BOOLEAN,
  'item-separator': { read: (text) => (text === '#absent' ? null : text), expected: 'a string' },
  'json-node-output-method': { read: method(NODE_METHODS), expected: 'xml, html, xhtml or text' },
  'media-type': TEXT,
  method: {
    read: method([...NODE_METHODS, 'json', 'adaptive']),
    expected: 'xml, html, xhtml, text, json or adaptive',
  },
  'normalization-form': { read: token, expected: 'the name of a normalization form' },
  'omit-xml-declaration': BOOLEAN,
  standalone: {
    type: 'boolean',
    read: (text, namespaces) => (trimSpace(text) === 'omit' ? 'omit' : flag(text, namespaces)),
    expected: 'yes, no or omit',
  },
  'suppress-indentation': NAMES,
  'undeclare-prefixes': BOOLEAN,
  version: { read: token, expected: 'a version number' },
};

/** All but `use-character-maps` and `parameter-document`, whose values their users must look up. */
export const PARAMETER_NAMES: readonly string[] = Object.keys(PARAMETERS);

export function optionTypeOf(name: string): 'string' | NonNullable<Parameter['type']> {
  return PARAMETERS[name].type ?? 'string';
}

export function parameterKey(name: string): keyof SerializationParameters {
  return name.replace(/-(.)/g, (_, letter: string) => letter.toUpperCase()) as keyof SerializationParameters;
}

/** One of PARAMETER_NAMES, as an object with that one key. A value that is not allowed fails with `w3cCode`. */
export function parseParameter(
  name: string,
  text: string,
  namespaces: Namespaces,
  w3cCode: string,
): SerializationParameters {
  const { read, expected } = PARAMETERS[name];
  const value = read(text, namespaces);
  if (value === undefined)
    fail(w3cCode, `The serialization parameter ${name} must be ${expected}, not "${text}".`);
  return { [parameterKey(name)]: value };
}

/** `later` wins, except that lists of names and character maps add up (XSLT 3.0 §25.1, §26). */
export function mergedParameters(
  earlier: SerializationParameters,
  later: SerializationParameters,
): SerializationParameters {
  const merged = { ...earlier, ...later };
  for (const key of ['cdataSectionElements', 'suppressIndentation'] as const) {
    if (earlier[key] && later[key]) merged[key] = [...earlier[key], ...later[key]];
  }
  if (earlier.characterMap && later.characterMap) {
    merged.characterMap = { ...earlier.characterMap, ...later.characterMap };
  }
  return merged;
}

/** The part that XSLT 1.0 has too, for `CompiledStylesheet.output`. */
export function outputPropertiesOf(parameters: SerializationParameters): OutputProperties {
  const { method, version, encoding, omitXmlDeclaration, standalone, indent, mediaType } = parameters;
  const { doctypePublic, doctypeSystem, cdataSectionElements } = parameters;
  const properties = {
    ...{ method, version, encoding, omitXmlDeclaration, indent, mediaType, cdataSectionElements },
    standalone: standalone === 'omit' ? undefined : standalone,
    doctypePublic: doctypePublic || undefined,
    doctypeSystem: doctypeSystem || undefined,
  };
  return Object.fromEntries(Object.entries(properties).filter(([, value]) => value !== undefined));
}
