// What the cases share. It runs in the page, with the browser's XSLTProcessor or with ours.
/* global DOMParser, XMLHttpRequest, XSLTProcessor, document */

export const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';
export const XHTML = 'http://www.w3.org/1999/xhtml';

export const parse = (text, type = 'application/xml') => new DOMParser().parseFromString(text, type);
export const xmlOwner = () => document.implementation.createDocument(null, null);
export const value = (select) => `<xsl:value-of select="${select}"/>`;
export const root = (body) => `<xsl:template match="/">${body}</xsl:template>`;
export const module = (content) => `<xsl:stylesheet version="1.0" ${XSL}>${content}</xsl:stylesheet>`;
export const sheet = (body, output = '', top = '') =>
  parse(module(`${top}<xsl:output ${output}/>${root(body)}`));

export function load(url) {
  const request = new XMLHttpRequest();
  request.open('GET', url, false);
  request.send();
  return request.responseXML;
}

export function processorOf(stylesheet) {
  const processor = new XSLTProcessor();
  processor.importStylesheet(stylesheet);
  return processor;
}

/** Everything about a node that a script can see, as plain data. */
export function describe(node) {
  if (node === null) return null;
  // Chromium adds a notice that its XSLT is going away.
  const children = [...node.childNodes].filter(({ localName }) => localName !== 'xslt-warning-banner');
  const content = children.map(describe);
  switch (node.nodeType) {
    case node.DOCUMENT_NODE:
      return { type: node.contentType, mode: node.compatMode, content };
    case node.DOCUMENT_TYPE_NODE:
      return `<!DOCTYPE ${node.name} "${node.publicId}" "${node.systemId}">`;
    case node.DOCUMENT_FRAGMENT_NODE:
      return content;
    case node.ELEMENT_NODE: {
      const attributes = [...node.attributes].map(
        (one) => ` {${one.namespaceURI}}${one.name}="${one.value}"`,
      );
      return [`{${node.namespaceURI}}${node.nodeName}${attributes.join('')}`, ...content];
    }
    default:
      return `${node.nodeName} ${node.data}`;
  }
}

export const fragment = (stylesheet, source = parse('<doc/>'), owner = document) =>
  describe(processorOf(stylesheet).transformToFragment(source, owner));

/** The result in an HTML owner, in an XML owner, and as a document. */
export const everyWay = (stylesheet, source = parse('<doc/>')) => ({
  html: fragment(stylesheet, source),
  xml: fragment(stylesheet, source, xmlOwner()),
  document: describe(processorOf(stylesheet).transformToDocument(source)),
});

export function thrownBy(work) {
  try {
    return { gives: work() ?? null };
  } catch (error) {
    return { throws: error.name };
  }
}
