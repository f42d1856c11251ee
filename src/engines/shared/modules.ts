// Reads one stylesheet module into a small tree of its own, stripped as XSLT 1.0 §3.4 says.

import { ApplyXsltError, type Warning } from '../../errors.js';
import { clarkName, XSLT_NAMESPACE } from '../../xml/names.js';
import { isXsl, lexicalName, type Origin, outlineOf, type OutlineElement } from '../../xml/outline.js';
import { parseXml } from '../../xml/parse.js';
import { percentDecode } from '../../xml/platform.js';
import { ownText } from '../../xml/string-value.js';
import { kindOf, nameOf, NodeKind, nodes, type TreeDocument, withTrees } from '../../xml/tree.js';
import type { CompileContext } from '../engine.js';

export interface ModuleReading {
  context: CompileContext;
  warnings: Warning[];
  /** libxslt judges the texts on either side of a comment apart; XSLT 3.0 §4.3 joins them first. */
  joinsTexts: boolean;
  /** For a schema, which is not stripped. */
  keepsSpace?: boolean;
}

/** Modules that import each other many times over multiply; no real stylesheet comes near this. */
const MAX_MODULE_USES = 5000;
export const XSL_VERSION = clarkName(XSLT_NAMESPACE, 'version');
const DRAFT_NAMESPACE = 'http://www.w3.org/TR/WD-xsl';

export function invalid(origin: Origin, w3cCode: string, message: string): ApplyXsltError {
  return new ApplyXsltError('stylesheet-invalid', message, { ...origin.place, w3cCode });
}

/** The module's top element; with a fragment in `uri`, the element of that id. Nothing if there is none. */
export function readModule(uri: string, reading: ModuleReading): OutlineElement | undefined {
  const { context, warnings, joinsTexts, keepsSpace = false } = reading;
  const hash = uri.indexOf('#');
  const resource = context.resolver.read(hash < 0 ? uri : uri.slice(0, hash), 'module');
  if (resource === undefined) return undefined;
  return withTrees(() => {
    const document = parseXml(resource, {
      limits: context.limits,
      positions: true,
      browserRules: context.browserRules,
      readEntity: (entity) => context.resolver.read(entity, 'entity'),
      onWarning: (warning) => warnings.push(warning),
    });
    const top =
      findTop(document, hash < 0 ? '' : uri.slice(hash + 1)) ??
      (context.browserRules ? wholeStylesheet(document) : undefined);
    return top === undefined ? undefined : outlineOf(document, top, keepsSpace, undefined, joinsTexts);
  });
}

export function readPrincipalModule(uri: string, reading: ModuleReading): OutlineElement {
  const top = readModule(uri, reading);
  if (top !== undefined) return top;
  throw new ApplyXsltError('stylesheet-not-found', `The stylesheet ${uri} does not exist.`, { file: uri });
}

/** The modules of one stylesheet, each read once. */
export class Modules {
  private readonly byUri = new Map<string, OutlineElement>();
  private uses = 0;

  constructor(private readonly reading: ModuleReading) {}

  /** Follows an xsl:include or xsl:import. `ancestors` are the URIs of the modules that led to it. */
  load(
    href: string,
    origin: Origin,
    ancestors: string[],
    circleCode: string,
  ): { uri: string; top: OutlineElement } {
    if (!URL.canParse(href, origin.baseUri)) throw invalid(origin, 'XTSE0165', `"${href}" is not a URL.`);
    const uri = new URL(href, origin.baseUri).href;
    if (ancestors.includes(uri))
      throw invalid(origin, circleCode, `The module "${href}" includes or imports itself.`);
    if (++this.uses > MAX_MODULE_USES)
      throw invalid(origin, 'XTSE0165', `There are over ${MAX_MODULE_USES} imports and includes.`);
    const top = this.byUri.get(uri) ?? readModule(uri, this.reading);
    if (top === undefined) throw invalid(origin, 'XTSE0165', `The module "${href}" does not exist.`);
    this.byUri.set(uri, top);
    return { uri, top };
  }
}

/** A literal result element as a stylesheet stands for a template for the root (XSLT 1.0 §2.3). */
export function asFullStylesheet(top: OutlineElement): OutlineElement {
  if (isXsl(top, 'stylesheet') || isXsl(top, 'transform')) return top;
  const { origin } = top;
  if (!top.attributes.has(XSL_VERSION)) {
    const hint =
      top.name.uri === DRAFT_NAMESPACE
        ? 'It uses the namespace of the 1998 working draft, which only Internet Explorer ran'
        : `Its top element is ${lexicalName(top.name)}, not xsl:stylesheet in the namespace ${XSLT_NAMESPACE}`;
    throw invalid(origin, 'XTSE0150', `This is not an XSLT stylesheet. ${hint}.`);
  }
  const xsl = (
    local: string,
    attributes: OutlineElement['attributes'],
    child: OutlineElement,
  ): OutlineElement => ({
    name: { prefix: 'xsl', local, uri: XSLT_NAMESPACE },
    origin,
    attributes,
    children: [child],
  });
  const match = { name: { prefix: '', local: 'match', uri: '' }, value: '/' };
  return xsl('stylesheet', new Map(), xsl('template', new Map([['match', match]]), top));
}

/** A stylesheet that exhausts the JavaScript stack while it is compiled gets an error of ours. */
export function withinStack<T>(file: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    throw new ApplyXsltError('stylesheet-invalid', 'The stylesheet is too large or too deeply nested.', {
      file,
    });
  }
}

function findTop({ root, facts }: TreeDocument, fragment: string): number | undefined {
  const id = percentDecode(fragment);
  const declared = facts.ids?.get(id);
  if (declared !== undefined) return root + declared;
  for (let node = root + 1; node < nodes.end[root]; node++) {
    if (id === '' && kindOf(node) === NodeKind.Element) return node;
    // Browsers find the stylesheet even where no DTD makes `id` an ID.
    const isId = kindOf(node) === NodeKind.Attribute && nameOf(node).lexical === 'id' && ownText(node) === id;
    if (isId && nameOf(nodes.parent[node]).uri === XSLT_NAMESPACE) return nodes.parent[node];
  }
  return undefined;
}

/** Chromium ignored the fragment of a stylesheet's URL. */
function wholeStylesheet(document: TreeDocument): number | undefined {
  const top = findTop(document, '')!;
  return nameOf(top).uri === XSLT_NAMESPACE ? top : undefined;
}
