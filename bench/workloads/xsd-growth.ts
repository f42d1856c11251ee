// Schemas and documents that cost a careless validator more than linear time or memory.

export interface Growing {
  /** The full size. */
  count: number;
  make(count: number): [schema: string, document: string];
}

const repeat = (count: number, make: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => make(index)).join('');

const schemaOf = (model: string, constraints = ''): string =>
  `<schema xmlns="http://www.w3.org/2001/XMLSchema" xmlns:x="urn:list" targetNamespace="urn:list">
  <element name="list"><complexType>${model}</complexType>${constraints}</element>
</schema>`;

const ANY_NUMBER = 'minOccurs="0" maxOccurs="unbounded"';
const RECORDS = 100;

export const GROWING: Record<string, Growing> = {
  'xsd-max-occurs': {
    count: 100_000,
    make: (count) => [
      schemaOf(
        `<sequence maxOccurs="${count}"><element name="n" type="int" maxOccurs="${count}"/><element name="m"/></sequence>`,
      ),
      `<x:list xmlns:x="urn:list">${'<n>1</n>'.repeat(count)}<m/>${'<n>1</n><m/>'.repeat(count - 1)}</x:list>`,
    ],
  },
  'xsd-optional': {
    count: 2000,
    make: (count) => [
      schemaOf(`<sequence><element name="record" ${ANY_NUMBER}><complexType><sequence>
        ${repeat(count, (index) => `<element name="e${index}" type="int" minOccurs="0"/>`)}
      </sequence></complexType></element></sequence>`),
      // Each record leaves out other elements.
      `<x:list xmlns:x="urn:list">${repeat(RECORDS, (record) => `<record>${repeat(count, (index) => ((index * (record + 1)) % 7 < 4 ? `<e${index}>1</e${index}>` : ''))}</record>`)}</x:list>`,
    ],
  },
  'xsd-keys': {
    count: 1_000_000,
    make: (count) => [
      schemaOf(
        `<sequence><element name="item" ${ANY_NUMBER}><complexType>
          <attribute name="id" type="token"/><attribute name="next" type="token"/>
        </complexType></element></sequence>`,
        `<key name="id"><selector xpath="item"/><field xpath="@id"/></key>
         <keyref name="next" refer="x:id"><selector xpath="item"/><field xpath="@next"/></keyref>`,
      ),
      `<x:list xmlns:x="urn:list">${repeat(count, (index) => `<item id="k${index}" next="k${(index + 1) % count}"/>`)}</x:list>`,
    ],
  },
};
