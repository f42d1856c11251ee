// Small schemas, with the first rule that each document breaks (XSD 1.0 as Xerces names it, and XSD 1.1), or '' if it
// is valid. test/system/xerces.test.ts holds those of 1.0 to the JDK.

type Cases = Record<string, [schema: string, documents: Record<string, string>]>;

const XSI = 'xmlns:i="http://www.w3.org/2001/XMLSchema-instance"';

const typed = (type: string) => `<xs:element name="a" type="xs:${type}"/>`;
const restricted = (base: string, facets: string) =>
  `<xs:element name="a"><xs:simpleType><xs:restriction base="xs:${base}">${facets}</xs:restriction></xs:simpleType></xs:element>`;
const complex = (content: string, after = '') =>
  `<xs:element name="a"><xs:complexType>${content}</xs:complexType>${after}</xs:element>`;
const sequence = (particles: string, bounds = '') => `<xs:sequence ${bounds}>${particles}</xs:sequence>`;
const element = (name: string, more = '') => `<xs:element name="${name}" ${more}/>`;
const values = (rules: Record<string, string>) =>
  Object.fromEntries(Object.entries(rules).map(([text, rule]) => [`<a>${text}</a>`, rule]));
const ANY_NUMBER = 'minOccurs="0" maxOccurs="unbounded"';
const NOT_OF_TYPE = 'cvc-datatype-valid.1.2.1';

export const CASES_OF_1_0: Cases = {
  dates: [
    typed('date'),
    values({
      '\n 2024-02-29\n': '',
      '2023-02-29': NOT_OF_TYPE,
      '0000-01-01': NOT_OF_TYPE,
      '2024-1-01': NOT_OF_TYPE,
    }),
  ],
  base64: [
    typed('base64Binary'),
    values({
      'QU\nI=': '',
      'QUJ=': NOT_OF_TYPE,
      'Q!JD': NOT_OF_TYPE,
      QUJ: NOT_OF_TYPE,
      'Q=JD': NOT_OF_TYPE,
      'QR==': NOT_OF_TYPE,
    }),
  ],
  doubles: [
    restricted('double', '<xs:minInclusive value="0"/>'),
    values({ '1e3': '', '1e': NOT_OF_TYPE, '+INF': NOT_OF_TYPE, NaN: 'cvc-minInclusive-valid' }),
  ],
  amounts: [
    restricted(
      'decimal',
      '<xs:totalDigits value="4"/><xs:fractionDigits value="2"/><xs:minExclusive value="0.1"/>',
    ),
    values({
      '012.500': '',
      '0.10': 'cvc-minExclusive-valid',
      '-5': 'cvc-minExclusive-valid',
      '1.234': 'cvc-fractionDigits-valid',
      '12345': 'cvc-totalDigits-valid',
      '1,5': NOT_OF_TYPE,
      '.': NOT_OF_TYPE,
      '1.2.3': NOT_OF_TYPE,
    }),
  ],
  uris: [
    typed('anyURI'),
    values({
      'a b': '',
      'http://[::1]/?a[1]': '',
      'a[1]': NOT_OF_TYPE,
      '100%': NOT_OF_TYPE,
      '1:2': NOT_OF_TYPE,
    }),
  ],
  bytes: [
    typed('byte'),
    values({ '127': '', '128': 'cvc-maxInclusive-valid', '1.0': NOT_OF_TYPE, '1.': NOT_OF_TYPE }),
  ],
  lengths: [
    restricted('token', '<xs:length value="3"/>'),
    values({ 'éé€': '', ' a  b ': '', 'a  ': 'cvc-length-valid', abcd: 'cvc-length-valid' }),
  ],
  letters: [
    restricted('string', '<xs:pattern value="\\p{L}+"/>'),
    values({ 한국어: '', a1: 'cvc-pattern-valid' }),
  ],
  complements: [
    restricted('string', '<xs:pattern value="[\\P{Lu}]^$"/>'),
    values({ 'a^$': '', 'A^$': 'cvc-pattern-valid' }),
  ],
  'no particle': [
    complex(sequence(element('b', 'minOccurs="0" maxOccurs="0"') + element('c'))),
    values({ '<c/>': '', '<b/><c/>': 'cvc-complex-type.2.4.a' }),
  ],
  order: [
    complex(sequence(element('b') + element('c'))),
    values({
      '<b/>\n': 'cvc-complex-type.2.4.b',
      '<b/><c/><c/>': 'cvc-complex-type.2.4.d',
      '<b/>x\n<c/>\n': 'cvc-complex-type.2.3',
    }),
  ],
  all: [
    complex(`<xs:all>${element('b') + element('c', 'minOccurs="0"')}</xs:all>`),
    values({ '<c/><b/>': '', '<c/>': 'cvc-complex-type.2.4.b', '<b/><b/>': 'cvc-complex-type.2.4.a' }),
  ],
  'fixed on a reference': [
    `<xs:attribute name="n" type="xs:int"/>${complex('<xs:attribute ref="n" fixed="1" use="required"/>')}`,
    {
      '<a n="01"/>': '',
      '<a n="2"/>': 'cvc-complex-type.3.1',
      '<a/>': 'cvc-complex-type.4',
      '<a n="1" m=""/>': 'cvc-complex-type.3.2.2',
    },
  ],
  ids: [
    complex(
      sequence(element('r', `type="xs:IDREF" ${ANY_NUMBER}`) + element('i', `type="xs:ID" ${ANY_NUMBER}`)),
    ),
    values({ '<r>x</r><i>x</i>': '', '<r>y</r><i>x</i>': 'cvc-id.1', '<i>x</i><i>x</i>': 'cvc-id.2' }),
  ],
  keys: [
    complex(
      sequence(element('k', `type="xs:decimal" ${ANY_NUMBER}`) + element('r', `type="xs:int" ${ANY_NUMBER}`)),
      `<xs:key name="K"><xs:selector xpath="k"/><xs:field xpath="."/></xs:key>
       <xs:keyref name="R" refer="K"><xs:selector xpath=".//r"/><xs:field xpath="."/></xs:keyref>`,
    ),
    values({
      '<k>1.0</k><r>01</r>': '',
      '<k>1.0</k><k>1</k>': 'cvc-identity-constraint.4.2.2',
      '<k>1</k><r>2</r>': 'cvc-identity-constraint.4.3',
    }),
  ],
  substitutes: [
    element('h', 'type="xs:decimal" abstract="true"') +
      element('m', 'type="xs:int" substitutionGroup="h"') +
      complex(sequence('<xs:element ref="h"/>')),
    values({ '<m>1</m>': '', '<m>1.5</m>': NOT_OF_TYPE, '<h>1</h>': 'cvc-elt.2' }),
  ],
  'xsi:type and xsi:nil': [
    `<xs:simpleType name="n"><xs:restriction base="xs:int"/></xs:simpleType><xs:simpleType name="s"><xs:restriction base="xs:string"/></xs:simpleType>
     ${element('a', 'type="xs:decimal" nillable="true"')}`,
    {
      [`<a ${XSI} i:nil="true"/>`]: '',
      [`<a ${XSI} i:nil="true">1</a>`]: 'cvc-elt.3.2.1',
      [`<a ${XSI} i:type="n">1.5</a>`]: NOT_OF_TYPE,
      [`<a ${XSI} i:type="s">1</a>`]: 'cvc-elt.4.3',
    },
  ],
};

export const CASES_OF_1_1: Cases = {
  'assertions compare typed values': [
    complex(
      `<xs:attribute name="min" type="xs:int"/><xs:attribute name="max" type="xs:int" default="10"/><xs:assert test="@min le @max and @min instance of attribute(*, xs:int) and empty(..)"/>`,
    ),
    { '<a min="9"/>': '', '<a min="11"/>': 'cvc-assertion' },
  ],
  'an assertion as a facet': [
    restricted('int', '<xs:assertion test="$value mod 2 = 0"/>'),
    values({ '4': '', '5': 'cvc-assertions-valid' }),
  ],
  alternatives: [
    `<xs:element name="a"><xs:alternative test="@i:noNamespaceSchemaLocation" type="xs:int" ${XSI}/><xs:alternative type="xs:date"/></xs:element>`,
    { [`<a ${XSI} i:noNamespaceSchemaLocation="x">1</a>`]: '', '<a>1</a>': NOT_OF_TYPE },
  ],
  'open content': [
    complex(
      `<xs:openContent mode="suffix"><xs:any notQName="c" processContents="skip"/></xs:openContent>${sequence(element('b'))}`,
    ),
    values({
      '<b/><x/><b/>': '',
      '<x/><b/>': 'cvc-complex-type.2.4.a',
      '<b/><c/>': 'cvc-complex-type.2.4.a',
    }),
  ],
  'the wider all': [
    complex(`<xs:all>${element('b', 'minOccurs="2" maxOccurs="3"') + element('c')}</xs:all>`),
    values({ '<b/><c/><b/>': '', '<b/><c/>': 'cvc-complex-type.2.4.b' }),
  ],
  'new types': [
    typed('dateTimeStamp'),
    values({ '2024-01-01T00:00:00Z': '', '2024-01-01T00:00:00': NOT_OF_TYPE }),
  ],
};
