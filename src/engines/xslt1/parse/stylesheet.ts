// Follows xsl:include and xsl:import (XSLT 1.0 §2.6) and gives each module its import precedence.

import { ApplyXsltError } from '../../../errors.js';
import { clarkName, XSLT_NAMESPACE } from '../../../xml/names.js';
import type { CompileContext } from '../../engine.js';
import { Declarations } from './declarations.js';
import { type Diagnostics, invalid } from './diagnostics.js';
import { ElementReader } from './element-reader.js';
import type { StylesheetModel } from './model.js';
import { isXsl, lexicalName, readModule, type StyleElement } from './modules.js';

/** Modules that import each other many times over multiply; no real stylesheet comes near this. */
const MAX_MODULE_USES = 5000;
const XSL_VERSION = clarkName(XSLT_NAMESPACE, 'version');
const DRAFT_NAMESPACE = 'http://www.w3.org/TR/WD-xsl';

export function readPrincipalModule(
  uri: string,
  context: CompileContext,
  diagnostics: Diagnostics,
): StyleElement {
  const top = readModule(uri, context, diagnostics);
  if (top !== undefined) return top;
  throw new ApplyXsltError('stylesheet-not-found', `The stylesheet ${uri} does not exist.`, { file: uri });
}

export function declaredVersion(top: StyleElement): number {
  return Number(top.attributes.get(isXsl(top) ? 'version' : XSL_VERSION)?.value ?? 1);
}

export function readStylesheet(
  principal: { uri: string; top: StyleElement },
  context: CompileContext,
  diagnostics: Diagnostics,
): StylesheetModel {
  const declarations = new Declarations();
  const modules = new Map([[principal.uri, principal.top]]);
  let nextPrecedence = 0;
  let uses = 0;

  /** Gives the URI of the module that an xsl:include or xsl:import names, having read it. */
  function load(reference: ElementReader, ancestors: string[]): string {
    const href = reference.required('href');
    const { baseUri } = reference.origin;
    if (!URL.canParse(href, baseUri)) reference.fail('XTSE0165', `"${href}" is not a URL.`);
    const uri = new URL(href, baseUri).href;
    if (ancestors.includes(uri))
      reference.fail('XTSE0180', `The module "${href}" includes or imports itself.`);
    if (++uses > MAX_MODULE_USES)
      reference.fail('XTSE0165', `There are over ${MAX_MODULE_USES} imports and includes.`);
    const top = modules.get(uri) ?? readModule(uri, context, diagnostics);
    modules.set(uri, top ?? reference.fail('XTSE0165', `The module "${href}" does not exist.`));
    return uri;
  }

  /** Reads a module's imports, and gives its other declarations with includes expanded. */
  function expand(path: string[]): ElementReader[] {
    const top = new ElementReader(asFullStylesheet(modules.get(path.at(-1)!)!), {
      diagnostics,
      isForwardsCompatible: false,
      isGuarded: false,
      excludedUris: new Set(),
      extensionUris: new Set(),
    });
    return top.childElements().flatMap((element) => {
      const reader = top.child(element);
      if (isXsl(element, 'include')) return expand([...path, load(reader, path)]);
      if (!isXsl(element, 'import')) return [reader];
      declare([...path, load(reader, path)]);
      return [];
    });
  }

  function declare(path: string[]): void {
    const lowestImported = nextPrecedence;
    const readers = expand(path);
    const rank = { precedence: nextPrecedence++, lowestImported };
    for (const reader of readers) declarations.add(reader, rank);
  }

  declare([principal.uri]);
  return declarations.model;
}

/** A literal result element as a stylesheet stands for a template for the root (XSLT 1.0 §2.3). */
function asFullStylesheet(top: StyleElement): StyleElement {
  if (isXsl(top, 'stylesheet') || isXsl(top, 'transform')) return top;
  const { origin } = top;
  if (!top.attributes.has(XSL_VERSION)) {
    const hint =
      top.name.uri === DRAFT_NAMESPACE
        ? 'It uses the namespace of the 1998 working draft, which only Internet Explorer ran'
        : `Its top element is ${lexicalName(top.name)}, not xsl:stylesheet in the namespace ${XSLT_NAMESPACE}`;
    throw invalid(origin, 'XTSE0150', `This is not an XSLT stylesheet. ${hint}.`);
  }
  const xsl = (local: string, attributes: StyleElement['attributes'], child: StyleElement): StyleElement => ({
    name: { prefix: 'xsl', local, uri: XSLT_NAMESPACE },
    origin,
    attributes,
    children: [child],
  });
  const match = { name: { prefix: '', local: 'match', uri: '' }, value: '/' };
  return xsl('stylesheet', new Map(), xsl('template', new Map([['match', match]]), top));
}
