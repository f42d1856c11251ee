// Gathers a grammar's files through the resolver, so that libxml2 itself reads nothing and sees only UTF-8.

import { ApplyXsltError } from '../../errors.js';
import { clarkName, XML_NAMESPACE } from '../../xml/names.js';
import { isBlank, lexicalName, type OutlineElement, type OutlineNode } from '../../xml/outline.js';
import { type MappedXml, writeMapped } from '../mapped-xml.js';
import { attribute, isElement, plainAttributes, type SchemaFiles, targetOf } from '../schema-files.js';
import { schemaFault } from '../validator.js';

export const XSD_NAMESPACE = 'http://www.w3.org/2001/XMLSchema';
export const RNG_NAMESPACE = 'http://relaxng.org/ns/structure/1.0';
const MIN_VERSION = clarkName('http://www.w3.org/2007/XMLSchema-versioning', 'minVersion');
const XML_BASE = clarkName(XML_NAMESPACE, 'base');

/** The attribute that names another file, by the element that has it. */
const REFERENCES = new Map([
  ...['include', 'import', 'redefine'].map(
    (local) => [clarkName(XSD_NAMESPACE, local), 'schemaLocation'] as const,
  ),
  ...['include', 'externalRef'].map((local) => [clarkName(RNG_NAMESPACE, local), 'href'] as const),
]);

const ELEMENTS_OF_1_1 = /^(assert|assertion|alternative|(defaultO|o)penContent|override|explicitTimezone)$/;
const ATTRIBUTES_OF_1_1 = [
  'defaultAttributes',
  'xpathDefaultNamespace',
  'notNamespace',
  'notQName',
  'inheritable',
];
const TYPES_OF_1_1 = /^(?:([^:]+):)?(dateTimeStamp|dayTimeDuration|yearMonthDuration|anyAtomicType|error)$/;

/** Many schemas import this from w3.org, or from nowhere. */
const XML_ATTRIBUTES = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
<attribute name="lang"><simpleType><union memberTypes="language"><simpleType>
<restriction base="string"><length value="0"/></restriction></simpleType></union></simpleType></attribute>
<attribute name="space"><simpleType>
<restriction base="NCName"><pattern value="default|preserve"/></restriction></simpleType></attribute>
<attribute name="base" type="anyURI"/><attribute name="id" type="ID"/>
<attributeGroup name="specialAttrs"><attribute ref="xml:base"/><attribute ref="xml:lang"/>
<attribute ref="xml:space"/><attribute ref="xml:id"/></attributeGroup></schema>`;

/** What makes an element XSD 1.1, if anything does. */
function featureOf11(element: OutlineElement): string | undefined {
  if (element.name.uri !== XSD_NAMESPACE) return undefined;
  if (ELEMENTS_OF_1_1.test(element.name.local)) return lexicalName(element.name);
  const [type, prefix = ''] =
    TYPES_OF_1_1.exec(attribute(element, 'type') ?? attribute(element, 'base') ?? '') ?? [];
  if (type !== undefined && element.origin.namespaces.get(prefix) === XSD_NAMESPACE) return type;
  return ATTRIBUTES_OF_1_1.find((name) => element.attributes.has(name));
}

/** XSD 1.1 §4.2.2 marks what an older processor must skip. */
function isForLaterVersion(element: OutlineElement): boolean {
  return Number(attribute(element, MIN_VERSION)) > 1;
}

function refuse11({ origin }: OutlineElement, feature: string): never {
  throw schemaFault(
    origin.place,
    `This schema uses XSD 1.1 (${feature}), and only XSD 1.0 is supported. Write such rules in Schematron.`,
  );
}

/** Each file gets its index as its name. The first is the principal one. */
export class GrammarModules {
  readonly modules: MappedXml[] = [];
  /** Why an import was left out, which explains the faults that follow from it. */
  readonly skippedImports: string[] = [];
  private readonly indexes = new Map<OutlineElement | string, number>();

  constructor(
    private readonly files: SchemaFiles,
    top: OutlineElement,
  ) {
    this.add(top);
  }

  private add(top: OutlineElement): number {
    if (isForLaterVersion(top)) refuse11(top, 'vc:minVersion');
    return this.indexOf(top, () => writeMapped(this.essenceOf(top)));
  }

  private indexOf(key: OutlineElement | string, write: () => MappedXml): number {
    let index = this.indexes.get(key);
    if (index === undefined) {
      // Files may refer to each other in a circle, so the index is taken first.
      this.indexes.set(key, (index = this.indexes.size));
      this.modules[index] = write();
    }
    return index;
  }

  /** Without annotations, which are most of a published schema. */
  private essenceOf(element: OutlineElement): OutlineElement {
    const { uri, local } = element.name;
    const feature = featureOf11(element);
    if (feature !== undefined) refuse11(element, feature);

    const attributes = new Map(element.attributes);
    attributes.delete(XML_BASE);
    const name = REFERENCES.get(clarkName(uri, local));
    if (name !== undefined) {
      const index = local === 'import' ? this.imported(element) : this.included(element, name);
      attributes.delete(name);
      if (index !== undefined) attributes.set(name, plainAttributes({ [name]: String(index) }).get(name)!);
    }
    const matters = (child: OutlineNode): boolean => {
      if (!isElement(child)) return local === 'value' || local === 'param' || !isBlank(child);
      if (uri === RNG_NAMESPACE) return child.name.uri === uri;
      return child.name.local !== 'annotation' && !isForLaterVersion(child);
    };
    const children = element.children
      .filter(matters)
      .map((child) => (isElement(child) ? this.essenceOf(child) : child));
    return { ...element, attributes, children };
  }

  private included(element: OutlineElement, name: string): number | undefined {
    const href = attribute(element, name)?.trim();
    if (href === undefined) return undefined;
    const top = this.files.read(targetOf(href, element).href);
    if (top === undefined) throw schemaFault(element.origin.place, `The file "${href}" does not exist.`);
    return this.add(top);
  }

  /** An import's location is only a hint (XSD 1.0 §4.2.3), and another import may supply the namespace. */
  private imported(element: OutlineElement): number | undefined {
    const href = attribute(element, 'schemaLocation')?.trim();
    let top: OutlineElement | undefined;
    let reason = 'It does not exist.';
    try {
      top = href === undefined ? undefined : this.files.read(targetOf(href, element).href);
    } catch (error) {
      if (!(error instanceof ApplyXsltError) || error.code !== 'refused') throw error;
      reason = error.message;
    }
    if (top !== undefined) return this.add(top);
    const { place } = element.origin;
    if (attribute(element, 'namespace') === XML_NAMESPACE)
      return this.indexOf(XML_NAMESPACE, () => ({ text: XML_ATTRIBUTES, places: [place] }));
    if (href !== undefined) {
      const message = `The import of "${href}" is skipped. ${reason}`;
      this.skippedImports.push(message);
      this.files.warnings.push({ ...place, message });
    }
    return undefined;
  }
}
