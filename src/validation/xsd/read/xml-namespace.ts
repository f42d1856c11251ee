// The attributes xml:lang, xml:space, xml:base and xml:id. Many schemas import them from w3.org, or from nowhere.

import { readModule } from '../../../engines/shared/modules.js';
import { XML_NAMESPACE, XSD_NAMESPACE } from '../../../xml/names.js';
import type { OutlineElement } from '../../../xml/outline.js';

const SCHEMA = `<schema xmlns="${XSD_NAMESPACE}" targetNamespace="${XML_NAMESPACE}">
  <attribute name="lang">
    <simpleType>
      <union memberTypes="language">
        <simpleType><restriction base="string"><length value="0"/></restriction></simpleType>
      </union>
    </simpleType>
  </attribute>
  <attribute name="space">
    <simpleType>
      <restriction base="NCName"><enumeration value="default"/><enumeration value="preserve"/></restriction>
    </simpleType>
  </attribute>
  <attribute name="base" type="anyURI"/>
  <attribute name="id" type="ID"/>
  <attributeGroup name="specialAttrs">
    <attribute ref="xml:base"/><attribute ref="xml:lang"/><attribute ref="xml:space"/><attribute ref="xml:id"/>
  </attributeGroup>
</schema>`;

export function xmlNamespaceSchema(): OutlineElement {
  const resolver = { read: (uri: string) => ({ uri, bytes: Buffer.from(SCHEMA) }) };
  return readModule(XML_NAMESPACE, { context: { resolver }, warnings: [], joinsTexts: true })!;
}
