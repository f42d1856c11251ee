// Schema documents as plain data, which is what a compiled XSD holds, and a view of one of their elements.

import { ApplyXsltError, type Place, type Warning } from '../../../errors.js';
import { words } from '../../../runtime/strings.js';
import { readQName } from '../../../xdm/atomic/lexical.js';
import { clarkName, XML_NAMESPACE } from '../../../xml/names.js';
import { schemaFault, type XsdVersion } from '../../validator.js';
import type { Namespaces } from '../components.js';

/** An element of XSD, without its annotations. */
export interface SchemaNode {
  kind: string;
  attributes: Partial<Record<string, string>>;
  children: SchemaNode[];
  line?: number;
  column?: number;
  /** An index in its document's `scopes`. */
  scope: number;
  /** The index of the document that it includes, imports, redefines or overrides. */
  target?: number;
}

export interface SchemaDocument {
  /** It was named beside the principal document, and counts although nothing imports it. */
  isCompanion?: true;
  file: string | undefined;
  top: SchemaNode;
  scopes: [prefix: string, uri: string][][];
}

/** Thrown under XSD 1.0, so that a schema whose version was left open can be read again as 1.1. */
export class Needs11 extends ApplyXsltError {
  constructor(place: Place, feature: string) {
    super('schema-invalid', `This schema uses XSD 1.1 (${feature}), but xsdVersion is 1.0.`, place);
  }
}

/** The text of one document. */
export interface SourceFile {
  file: string | undefined;
  scopes: Namespaces[];
  /** The namespaces that it may refer to, besides its own. */
  imported: Set<string>;
}

/** A document as it is used. One without a target namespace takes that of each document that includes it. */
export interface Setting {
  version: XsdVersion;
  warnings: Warning[];
  /** Its xs:schema, which has the defaults. */
  schema: Source;
  targetNamespace: string;
  isChameleon: boolean;
}

export class Source {
  constructor(
    readonly node: SchemaNode,
    readonly text: SourceFile,
    readonly setting: Setting,
    /** Inside a redefinition: the definition that it replaces, for which its own name stands. */
    readonly redefined?: Source,
  ) {}

  get kind(): string {
    return this.node.kind;
  }

  get place(): Place {
    return { file: this.text.file, line: this.node.line, column: this.node.column };
  }

  get namespaces(): Namespaces {
    return this.text.scopes[this.node.scope];
  }

  get version(): XsdVersion {
    return this.setting.version;
  }

  /** The name that a top-level definition gives. */
  get globalName(): string {
    return clarkName(this.setting.targetNamespace, this.get('name')!);
  }

  /** The namespace of an element's name without a prefix, in an XPath that is written here (§3.13.2). */
  get xpathNamespace(): string {
    const given =
      this.get('xpathDefaultNamespace') ?? this.setting.schema.get('xpathDefaultNamespace') ?? '##local';
    if (given === '##defaultNamespace') return this.namespaces.get('') ?? '';
    if (given === '##targetNamespace') return this.setting.targetNamespace;
    return given === '##local' ? '' : given;
  }

  get(attribute: string): string | undefined {
    return this.node.attributes[attribute];
  }

  isTrue(attribute: string): boolean {
    return this.get(attribute) === 'true' || this.get(attribute) === '1';
  }

  /** With no kinds, all of them. */
  children(...kinds: string[]): Source[] {
    const nodes = this.node.children.filter(({ kind }) => kinds.length === 0 || kinds.includes(kind));

    return nodes.map((node) => {
      const declares = node.kind === 'element' || node.kind === 'attribute';
      return new Source(node, this.text, this.setting, declares ? undefined : this.redefined);
    });
  }

  child(...kinds: string[]): Source | undefined {
    return this.children(...kinds)[0];
  }

  /** Expands a QName that is written here. */
  expand(lexical: string): string {
    const { prefix, local } = readQName(lexical) ?? this.fault(`"${lexical}" is not a valid name.`);
    const uri = prefix === 'xml' ? XML_NAMESPACE : this.namespaces.get(prefix);
    if (uri === undefined && prefix !== '') this.fault(`The prefix of "${lexical}" is not declared.`);
    return clarkName(uri ?? (this.setting.isChameleon ? this.setting.targetNamespace : ''), local);
  }

  words(attribute: string): string[] {
    return words(this.get(attribute) ?? '');
  }

  fault(message: string): never {
    throw schemaFault(this.place, message);
  }

  /** For a broken constraint that leaves the schema's meaning clear. */
  warn(message: string): void {
    this.setting.warnings.push({ ...this.place, message });
  }

  needs11(feature: string): void {
    if (this.version === '1.0') throw new Needs11(this.place, feature);
  }
}
