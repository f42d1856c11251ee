// Namespaces in names, in the result, and in aliases (XSLT 1.0 §7.1).

import { BARE_XML, type Case, each, root, value, XSL } from '../case.js';

const declaring = (attributes, body, top = '') =>
  `<xsl:stylesheet version="1.0" ${XSL} ${attributes}>${BARE_XML}${top}${root(body)}</xsl:stylesheet>`;

export const namespaces: Case[] = [
  {
    name: 'names match by URI, and the default namespace does not apply in XPath',
    xsl: declaring(
      'xmlns="urn:a" xmlns:q="urn:a"',
      value('concat(count(a), count(q:a), count(*/@q:b), count(*/@b))'),
    ),
    xml: '<a xmlns="urn:a" b="1"/>',
    gives: '0101',
  },
  {
    name: 'a literal element takes the namespaces in scope, once',
    xsl: declaring('xmlns:p="urn:p"', '<a><b/><p:c/></a>'),
    gives: '<a xmlns:p="urn:p"><b/><p:c/></a>',
  },
  {
    name: 'excluded namespaces appear only where a name needs them',
    xsl: declaring('xmlns="urn:d" xmlns:p="urn:p" exclude-result-prefixes="p #default"', '<p:a><b/></p:a>'),
    gives: '<p:a xmlns:p="urn:p"><b xmlns="urn:d"/></p:a>',
  },
  {
    name: 'xsl:exclude-result-prefixes on a literal element',
    differs: 'libxslt keeps a declaration on the same element, against XSLT 1.0 §7.1.1',
    body: '<a xmlns:p="urn:p" xsl:exclude-result-prefixes="p"><b/></a>',
    gives: '<a><b/></a>',
  },
  {
    name: 'the default namespace is undeclared where needed',
    body: '<a xmlns="urn:d"><xsl:copy-of select="*"/><xsl:element name="b" namespace=""/><xsl:element name="c"/></a>',
    gives: '<a xmlns="urn:d"><doc xmlns=""/><b xmlns=""/><c/></a>',
  },
  {
    name: 'xsl:element takes only the namespace of its name',
    xsl: declaring(
      'xmlns:p="urn:p" xmlns:q="urn:q"',
      '<xsl:element name="p:a"><xsl:element name="p:b" namespace="urn:{1}"/></xsl:element>',
    ),
    gives: '<p:a xmlns:p="urn:p"><p:b xmlns:p="urn:1"/></p:a>',
  },
  {
    name: 'an attribute takes no default namespace, and declares its prefix',
    body: '<a xmlns="urn:d"><xsl:attribute name="p:c" namespace="urn:p">2</xsl:attribute><xsl:attribute name="b">1</xsl:attribute><xsl:attribute name="xml:lang">en</xsl:attribute></a>',
    gives: '<a xmlns="urn:d" xmlns:p="urn:p" p:c="2" b="1" xml:lang="en"/>',
  },
  {
    name: 'an attribute with a namespace and no prefix gets one',
    body: '<a><xsl:attribute name="b" namespace="urn:p">1</xsl:attribute></a>',
    gives: '<a xmlns:ns_1="urn:p" ns_1:b="1"/>',
  },
  {
    name: 'an attribute whose prefix is taken gets another',
    differs: 'libxslt invents p_1',
    body: '<p:a xmlns:p="urn:p"><xsl:attribute name="p:b" namespace="urn:q">1</xsl:attribute></p:a>',
    gives: '<p:a xmlns:p="urn:p" xmlns:ns_1="urn:q" ns_1:b="1"/>',
  },
  {
    name: 'xsl:copy-of takes inherited namespaces',
    body: '<xsl:copy-of select="*/*"/>',
    xml: '<a xmlns:p="urn:p"><b/></a>',
    gives: '<b xmlns:p="urn:p"/>',
  },
  {
    name: 'xsl:copy takes inherited namespaces',
    body: each('*/*', '<xsl:copy/>'),
    xml: '<a xmlns:p="urn:p"><b/></a>',
    gives: '<b xmlns:p="urn:p"/>',
    differs: "libxslt takes only the element's own declarations, against XSLT 1.0 §7.5",
  },
  {
    name: 'namespace nodes have a name, a value and a parent, and can be copied',
    body: `<r>${each('*/*/namespace::p', `<xsl:copy/>${value("concat(name(), ' ', ., ' ', name(..))")}`)}</r>`,
    xml: '<a xmlns:p="urn:p"><b/></a>',
    gives: '<r xmlns:p="urn:p">p urn:p b</r>',
  },
  {
    name: 'xsl:namespace-alias lets a stylesheet write a stylesheet',
    xsl: declaring(
      'xmlns:out="urn:alias" xmlns:e="http://exslt.org/common"',
      `<xsl:variable name="v"><out:if out:a="1"/></xsl:variable>${each('e:node-set($v)/*', value("concat(namespace-uri(), ' ', namespace-uri(@*))"))}`,
      '<xsl:namespace-alias stylesheet-prefix="out" result-prefix="xsl"/>',
    ),
    gives: 'http://www.w3.org/1999/XSL/Transform http://www.w3.org/1999/XSL/Transform',
  },
  {
    name: 'an alias for the default namespace takes the prefix of its target',
    differs: 'libxslt keeps the prefix; the name is the same',
    xsl: declaring(
      'xmlns="urn:a" xmlns:p="urn:p"',
      '<e/>',
      '<xsl:namespace-alias stylesheet-prefix="#default" result-prefix="p"/>',
    ),
    gives: '<p:e xmlns:p="urn:p"/>',
  },
  ...[
    '<xsl:template match="/"><xsl:copy-of select="*"/></xsl:template>',
    '<xsl:template match="*"><xsl:copy><xsl:apply-templates/></xsl:copy></xsl:template>',
    '<xsl:template match="/"><xsl:variable name="v"><xsl:copy-of select="*"/></xsl:variable><xsl:copy-of select="exsl:node-set($v)/*"/></xsl:template>',
  ].map((top, index) => {
    const xml = '<p:a xmlns:p="urn:p" xmlns="urn:d"><p:b xmlns=""><p:c/></p:b></p:a>';
    return { name: `a copy keeps xmlns="" on an element with a prefix (${index + 1})`, top, xml, gives: xml };
  }),
  {
    name: 'namespace nodes outlive a document() that is not well-formed',
    body: `<xsl:variable name="before" select="/*/namespace::*"/><xsl:value-of select="concat(count($before), count(document('bad.xml')), count($before | /*/namespace::*))"/>`,
    xml: '<r xmlns:a="urn:a"/>',
    files: { 'bad.xml': '<broken>' },
    gives: '202',
    warns: ['FODC0002'],
  },
];
