import type { EngineChoice, SaxonSettings } from '../engines/engine.js';
import {
  DEFAULT_WORKER_BYTES,
  defaultSiteSettings,
  MIB,
  type NamedSourceSettings,
  withinMemoryLimit,
} from '../resources/settings.js';
import { DEFAULT_MAX_FINDINGS } from '../validation/report.js';
import type { XsdVersion } from '../validation/validator.js';
import { defaultXmlLimits, type XmlLimits } from '../xml/input.js';
import type { OutputProperties } from '../xml/serialize/output.js';
import type { ExtensionModule } from './extension-module.js';
import type { PdfChoices } from './pdf/choices.js';
import type { Route } from './routes.js';

export type StylesheetChoice = 'first' | 'last' | 'cascade';

export interface TransformLimits extends XmlLimits {
  /** For what is unpacked from a posted source, and from any other. */
  maxBodyBytes: number;
  maxDocumentBytes: number;
  maxOutputBytes: number;
  /** For one worker's heap, garbage included, and again for its trees, which live outside the heap. */
  maxMemoryBytes: number;
  /** For the whole server: its process, and its child processes. */
  maxTotalBytes: number;
  /** Transformations that may wait for a worker. */
  maxQueue: number;
  /** Bytes of posted or fetched source that unanswered requests may hold between them. */
  maxQueueBytes: number;
  /** Stylesheets that one request may chain. */
  maxChain: number;
  /** Characters in a selection. */
  maxSelectLength: number;
  /** Distinct URIs that one compilation or transformation may read. */
  maxReads: number;
  /** Findings in one validation report. */
  maxFindings: number;
  /** Pages of one PDF. */
  maxPages: number;
  /** Levels of elements in a stylesheet, if fewer than in a document. */
  maxModuleDepth?: number;
  /** Characters of the code that is generated from a stylesheet. */
  maxProgramLength?: number;
}

export interface CacheSettings {
  /** False keeps compiled stylesheets, but no result and no parsed document. */
  enabled: boolean;
  stylesheetBytes: number;
  /** For each worker. */
  documentBytes: number;
  resultBytes: number;
}

export interface TransformSettings {
  /** The source of a request that names none. */
  defaultSource?: string;
  /** The stylesheet of a document that has no other. */
  defaultStylesheet?: string;
  stylesheetChoice?: StylesheetChoice;
  engine?: EngineChoice;
  xsdVersion?: XsdVersion;
  /** Values for the parameters that a request does not set. */
  parameters: Record<string, string>;
  /** Values for `<xsl:param static="yes">`, which no request can set. */
  staticParameters: Record<string, string>;
  /** Whether xsl:assert is checked. */
  assertions?: boolean;
  extensions?: ExtensionModule;
  /** Overrides every xsl:output. */
  output: OutputProperties;
  /** `fonts` are folders. */
  pdf: PdfChoices & { fonts: string[] };
  /** Whether a request may name stylesheets. */
  allowXslUrl: boolean;
  /** Whether a request may name schemas; by default, where it may name stylesheets. */
  allowSchemaUrl?: boolean;
  /** Whether a request may select part of its source. */
  allowSelect: boolean;
  /** Whether the site's documents have their XInclude elements replaced. */
  xinclude?: boolean;
  conflictWarnings: boolean;
  routes: Route[];
  sources: Record<string, NamedSourceSettings>;
  /** For the named sources, as in the settings of the site. */
  outboundProxy?: string;
  /** Stylesheets to compile at the start, besides the default one and those of routes. */
  preload: string[];
  /** By default, the CPU quota of the container, or else the number of cores; at most one for 256 MiB. */
  workers?: number;
  /** Spares the start and the memory of workers that only compile. */
  compilesInRunners?: boolean;
  /** Goes into every entity tag, since another build may make other bytes from the same input. */
  buildDigest?: string;
  /** Seconds for a transformation, the sending of a streamed result included. */
  timeout: number;
  /** Seconds for a transformation that evaluates a client's selection, if less than `timeout`. */
  selectTimeout: number;
  /** Seconds. */
  compileTimeout: number;
  /** Seconds that a transformation may wait for a worker. */
  queueTimeout: number;
  limits: TransformLimits;
  cache: CacheSettings;
  saxon: SaxonSettings;
}

export const defaultTransformSettings: TransformSettings = {
  parameters: {},
  staticParameters: {},
  output: {},
  pdf: { fonts: [] },
  allowXslUrl: true,
  allowSelect: true,
  conflictWarnings: true,
  routes: [],
  sources: {},
  preload: [],
  timeout: 30,
  selectTimeout: 5,
  compileTimeout: 120,
  queueTimeout: 30,
  limits: {
    ...defaultXmlLimits,
    maxBodyBytes: 64 * MIB,
    maxDocumentBytes: defaultSiteSettings.maxDocumentBytes,
    maxOutputBytes: 1024 * MIB,
    maxMemoryBytes: DEFAULT_WORKER_BYTES,
    maxTotalBytes: withinMemoryLimit(Infinity, 1),
    maxQueue: 256,
    maxQueueBytes: withinMemoryLimit(256, 1 / 8),
    maxChain: 8,
    maxSelectLength: 2048,
    maxReads: 10_000,
    maxPages: 10_000,
    maxFindings: DEFAULT_MAX_FINDINGS,
  },
  cache: {
    enabled: true,
    stylesheetBytes: withinMemoryLimit(128, 1 / 16),
    documentBytes: withinMemoryLimit(64, 1 / 32),
    resultBytes: withinMemoryLimit(128, 1 / 16),
  },
  saxon: {},
};
