// Small stylesheets and documents for tests that are about what lies around a transformation.

export function stylesheet(content, version = '1.0') {
  return `<xsl:stylesheet version="${version}" xmlns:xsl="http://www.w3.org/1999/XSL/Transform">${content}</xsl:stylesheet>`;
}

/** Its one template has this body. `output` holds the attributes of xsl:output. */
export function writing(body, { output = 'method="text"', parameters = [], version = '1.0' } = {}) {
  const declarations = parameters.map((name) => `<xsl:param name="${name}"/>`).join('');
  return stylesheet(
    `<xsl:output ${output}/>${declarations}<xsl:template match="/">${body}</xsl:template>`,
    version,
  );
}

export const valueOf = (expression) => `<xsl:value-of select="${expression}"/>`;

/** Writes `label:` and the text of the document. */
export const labelled = (label) => writing(`${label}:${valueOf('.')}`);

export const instruction = (href, more = '') => `<?xml-stylesheet type="text/xsl" href="${href}" ${more}?>`;

/** Takes far longer than any test, on a document of a few hundred elements, in little memory. */
export const RUNAWAY = writing(
  `${'<xsl:for-each select="//*">'.repeat(6)}<xsl:if test="@none">x</xsl:if>${'</xsl:for-each>'.repeat(6)}`,
);

export const rows = (count) =>
  `<rows>${Array.from({ length: count }, (_, index) => `<row>row ${index}</row>`).join('')}</rows>`;

/** For an attribute value or text of XML. */
export const escaped = (text) =>
  text.replace(/[&<>"\t\n\r]/g, (character) => `&#${character.charCodeAt(0)};`);
