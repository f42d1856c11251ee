// The boundary with SaxonJS 2.7.0 and its compiler, xslt3. Whatever we lean on that Saxonica does not document is
// in this file, or in sef.ts if it is about the compiled form; test/saxon/ has a test for each such fact.

/* eslint-disable @typescript-eslint/no-explicit-any -- SaxonJS has no type declarations */

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { compileFunction } from 'node:vm';
import { compileOnce } from './shared-bytecode.js';

/** The part of the W3C DOM that we use on SaxonJS's trees. */
export interface DomNode {
  nodeType: number;
  nodeName: string;
  nodeValue: string | null;
  prefix: string | null;
  localName: string;
  namespaceURI: string | null;
  attributes: ArrayLike<DomNode>;
  parentNode: DomNode | null;
  firstChild: DomNode | null;
  nextSibling: DomNode | null;
  appendChild(child: DomNode): DomNode;
  setAttributeNode(attribute: DomNode): void;
}

export interface DomDocument extends DomNode {
  createDocumentFragment(): DomNode;
  createElementNS(uri: string, name: string): DomNode;
  createAttributeNS(uri: string, name: string): DomNode & { value: string };
  createTextNode(text: string): DomNode;
  createComment(text: string): DomNode;
  createProcessingInstruction(target: string, text: string): DomNode;
}

export interface Fault {
  message: string;
  w3cCode?: string;
  /** A line of the text that the compiler was given. */
  line?: number;
}

/** What `doc()`, `unparsed-text()` and their kin get. SaxonJS does not say which of the two it is after. */
export interface Content {
  text: string;
  document(): DomNode | undefined;
}

/** The outside world, for the length of one transformation. */
export interface Host {
  read(uri: string): Content | undefined;
  /** Takes the result of a transformation whose destination is `stdout`, a few characters at a time. */
  write(text: string): void;
  trace(text: string): void;
}

const require = createRequire(import.meta.url);

/**
 * Runs a package's file, unmodified, as Node would, but with our own `require`, `process` and `console`. So it
 * has no file system and no HTTP client, and is not the instance that the application may have loaded. The last
 * two names are variables that SaxonJS assigns without declaring, which would otherwise become globals.
 */
function loadPrivately(name: string, modules: Record<string, unknown>, argv: string[], log: Log): any {
  const filename = require.resolve(name);
  const module = { exports: {} };
  const scope = {
    module,
    exports: module.exports,
    require: (id: string) => modules[id] ?? require(id),
    process: { argv, env: {}, cwd: () => '/', exit() {} },
    console: { log, info: log, warn: log, error: log },
    abstractNode: undefined,
    HostPlatform: undefined,
  };

  const source = readFileSync(filename, 'utf8');
  const parameters = Object.keys(scope);
  const body =
    name === 'saxon-js'
      ? compileOnce(source, parameters, filename)
      : compileFunction(source, parameters, { filename });
  body.apply(module.exports, Object.values(scope));
  return module.exports;
}

type Log = (text: unknown) => void;

const SaxonJS = loadPrivately('saxon-js', { fs: {}, axios: {} }, [], () => {});
const platform = SaxonJS.getPlatform();
const parseText: (text: string) => DomNode = platform.parseXmlFromString.bind(platform);

let host: Host | undefined;
/** A document is read by `readFile` and then, at once, `parseXmlFromString` on the text that it gave. */
let lastRead: Content | undefined;

function unavailable(message: string): Error {
  return new SaxonJS.XError(message, 'FODC0002');
}

/** Any other kind of exception from a hook upsets SaxonJS's error handling, so a host keeps its own failures. */
function required<T>(get: () => T | undefined, uri: string): T {
  let value;
  try {
    value = get();
  } catch {
    throw unavailable(`Cannot read ${uri}`);
  }
  if (value === undefined) throw unavailable(`${uri} does not exist`);
  return value;
}

platform.readFile = (uri: unknown): string => {
  const content = required(() => host?.read(String(uri)), String(uri));
  lastRead = { text: content.text, document: () => required(content.document, String(uri)) };
  return content.text;
};
platform.parseXmlFromString = (text: string): unknown => {
  const content = lastRead;
  lastRead = undefined;
  return content?.text === text ? content.document() : parseText(text);
};
platform.getStdOut = () => ({ write: (text: string) => host?.write(text) });
platform.saxonPrint = (text: unknown): void => {
  const traced = /^fn:trace: (.*)/s.exec(String(text));
  if (traced !== null) host?.trace(traced[1]);
};

/** The base URI is fixed, or SaxonJS would put the URI that it asked for in place of the one redirected to. */
export function withUri(document: DomNode, uri: string): DomNode {
  Object.defineProperty(document, '_saxonBaseUri', { get: () => uri, set() {} });
  return Object.assign(document, { _saxonDocUri: uri });
}

/** SaxonJS works on no other DOM than its own. */
export function createDocument(): DomDocument {
  return platform.createDocument();
}

/** That DOM has no `setAttributeNS`, and keeps an attribute's value twice. */
export function addAttribute(
  dom: DomDocument,
  element: DomNode,
  uri: string,
  name: string,
  value: string,
): void {
  const attribute = dom.createAttributeNS(uri, name);
  attribute.nodeValue = attribute.value = value;
  element.setAttributeNode(attribute);
}

/** `id()` asks each element for `getAttribute('id')`, which the attribute axis never calls. */
export function declareId(element: DomNode, id: string): void {
  const { getAttribute } = element as any;
  (element as any).getAttribute = (name: string) => (name === 'id' ? id : getAttribute.call(element, name));
}

/** A base URI is found by `attributes.getNamedItem('xml:base')`, which the attribute axis and copying never call. */
export function declareBase(element: DomNode, uri: string): void {
  const { attributes } = element as any;
  const { getNamedItem } = attributes;
  const base = { value: uri, nodeValue: uri };
  attributes.getNamedItem = (name: string) =>
    name === 'xml:base' ? base : getNamedItem.call(attributes, name);
}

/** Calls `SaxonJS.transform` and gives its principal result. */
export function transform(options: Record<string, unknown>, hostOfRun: Host): unknown {
  const outer = host;
  host = hostOfRun;
  try {
    return SaxonJS.transform(options).principalResult;
  } finally {
    host = outer;
    lastRead = undefined;
  }
}

export function evaluateXPath(expression: string, context: DomNode | undefined): unknown {
  return SaxonJS.XPath.evaluate(expression, context ?? null, { resultForm: 'xdm' });
}

export function messageText(message: DomNode): string {
  const elements = SaxonJS.XPath.evaluate('exists(*)', message);
  return (
    SaxonJS.serialize(message, { method: elements ? 'xml' : 'text', 'omit-xml-declaration': true }) ?? ''
  );
}

export function faultOf(error: unknown): Fault | undefined {
  if (!(error instanceof SaxonJS.XError)) return undefined;
  const { message, code, xsltLineNr } = error as any;
  return {
    message: String(message),
    w3cCode: code ? String(code).replace('Q{http://www.w3.org/2005/xqt-errors}', '') : undefined,
    line: Number(xsltLineNr) || undefined,
  };
}

/** `uri` is the base URI: where the module was found, after any redirect. */
export interface ModuleText {
  uri: string;
  text: string;
}

export type CompilerOutcome = { sef: string } | { fault: Fault };

/** xslt3 prints `Error CODE on line N in FILE:` and then the message, or has the line inside the message. */
function faultOfReport(report: string): Fault {
  const place = / on line (\d+) in \S*?(?=:?(?:\s|$))/;
  const line = Number(place.exec(report)?.[1]) || undefined;
  const [, w3cCode, message] = /^(?:Error ([^\s:]+):?)?\s*(.*)/s.exec(report.replace(place, ''))!;
  return { message: message.trim(), w3cCode, line };
}

/** Runs `xslt3 -export` on text in memory. It takes over the thread, whose event loop must then run dry. */
export function runCompiler(
  principal: ModuleText,
  readModule: (uri: string) => ModuleText | undefined,
  done: (outcome: CompilerOutcome) => void,
): void {
  const reports: string[] = [];
  let sef: string | undefined;
  host = {
    read(uri) {
      const found = readModule(uri);
      return found && { text: found.text, document: () => withUri(parseText(found.text), found.uri) };
    },
    write() {},
    trace() {},
  };
  SaxonJS.getResource = async () => withUri(parseText(principal.text), principal.uri);
  platform.writeFileAsync = async (_uri: unknown, text: string) => {
    sef = text;
  };

  process.once('beforeExit', () => {
    const report = reports.find((text) => text.startsWith('Error')) ?? reports.join('\n');
    done(sef === undefined ? { fault: faultOfReport(report) } : { sef });
  });
  loadPrivately(
    'xslt3',
    { 'saxon-js': SaxonJS, fs: { promises: { realpath: async (path: string) => path } } },
    ['node', 'xslt3', '-xsl:/principal.xsl', '-export:/principal.sef', '-nogo'],
    (text) => reports.push(String(text)),
  );
}
