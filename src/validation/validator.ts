// What each schema language offers. As with stylesheets, compiling gives plain data that crosses threads.

import type { CompiledStylesheet, EngineChoice, EngineName, RunOptions } from '../engines/engine.js';
import { ApplyXsltError, type Place } from '../errors.js';
import type { OutlineElement } from '../xml/outline.js';
import type { TreeDocument } from '../xml/tree.js';
import type { Observations } from './observations.js';

export type GrammarLanguage = 'xsd' | 'rng';

/** A part of a schema that cannot be checked. Each report has it as a warning. */
export interface Gap {
  rule: string;
  message: string;
}

/** It is cached and sent to workers as a stylesheet is, so it has what those need to know. */
export interface CompiledSchema extends Pick<
  CompiledStylesheet,
  'uri' | 'warnings' | 'program' | 'isSelfContained' | 'isRepeatable'
> {
  /** `svrl` is a stylesheet that writes SVRL. */
  language: GrammarLanguage | 'schematron' | 'svrl';
  /** What runs its rules, if it has any. */
  engine?: EngineName;
  standIn?: undefined;
  /** With parameters, a client could change the rules. */
  parameters: never[];
  /** For a grammar: the program of the Schematron that is embedded in it. */
  embeddedRules?: string;
  gaps?: Gap[];
}

/** What the compiler of a grammar language gives. */
export interface CompiledGrammar extends Pick<CompiledSchema, 'warnings' | 'program' | 'isSelfContained'> {
  gaps: Gap[];
  /** The root elements of all its files. */
  tops: OutlineElement[];
}

export const XSD_VERSIONS = ['1.0', '1.1'] as const;
export type XsdVersion = (typeof XSD_VERSIONS)[number];

export interface SchemaChoices {
  engine?: EngineChoice;
  phase?: string;
  /** Unset, it is 1.0 unless the schema uses or declares 1.1. */
  xsdVersion?: XsdVersion;
  /** The URIs of further files that make one schema with an XSD. */
  companions?: string[];
}

export type RuleOptions = Pick<RunOptions, 'resolver' | 'onMessage' | 'onWarning' | 'onVolatile'>;

export interface Validator {
  /** If a grammar fails, the schemas after it are not run. */
  readonly isGrammar: boolean;
  /** It must be loaded again before it is next used. */
  readonly isSpent?: boolean;
  /** Memory outside the heap that documents have made it take, and that it keeps. */
  readonly grownBytes?: number;
  /** Called inside `withTrees`. It may strip the document's white space. */
  check(document: TreeDocument, observations: Observations, options: RuleOptions): void;
}

export function schemaFault(place: Place, message: string): ApplyXsltError {
  return new ApplyXsltError('schema-invalid', message, place);
}

/** What a schema takes over from the stylesheet that runs its rules. */
export function traitsOf({
  engine,
  isSelfContained,
  isRepeatable,
}: CompiledStylesheet): Pick<CompiledSchema, 'engine' | 'isSelfContained' | 'isRepeatable' | 'parameters'> {
  return { engine, isSelfContained, isRepeatable, parameters: [] };
}
