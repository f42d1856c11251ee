// What each schema language offers. As with stylesheets, compiling gives plain data that crosses threads.

import type { CompiledStylesheet, EngineChoice, EngineName, RunOptions } from '../engines/engine.js';
import { ApplyXsltError, type Place } from '../errors.js';
import type { TreeDocument } from '../xml/tree.js';
import type { Observations } from './observations.js';

export type GrammarLanguage = 'xsd' | 'rng';

/** It has no parameters, since a client could then change the rules. */
export interface CompiledSchema extends Omit<CompiledStylesheet, 'engine'> {
  /** `svrl` is a stylesheet that writes SVRL. */
  language: GrammarLanguage | 'schematron' | 'svrl';
  /** A grammar has none. */
  engine?: EngineName;
}

export const XSD_VERSIONS = ['1.0', '1.1'] as const;
export type XsdVersion = (typeof XSD_VERSIONS)[number];

export interface SchemaChoices {
  engine?: EngineChoice;
  phase?: string;
  /** Unset, it is 1.0 unless the schema uses or declares 1.1. */
  xsdVersion?: XsdVersion;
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
