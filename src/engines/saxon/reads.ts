// What a running stylesheet gets when it reads a URI.

import { ApplyXsltError } from '../../errors.js';
import { decodeText } from '../../xml/decode.js';
import { XSLT_NAMESPACE } from '../../xml/names.js';
import { kindOf, NodeKind, nodes, scopeOf, type TreeDocument, withTrees } from '../../xml/tree.js';
import type { Resolver } from '../engine.js';
import { toDom } from './dom.js';
import { Modules } from './modules.js';
import { type Content, type DomNode, faultOf } from './saxonjs.js';
import type { Program } from './sef.js';

/** Stands for the text of what is only ever read as a document. No well-formed text equals it. */
const NO_TEXT = '<unread';

function mayBeStylesheet({ root }: TreeDocument): boolean {
  for (let child = root + 1; child < nodes.end[root]; child = nodes.end[child]) {
    if (kindOf(child) === NodeKind.Element)
      return [...scopeOf(child).bindings.values()].includes(XSLT_NAMESPACE);
  }
  return false;
}

function readDocument(uri: string, resolver: Resolver, program: Program): DomNode | undefined {
  return withTrees(() => {
    const document = resolver.document(uri);
    if (document === undefined) return undefined;
    if (program.facts.transforms && mayBeStylesheet(document)) {
      // fn:transform could run it, so it has to pass what an imported module has to pass.
      const modules = new Modules({ resolver, saxon: { allowJavaScript: program.allowJavaScript } });
      if (modules.module(uri) === undefined) return undefined;
    }
    return toDom(document);
  });
}

function readContent(uri: string, resolver: Resolver, program: Program): Content | undefined {
  if (!program.facts.readsText) {
    const dom = readDocument(uri, resolver, program);
    return dom && { text: NO_TEXT, document: () => dom };
  }
  const resource = resolver.read(uri, 'text');
  if (resource === undefined) return undefined;
  return {
    text: decodeText(resource, program.facts.textEncoding),
    document: () => readDocument(uri, resolver, program),
  };
}

const KNOWN_SCHEME = /^(https?|file|data):/i;
/** A document, or a text, could not be retrieved. */
const RETRIEVAL_ERRORS = ['FODC0002', 'FOUT1170'];

/**
 * The reads of one run. Stylesheets find out where they run by asking doc-available() about another product's scheme.
 * SaxonJS does not say which function is reading, so such a URI counts as missing unless the run then fails.
 */
export class Reads {
  private lastRefusal: ApplyXsltError | undefined;

  constructor(
    private readonly resolver: Resolver,
    private readonly program: Program,
  ) {}

  content(uri: string): Content | undefined {
    this.lastRefusal = undefined;
    try {
      return readContent(uri, this.resolver, this.program);
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || error.code !== 'refused' || KNOWN_SCHEME.test(uri))
        throw error;
      this.lastRefusal = error;
      return undefined;
    }
  }

  /** The refusal of the last read, if that is what made the run fail. */
  refusalBehind(error: unknown): ApplyXsltError | undefined {
    const w3cCode = error instanceof Error ? faultOf(error)?.w3cCode : undefined;
    return RETRIEVAL_ERRORS.includes(w3cCode ?? '') ? this.lastRefusal : undefined;
  }
}
