// What makes a PDF with a CII invoice attached a hybrid invoice: Factur-X 1.0 §6, which is also ZUGFeRD 2.

import { childElements } from '../../xml/children.js';
import { stringValue } from '../../xml/string-value.js';
import { nameOf, type TreeDocument } from '../../xml/tree.js';

const CII_NAMESPACE = 'urn:un:unece:uncefact:data:standard:CrossIndustryInvoice:100';
const NAMESPACE = 'urn:factur-x:pdfa:CrossIndustryDocument:invoice:1p0#';

/** The first that a guideline's identifier matches. Any other is taken for a use of the European standard. */
const LEVELS: [RegExp, string][] = [
  [/xrechnung/i, 'XRECHNUNG'],
  [/:extended/i, 'EXTENDED'],
  [/:basicwl/i, 'BASIC WL'],
  [/:basic/i, 'BASIC'],
  [/:minimum/i, 'MINIMUM'],
];

const PROPERTIES = {
  DocumentType: 'The kind of document',
  DocumentFileName: 'The name of the attached XML file',
  Version: 'The version of the Factur-X schema',
  ConformanceLevel: 'The profile of the attached XML file',
};

export interface HybridInvoice {
  fileName: string;
  relationship: 'Data' | 'Alternative';
  issued: Date | undefined;
  /** Descriptions for the XMP packet. */
  metadata: string;
}

function textAt(element: number | undefined, ...path: string[]): string {
  for (const name of path) {
    element =
      element === undefined
        ? undefined
        : childElements(element).find((child) => nameOf(child).local === name);
  }
  return element === undefined ? '' : stringValue(element).trim();
}

/** PDF/A asks for a description of each property that XMP does not define. */
function extensionSchema(): string {
  const properties = Object.entries(PROPERTIES).map(
    ([name, description]) => `<rdf:li rdf:parseType="Resource">
<pdfaProperty:name>${name}</pdfaProperty:name>
<pdfaProperty:valueType>Text</pdfaProperty:valueType>
<pdfaProperty:category>external</pdfaProperty:category>
<pdfaProperty:description>${description}</pdfaProperty:description>
</rdf:li>`,
  );
  return `<rdf:Description rdf:about="" xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#" xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>Factur-X PDFA Extension Schema</pdfaSchema:schema>
<pdfaSchema:namespaceURI>${NAMESPACE}</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>fx</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq>${properties.join('')}</rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>`;
}

/** Nothing if the document is no CII invoice. */
export function hybridInvoiceOf(document: TreeDocument): HybridInvoice | undefined {
  const [root] = childElements(document.root);
  if (root === undefined || nameOf(root).uri !== CII_NAMESPACE) return undefined;

  const guideline = textAt(
    root,
    'ExchangedDocumentContext',
    'GuidelineSpecifiedDocumentContextParameter',
    'ID',
  );
  const level = LEVELS.find(([pattern]) => pattern.test(guideline))?.[1] ?? 'EN 16931';
  const fileName = level === 'XRECHNUNG' ? 'xrechnung.xml' : 'factur-x.xml';
  const day = /^(\d{4})(\d\d)(\d\d)/.exec(
    textAt(root, 'ExchangedDocument', 'IssueDateTime', 'DateTimeString'),
  );
  const values = {
    DocumentType: 'INVOICE',
    DocumentFileName: fileName,
    Version: '1.0',
    ConformanceLevel: level,
  };
  const elements = Object.entries(values).map(([name, value]) => `<fx:${name}>${value}</fx:${name}>`);
  return {
    fileName,
    // The two smallest profiles do not hold the whole invoice.
    relationship: level === 'MINIMUM' || level === 'BASIC WL' ? 'Data' : 'Alternative',
    issued: day === null ? undefined : new Date(Date.UTC(Number(day[1]), Number(day[2]) - 1, Number(day[3]))),
    metadata: `<rdf:Description rdf:about="" xmlns:fx="${NAMESPACE}">${elements.join('\n')}</rdf:Description>
${extensionSchema()}`,
  };
}
