// Small schemas, and a way to run them on the calling thread.

import { compileSchema } from '#dist/library/index.js';

export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
export const SCH = 'xmlns="http://purl.oclc.org/dsdl/schematron"';
export const RNG = 'xmlns="http://relaxng.org/ns/structure/1.0"';

export const xsd = (content, attributes = '') =>
  `<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" ${attributes}>${content}</xs:schema>`;
export const sch = (content, attributes = '') => `<schema ${SCH} ${XSL} ${attributes}>${content}</schema>`;
export const rule = (context, content) => `<pattern><rule context="${context}">${content}</rule></pattern>`;

/** A list of `n` elements, each with an integer. */
export const NUMBERS = xsd(`<xs:element name="list"><xs:complexType><xs:sequence>
<xs:element name="n" type="xs:integer" minOccurs="0" maxOccurs="unbounded"/>
</xs:sequence><xs:attribute name="size" type="xs:byte"/></xs:complexType></xs:element>`);

export const POSITIVE = sch(
  rule(
    'n',
    `<assert id="POS" test=". > 0"><value-of select="."/> is not positive.</assert>
     <report id="BIG" flag="warning" test=". > 100">That is a lot.</report>`,
  ),
);

/** `files` are by name; the schema is the first, or the text itself. */
export function compiled(files, options = {}) {
  if (typeof files === 'string') files = { main: files };
  const resolver = (url) => files[url.pathname.slice(1)];
  return compileSchema(new URL(Object.keys(files)[0], 'file:///'), { resolver, ...options });
}

export async function findings(files, document, options = {}) {
  return (await (await compiled(files, options)).validate(document, options)).findings;
}
