// The public types. They import nothing whose declarations need Node's.

import type { Warning } from '../errors.js';
import type { ValidationReport } from '../validation-report.js';
import type { ReportFormat } from '../validation/report.js';
import type { OutputProperties } from '../xml/serialize/output.js';

/** XML as text, as bytes in any common encoding, or at a URL that the resolver reads. */
export type Input = string | Uint8Array | URL;

/** Gives the content at a URL, or nothing if there is none. What it throws reaches the caller unchanged. */
export type Resolver = (url: URL) => string | Uint8Array | null | undefined;

/** Bytes and URLs become documents. A string is only ever a string. */
export type Parameter = string | number | boolean | Uint8Array | URL;

/** It must be synchronous. Declare it `pure` if its result depends on its arguments alone. */
export type ExtensionFunction =
  ((...args: never[]) => unknown) | { call: (...args: never[]) => unknown; pure?: boolean };

export interface ReadOptions {
  /** What references in an input of text or bytes are relative to; by default, the working directory. */
  baseUrl?: URL;
  /** Does all reading. By default, `file:` URLs are read and others are refused. */
  resolver?: Resolver;
  /** XML catalogs, as paths or `file:` URLs. What they map a URL to is read in its place, and is its base URI. */
  catalogs?: readonly (string | URL)[];
  /** Processes XInclude in documents. Turn it on for text and bytes only if you trust them, or with a resolver. */
  xinclude?: boolean;
  onWarning?: (warning: Warning) => void;
}

export interface CompileOptions extends Omit<ReadOptions, 'xinclude'> {
  /** By default, the version that the stylesheet declares decides. */
  engine?: 'native' | 'xslt1' | 'xslt30' | 'saxon';
  /** Values for `<xsl:param static="yes">`, by `name` or `{uri}name`. Undeclared ones are ignored. */
  staticParameters?: Record<string, string | number | boolean>;
  /** Functions that the stylesheet may call, by `{uri}name`. */
  functions?: Record<string, ExtensionFunction>;
  /** Checks xsl:assert. */
  assertions?: boolean;
  /** Where the saxon engine keeps compiled stylesheets. */
  cacheDirectory?: string;
  /** Lets a stylesheet on the saxon engine use the `ixsl` and `js` namespaces. */
  allowJavaScript?: boolean;
}

export interface TransformOptions extends ReadOptions {
  /** By `name` or `{uri}name`. Undeclared ones are ignored, and so are null and undefined. */
  parameters?: Record<string, Parameter | null | undefined>;
  /** Overrides xsl:output. */
  output?: OutputProperties;
  /** The named template to start with. */
  template?: string;
  /** The mode to start in. */
  mode?: string;
  /** What the names of secondary results are relative to. With it, `element-available('exsl:document')` is true. */
  outputUrl?: URL;
  /** Receives each xsl:message. */
  onMessage?: (text: string) => void;
}

export interface Result {
  readonly bytes: Uint8Array;
  readonly text: string;
  /** Such as `text/html; charset=UTF-8`. */
  readonly contentType: string;
}

/** A result of xsl:result-document or exsl:document. Nothing is written to its URL. */
export interface ResultDocument extends Result {
  /** As the stylesheet gave it. */
  readonly href: string;
  /** Resolved against `outputUrl`, or else against `result:/`. */
  readonly url: URL;
}

export interface PrincipalResult extends Result {
  readonly resultDocuments: readonly ResultDocument[];
}

export interface Stylesheet {
  /** The names of the parameters that it takes. */
  readonly parameters: readonly string[];
  /** Runs on the calling thread. Without a source, it starts at `options.template` or else xsl:initial-template. */
  transform(source: Input | undefined, options?: TransformOptions): PrincipalResult;
}

export interface SchemaOptions extends Omit<CompileOptions, 'functions' | 'assertions'> {
  /** The phase of each Schematron schema whose URL names none in its fragment. */
  phase?: string;
  /** By default 1.0, unless the schema uses or declares 1.1. */
  xsdVersion?: '1.0' | '1.1';
}

export interface ValidateOptions extends ReadOptions, Pick<TransformOptions, 'onMessage'> {
  /** By default, 1000. */
  maxFindings?: number;
}

/** Both methods work on the calling thread. They reject for a document that is not well-formed. */
export interface Schema {
  validate(source: Input, options?: ValidateOptions): Promise<ValidationReport>;
  report(source: Input, format: ReportFormat, options?: ValidateOptions): Promise<Result>;
}
