// What every engine offers. Compiling gives plain data, so that it happens once and crosses threads; loading
// turns that data into something that one thread can run.

import type { Place, Warning } from '../errors.js';
import type { Resource, XmlLimits } from '../xml/input.js';
import type { OutputProperties, ResultSink } from '../xml/serialize/output.js';
import type { TreeDocument } from '../xml/tree.js';
import type { ExtensionFunctions } from './extension-functions.js';

/** What an operator may ask for. `native` is `xslt1` or `xslt30`, by the stylesheet's version. */
export const ENGINE_CHOICES = ['native', 'xslt1', 'xslt30', 'saxon'] as const;

export type EngineChoice = (typeof ENGINE_CHOICES)[number];
export type EngineName = Exclude<EngineChoice, 'native'>;
/** An engine for XSLT 2.0 and 3.0. */
export type Xslt2And3Engine = Exclude<EngineName, 'xslt1'>;

export interface StylesheetRequest {
  /** Several are imported in order, so the last has the highest precedence. */
  uris: string[];
  /** Whether an xml-stylesheet instruction named it, which suggests that it was written for a browser. */
  fromInstruction: boolean;
  engine?: EngineChoice;
  /** Takes the place of both saxon and xslt30, and has no stand-in if it fails. */
  xslt2And3Engine?: Xslt2And3Engine;
}

/**
 * `saxon-module` stands apart because such a module can run JavaScript, so fewer places may supply one. A `listing` is
 * of a folder, or with `?recurse` of all that is in it: the URIs of its files, one on each line. Only a read of a `font`
 * reaches the operator's folders of fonts.
 */
export type ReadPurpose = 'module' | 'saxon-module' | 'entity' | 'text' | 'listing' | 'font';

/**
 * An engine's only way to the outside. URIs are absolute and have no fragment. A method returns nothing for what
 * does not exist, and throws an ApplyXsltError for what is refused or fails; engines let that error through.
 */
export interface Resolver {
  read(uri: string, purpose: ReadPurpose): Resource | undefined;
  /** Parses a document into the store, or restores it from a cache. Each call gives a tree of its own. */
  document(uri: string): TreeDocument | undefined;
  /** Tells of a module that a stylesheet made itself, for `transform()`. It throws if that passes a limit. */
  admitModule?(digest: string, byteLength: number): void;
}

/** A resolver that stands in for another must keep that one's limit on modules. */
export function withRead(
  outer: CompileContext['resolver'],
  read: Resolver['read'],
): CompileContext['resolver'] {
  return { read, admitModule: outer.admitModule?.bind(outer) };
}

export interface CompileContext {
  resolver: Pick<Resolver, 'read' | 'admitModule'>;
  limits?: XmlLimits;
  /** As in RunOptions. A stylesheet that is run by the browser's rules must be compiled by them too. */
  browserRules?: boolean;
  /** Values for `<xsl:param static="yes">`, by `local` or `{uri}local`. Undeclared ones are ignored. */
  staticParameters?: ReadonlyMap<string, StaticValue>;
  /** Whether `xslt30` checks xsl:assert. By default it does not. */
  enableAssertions?: boolean;
  functions?: ExtensionFunctions;
  saxon?: SaxonSettings;
}

export interface SaxonSettings {
  /** Where compiled stylesheets are kept across restarts; by default, a private folder of the user's. */
  cacheDirectory?: string;
  /** Lets stylesheets use the `ixsl` and `js` namespaces. */
  allowJavaScript?: boolean;
}

/** Survives structured cloning. */
export interface CompiledStylesheet {
  engine: EngineName;
  uri: string;
  /** The top-level parameters that a caller may set, each as `local` or `{uri}local`. */
  parameters: string[];
  /** The parameters that take their values when the stylesheet is compiled. */
  staticParameters?: string[];
  /** The merged xsl:output. */
  output: OutputProperties;
  warnings: Warning[];
  /** True if no run can call the resolver or `onVolatile`. Absent where that is not known. */
  isSelfContained?: boolean;
  /** True if no run can call `onVolatile`. Absent where that is not known. */
  isRepeatable?: boolean;
  /** Under the browser's rules, the engine to try next if a run fails before its first byte. */
  standIn?: EngineName;
  /** The engine's own form: generated JavaScript, or a SEF. */
  program: string;
}

/** An `xpath` is evaluated with the source's root as its context, as xsltproc's `--param` is. */
export type ParameterValue = string | number | boolean | TreeDocument | { xpath: string };

export type StaticValue = Exclude<ParameterValue, TreeDocument>;

export interface Message extends Place {
  text: string;
}

export interface ResultDocument {
  /** As the stylesheet gave it. */
  href: string;
  uri: string;
  /** It continues an earlier result of this URI, where otherwise it would replace it. */
  appends?: boolean;
}

export interface RunOptions {
  /** The run may strip its white space. Absent only with an initial template. */
  source?: TreeDocument;
  /** By `local` or `{uri}local`. Undeclared ones are ignored. */
  parameters?: ReadonlyMap<string, ParameterValue>;
  /** Makes `xslt1` let a stylesheet use a parameter that it does not declare, as a browser's XSLTProcessor did. */
  bindsUndeclared?: boolean;
  initialTemplate?: string;
  initialMode?: string;
  /** Overrides xsl:output. */
  output?: OutputProperties;
  resolver: Resolver;
  /** Those that the stylesheet was compiled with. */
  functions?: ExtensionFunctions;
  /** Whether to warn when several template rules match a node equally well. */
  conflictWarnings?: boolean;
  /** Whether Chromium's XSLT decides where it departs from the recommendations (docs/browser-xslt.md). */
  browserRules?: boolean;
  /** Of the browser's rules, only that xsl:sort orders text like a dictionary. Routes have it at a document's URL. */
  sortsLikeBrowser?: boolean;
  /**
   * What the `href` of a secondary result is relative to; by default, a folder that stands for no real one. Only with
   * it does `xslt1` admit to exsl:document, since a stylesheet that asks has another way to deliver its content.
   */
  baseOutputUri?: string;
  /** Gives the sink for a secondary result. Without one it is dropped, with a warning. */
  onResultDocument?: (result: ResultDocument) => ResultSink | undefined;
  onMessage?: (message: Message) => void;
  onWarning?: (warning: Warning) => void;
  /** Called if the result may depend on the clock or on random numbers, and so must not be cached. */
  onVolatile?: () => void;
}

/** Both methods are synchronous, and are called inside `withTrees`. */
export interface Stylesheet {
  run(options: RunOptions, sink: ResultSink): void;
  /** For a step of a pipeline that is not the last. */
  runToTree(options: RunOptions): TreeDocument;
}

export interface Engine {
  /** A fragment in `uri` names an embedded stylesheet by its id. */
  compile(uri: string, context: CompileContext): Promise<CompiledStylesheet>;
  load(compiled: CompiledStylesheet): Stylesheet;
}
