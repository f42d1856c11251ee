// document() (XSLT 1.0 §12.1) and the other functions that concern whole documents.

import { ApplyXsltError, isFailedRead, type Warning } from '../../../errors.js';
import { checkUriLength } from '../../../runtime/limits.js';
import { effectiveBaseUri } from '../../../xml/base-uri.js';
import { inDocumentOrder } from '../../../xml/node-sets.js';
import { stringValue } from '../../../xml/string-value.js';
import { documentOf, NO_NODE, type TreeDocument } from '../../../xml/tree.js';
import { absoluteUri } from '../../../xml/url.js';
import { isNodeSet, type NodeSet, toString, type Value } from '../../../xpath1/runtime/values.js';
import type { RunOptions } from '../../engine.js';
import { publicUri } from '../../shared/names.js';

/** A base URI for a tree that was made, not read. Its fragment keeps document() from taking it for the file. */
export function madeDocumentUri(baseUri: string): string {
  return `${baseUri}#made`;
}

/** The documents of one run: each URI is read once, and then gives the same nodes. */
export class Documents {
  private readonly byUri = new Map<string, TreeDocument | undefined>();
  /** Spares parsing a URL on each of a stylesheet's many calls of, say, document(''). */
  private readonly byReference = new Map<string, Map<string, number>>();

  constructor(
    source: TreeDocument,
    private readonly options: Pick<RunOptions, 'resolver' | 'browserRules'>,
    private readonly prepare: (document: TreeDocument) => void,
    private readonly warn: (warning: Warning) => void,
  ) {
    this.byUri.set(source.facts.uri, source);
  }

  load(stylesheetBase: string, references: Value, baseNode?: number): NodeSet {
    const base = baseNode === undefined || baseNode === NO_NODE ? undefined : effectiveBaseUri(baseNode);
    const found = isNodeSet(references)
      ? references.map((node) => this.find(stringValue(node), base ?? effectiveBaseUri(node)))
      : [this.find(toString(references), base ?? stylesheetBase)];
    return inDocumentOrder(found.filter((node) => node !== NO_NODE));
  }

  private find(reference: string, base: string): number {
    let known = this.byReference.get(base);
    if (known === undefined) {
      known = new Map();
      this.byReference.set(base, known);
    }
    let node = known.get(reference);
    if (node === undefined) {
      node = this.resolve(reference, base);
      known.set(reference, node);
    }
    return node;
  }

  private resolve(reference: string, base: string): number {
    checkUriLength(reference);
    const absolute = absoluteUri(reference, base);
    if (absolute === undefined) {
      this.warn({ w3cCode: 'FODC0005', message: `document() finds nothing: "${reference}" is not a URL.` });
      return NO_NODE;
    }
    const [uri, fragment = ''] = absolute.split('#', 2);
    if (!this.byUri.has(uri)) this.byUri.set(uri, this.read(uri, reference));
    const document = this.byUri.get(uri);
    if (document === undefined) return NO_NODE;
    const index = fragment === '' ? 0 : document.facts.ids?.get(XPOINTER_ID.exec(fragment)?.[1] ?? fragment);
    return index === undefined ? NO_NODE : document.root + index;
  }

  private read(uri: string, reference: string): TreeDocument | undefined {
    try {
      const document = this.options.resolver.document(uri);
      if (document !== undefined) this.prepare(document);
      else
        this.warn({
          w3cCode: 'FODC0002',
          message: `document() finds nothing: "${reference}" does not exist.`,
        });
      return document;
    } catch (error) {
      if (!(error instanceof ApplyXsltError)) throw error;
      if (this.options.browserRules && isFailedRead(error)) {
        const message = `document() finds nothing: "${reference}" could not be read. ${error.message}`;
        this.warn({ w3cCode: 'FODC0002', message });
        return undefined;
      }
      if (error.code !== 'document-malformed') throw error;
      const { file, line, column } = error.details;
      const message = `document() finds nothing: "${reference}" is not well-formed. ${error.message}`;
      this.warn({ w3cCode: 'FODC0002', message, file, line, column });
      return undefined;
    }
  }
}

const XPOINTER_ID = /^xpointer\(id\((?:'|%22)(.*)(?:'|%22)\)\)$/;

/** generate-id(). Nodes are numbered in the order that the run first asks, so every run agrees. */
export class NodeIds {
  private readonly ids = new Map<number, string>([[NO_NODE, '']]);

  of(node: number): string {
    let id = this.ids.get(node);
    if (id === undefined) {
      id = `id${this.ids.size}`;
      this.ids.set(node, id);
    }
    return id;
  }
}

export function unparsedEntityUri(name: string, context: number): string {
  return publicUri(documentOf(context).facts.unparsedEntities?.get(name) ?? '');
}
