// Gathers the documents of a schema through the resolver.

import { ApplyXsltError, type Warning } from '../../../errors.js';
import { XML_NAMESPACE, XSD_NAMESPACE, XSI_NAMESPACE } from '../../../xml/names.js';
import type { OutlineElement } from '../../../xml/outline.js';
import { type SchemaFiles, targetOf } from '../../schema-files.js';
import { type Gap, schemaFault, type XsdVersion } from '../../validator.js';
import type { SchemaDocument, SchemaNode } from './source.js';
import { type Reading, readDocument } from './syntax.js';
import { xmlNamespaceSchema } from './xml-namespace.js';

interface UnmetImport {
  node: SchemaNode;
  /** Absent if it names no file. */
  warning: Warning | undefined;
}

export class SchemaDocuments {
  /** The first is the principal one. */
  readonly documents: SchemaDocument[] = [];
  readonly warnings: Warning[] = [];
  /** The documents that are left out, and the imports that could not be read and that no other makes up for. */
  readonly gaps: Gap[] = [];
  private readonly indexes = new Map<OutlineElement, number>();
  private readonly unmet: UnmetImport[] = [];
  private readonly reading: Reading;

  constructor(
    principals: OutlineElement[],
    private readonly files: SchemaFiles,
    version: XsdVersion,
    isVersionOpen: boolean,
  ) {
    const onReference = this.follow.bind(this);
    this.reading = {
      version,
      isVersionOpen,
      warnings: this.warnings,
      onReference,
      onLeftOut: this.leaveOut.bind(this),
    };
    for (const top of principals) this.indexOf(top);
    // The loop also reaches the documents that are found while it runs.
    for (const found of this.indexes.keys()) this.documents.push(readDocument(found, this.reading));
    for (const top of principals.slice(1)) this.documents[this.indexOf(top)].isCompanion = true;
    for (const unmet of this.unmet) this.settle(unmet);
  }

  /** Their root elements, as they were written. */
  get tops(): OutlineElement[] {
    return [...this.indexes.keys()];
  }

  private indexOf(top: OutlineElement): number {
    if (!this.indexes.has(top)) this.indexes.set(top, this.indexes.size);
    return this.indexes.get(top)!;
  }

  private leaveOut({ origin: { place } }: OutlineElement): void {
    const name = place.file?.slice(place.file.lastIndexOf('/') + 1);
    const warning = {
      ...place,
      message: `"${name}" is left out, because it is not for XSD ${this.reading.version}.`,
    };
    this.warnings.push(warning);
    this.addGap('check-incomplete', warning);
  }

  private addGap(rule: string, { message }: Warning): void {
    if (!this.gaps.some((gap) => gap.message === message)) this.gaps.push({ rule, message });
  }

  private follow(element: OutlineElement, node: SchemaNode): void {
    const { place } = element.origin;
    const href = node.attributes.schemaLocation;
    if (href === undefined) {
      this.unmet.push({ node, warning: undefined });
      return;
    }

    let top: OutlineElement | undefined;
    let reason = 'It does not exist.';
    try {
      top = this.files.read(targetOf(href, element).href);
    } catch (error) {
      if (node.kind !== 'import' || !(error instanceof ApplyXsltError) || error.code !== 'refused')
        throw error;
      reason = error.message;
    }

    if (top !== undefined) node.target = this.indexOf(top);
    else if (node.kind !== 'import') throw schemaFault(place, `The file "${href}" does not exist.`);
    else
      this.unmet.push({
        node,
        warning: { ...place, message: `The import of "${href}" is skipped. ${reason}` },
      });
  }

  /** An import's location is only a hint (§4.2.6.2), and another import may supply the namespace. */
  private settle({ node, warning }: UnmetImport): void {
    const { namespace } = node.attributes;
    if (namespace === XSD_NAMESPACE || namespace === XSI_NAMESPACE) return;

    const isSupplied = this.documents.some(({ top }) => top.attributes.targetNamespace === namespace);
    if (namespace === XML_NAMESPACE) {
      if (isSupplied) return;
      node.target = this.documents.length;
      this.documents.push(readDocument(xmlNamespaceSchema(), this.reading));
    } else if (warning !== undefined) {
      this.warnings.push(warning);
      if (!isSupplied) this.addGap('import-skipped', warning);
    }
  }
}
