// What we need to know of a stylesheet, read from its SEF: the compiler's output, a tree of JSON objects.

import type { OutputMethod, OutputProperties } from '../../xml/serialize/output.js';
import type { PlaceTable } from './places.js';

/** `N` is the kind of node and `C` its children. */
export interface SefNode {
  N: string;
  C?: SefNode[];
  name?: string;
  value?: string;
  val?: string;
  as?: string;
}

/** Serialization parameters by their names in xsl:output. */
export type OutputAttributes = Record<string, string | undefined>;

export interface SefFacts {
  /** By `Q{uri}local`; the unnamed definition is under the empty string. */
  outputs: Record<string, OutputAttributes>;
  /** By `Q{uri}local`, whether the parameter declares a type. */
  parameters: Record<string, boolean>;
  /** Whether it can read the clock or random numbers. */
  volatile: boolean;
  /** Whether it can read a resource at all. */
  reads: boolean;
  /** Whether it can read a resource as text. */
  readsText: boolean;
  /** Whether it can load another stylesheet as it runs. */
  transforms: boolean;
  /** The first encoding that a call of `unparsed-text` spells out; SaxonJS ignores that argument. */
  textEncoding?: string;
}

/** The JSON in `CompiledStylesheet.program`. */
export interface Program {
  sef: SefNode;
  facts: SefFacts;
  places: PlaceTable;
  allowJavaScript: boolean;
  /** The prefixes that the principal module declares, for naming an initial template or mode. */
  namespaces: [prefix: string, uri: string][];
}

const CLOCK = ['current-dateTime', 'current-date', 'current-time', 'random-number-generator'];
const TEXT = ['unparsed-text', 'unparsed-text-lines', 'unparsed-text-available', 'json-doc'];
const DOCUMENTS = [
  'doc',
  'doc-available',
  'document',
  'stream-available',
  'xsl:merge',
  'xsl:result-document',
];
/** These can call any function. */
const DYNAMIC = ['function-lookup', 'transform', 'xsl:evaluate'];

const INSTRUCTIONS = new Map([
  ['evaluate', 'xsl:evaluate'],
  ['merge', 'xsl:merge'],
  ['resultDoc', 'xsl:result-document'],
]);

function allNodes(sef: SefNode): SefNode[] {
  const all = [sef];
  for (const node of all) for (const child of node.C ?? []) all.push(child);
  return all;
}

function calledName({ N, name = '' }: SefNode): string | undefined {
  const isCall = N === 'fn' || N === 'fnRef' || N === 'ifCall';
  return isCall ? name.replace('Q{http://www.w3.org/2005/xpath-functions}', '') : INSTRUCTIONS.get(N);
}

export function factsOf(sef: SefNode): SefFacts {
  const all = allNodes(sef);
  const called = new Set(all.map(calledName));
  const mayCall = (names: string[]): boolean => [...names, ...DYNAMIC].some((name) => called.has(name));
  const attributesOf = ({ C = [] }: SefNode): OutputAttributes =>
    Object.fromEntries(C.map(({ name, value }) => [name, value?.trim()]));
  const outputs = (sef.C ?? []).filter(({ N }) => N === 'output');
  const parameters = all.filter(({ N }) => N === 'globalParam');
  return {
    outputs: Object.fromEntries(outputs.map((node) => [node.name ?? '', attributesOf(node)])),
    parameters: Object.fromEntries(parameters.map((node) => [node.name, Boolean(node.as?.trim())])),
    volatile: mayCall(CLOCK),
    reads: mayCall([...DOCUMENTS, ...TEXT]) || all.some(({ name }) => name === 'parameter-document'),
    readsText: mayCall(TEXT),
    transforms: mayCall(DYNAMIC),
    textEncoding: all.find(
      (node) => calledName(node)?.startsWith('unparsed-text') && node.C?.[1]?.N === 'str',
    )?.C?.[1].val,
  };
}

/** `Q{uri}local` to `{uri}local`, or to `local` in no namespace. */
export function toClarkName(name: string): string {
  return name.replace(/^Q(\{\})?/, '');
}

export function toEqName(name: string): string {
  if (name.startsWith('Q{')) return name;
  return name.startsWith('{') ? `Q${name}` : `Q{}${name}`;
}

function toFlag(value: string | undefined): boolean | undefined {
  return value === undefined || value === 'omit' ? undefined : ['yes', 'true', '1'].includes(value);
}

export function toOutputProperties(attributes: OutputAttributes = {}): OutputProperties {
  return definedOnly({
    method: attributes.method?.replace('Q{}', '') as OutputMethod | undefined,
    version: attributes.version,
    encoding: attributes.encoding,
    omitXmlDeclaration: toFlag(attributes['omit-xml-declaration']),
    standalone: toFlag(attributes.standalone),
    doctypePublic: attributes['doctype-public'],
    doctypeSystem: attributes['doctype-system'],
    cdataSectionElements: attributes['cdata-section-elements']?.match(/\S+/g)?.map(toClarkName),
    indent: toFlag(attributes.indent),
    mediaType: attributes['media-type'],
  });
}

export function definedOnly<T extends object>(object: T): T {
  return Object.fromEntries(Object.entries(object).filter(([, value]) => value !== undefined)) as T;
}
