// One transformation from nodes to nodes, by the xslt1 engine under the browser's rules.

import { LRUCache } from 'lru-cache';
import type { CompiledStylesheet, Resolver } from '../engines/engine.js';
import { Compilation } from '../engines/xslt1/compile.js';
import { madeDocumentUri } from '../engines/xslt1/runtime/documents.js';
import { Xslt1Stylesheet } from '../engines/xslt1/stylesheet.js';
import { ApplyXsltError, type Warning } from '../errors.js';
import type { Resource } from '../xml/input.js';
import { parseXml } from '../xml/parse.js';
import type { OutputMethod } from '../xml/serialize/output.js';
import { type TreeDocument, withTrees } from '../xml/tree.js';
import { withOwnBuiltIns } from './built-ins.js';
import { readDom } from './dom-reader.js';
import { documentOf, documentOfNode, fragmentOf, isHtmlDocument, type Markup, markupOf } from './dom.js';
import { request, textResource } from './requests.js';

export interface DomJob {
  stylesheet: Node;
  source: Node;
  parameters: ReadonlyMap<string, string>;
}

interface Loaded {
  stylesheet: Xslt1Stylesheet;
  compiled: CompiledStylesheet;
  resolver: Resolver;
}

/** By text and URL, not by processor: many pages make a new processor, and parse the stylesheet again, each time. */
const loaded = new LRUCache<string, Loaded>({ max: 64 });
const META_LABEL = /(<meta\s[^<>]*?charset="?)UTF-8/i;
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function describe({ message, file, line }: Warning): string {
  return `XSLTProcessor: ${message}${file === undefined ? '' : ` (${[file, line].filter(Boolean).join(':')})`}`;
}

const parse = (resource: Resource): TreeDocument => parseXml(resource, { browserRules: true });

/** A document that a script made has no URL that references can be resolved against. */
function uriOf(node: Node): string {
  const { URL: url } = documentOfNode(node);
  return (url.startsWith('about:') ? document.baseURI : url).split('#')[0];
}

function load(node: Node): Loaded {
  const uri = uriOf(node);
  const text = markupOf(node);
  const key = `${uri} ${text}`;
  let entry = loaded.get(key);
  if (entry !== undefined) return entry;

  const read = (wanted: string): Resource | undefined =>
    wanted === uri ? textResource(uri, text) : request(wanted);
  const resolver: Resolver = {
    read: (wanted, purpose) => (purpose === 'module' ? read(wanted) : undefined),
    document(wanted) {
      const resource = read(wanted);
      return resource && parse(resource);
    },
  };

  const compiled = new Compilation(uri, { resolver, browserRules: true }).finish();
  for (const warning of compiled.warnings) console.warn(describe(warning));
  const output = { ...compiled.output, encoding: 'UTF-8' };
  entry = { stylesheet: new Xslt1Stylesheet({ ...compiled, output }), compiled, resolver };
  loaded.set(key, entry);
  return entry;
}

/** Spares writing a stylesheet out again until a script edits it. */
const byNode = new WeakMap<Node, { entry: Loaded; observer: MutationObserver }>();

function loadUnlessKnown(node: Node): Loaded {
  const known = byNode.get(node);
  if (known?.observer.takeRecords().length === 0) return known.entry;
  const forget = (): void => {
    byNode.get(node)?.observer.disconnect();
    byNode.delete(node);
  };
  forget();
  const entry = load(node);
  const observer = new MutationObserver(forget);
  observer.observe(node, { subtree: true, childList: true, attributes: true, characterData: true });
  byNode.set(node, { entry, observer });
  return entry;
}

function transform(job: DomJob, defaultMethod?: OutputMethod): Markup {
  const { stylesheet, compiled, resolver } = loadUnlessKnown(job.stylesheet);
  const { method = defaultMethod, encoding = 'UTF-8' } = compiled.output;
  const sourceUri = uriOf(job.source);
  // document() takes the source for the file at its URL. Documents parsed from strings all have the page's URL.
  const isFile = job.source.nodeType === Node.DOCUMENT_NODE && sourceUri !== compiled.uri;
  const baseUri = isFile ? sourceUri : madeDocumentUri(sourceUri);

  const result: Markup = { method: 'xml', text: '' };
  withTrees(() =>
    stylesheet.run(
      {
        source: readDom(job.source, baseUri) ?? parse(textResource(baseUri, markupOf(job.source))),
        parameters: job.parameters,
        bindsUndeclared: true,
        output: { method, omitXmlDeclaration: true },
        resolver,
        browserRules: true,
        conflictWarnings: false,
        onMessage: ({ text }) => console.info(text),
        onWarning: (warning) => console.warn(describe(warning)),
      },
      {
        start(type) {
          result.method = type.method;
        },
        write(chunk) {
          result.text += decoder.decode(chunk);
        },
      },
    ),
  );

  // Chromium named the encoding as the stylesheet spells it, though the text was never encoded.
  if (result.method === 'html') result.text = result.text.replace(META_LABEL, (_, start) => start + encoding);
  // It dropped one final line end. After HTML that was always libxslt's own, which we do not write.
  else if (result.text.endsWith('\n')) result.text = result.text.slice(0, -1);
  return result;
}

/** Chromium's processor never throws for a bad stylesheet or source. */
function nullOnFailure<T>(work: () => T): T | null {
  try {
    return work();
  } catch (error) {
    const place = error instanceof ApplyXsltError ? error.details : {};
    console.error(describe({ ...place, message: (error as Error).message }));
    return null;
  }
}

export function toFragment(job: DomJob, owner: Document): DocumentFragment | null {
  const method = isHtmlDocument(owner) ? 'html' : undefined;
  return nullOnFailure(() =>
    fragmentOf(
      withOwnBuiltIns(() => transform(job, method)),
      owner,
    ),
  );
}

export function toDocument(job: DomJob): Document | null {
  return nullOnFailure(() => documentOf(withOwnBuiltIns(() => transform(job))));
}
