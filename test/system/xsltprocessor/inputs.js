// Sources and stylesheets as scripts make them, and what stylesheets read.
/* global document */

import {
  describe,
  fragment,
  load,
  module,
  parse,
  processorOf,
  root,
  sheet,
  value,
  XHTML,
  XSL,
  xmlOwner,
} from './support.js';

const copy = () => sheet('<out><xsl:copy-of select="node()"/></out>', 'method="xml"');
const copied = (make) => () => fragment(copy(), make());
const text = (select, source) => fragment(sheet(value(select), 'method="text"'), source);
const edited = (markup, edit) =>
  copied(() => {
    const source = parse(markup);
    edit(source.documentElement, source);
    return source;
  });
const htmlElement = (innerHTML) => Object.assign(document.createElement('div'), { innerHTML });

export const inputs = {
  'a document': copied(() => parse('<?p d?><!--c--><a b="1">x<![CDATA[<y>]]>é𝄞</a>')),
  'a document in another encoding': copied(() => load('files/latin1.xml')),
  'a document with a DTD': () =>
    text(
      `concat(a, a/@b, count(id('i')))`,
      parse('<!DOCTYPE a [<!ENTITY e "E"><!ATTLIST a b CDATA "B" id ID #IMPLIED>]><a id="i">&e;</a>'),
    ),
  'a document with an external DTD': copied(() => parse('<!DOCTYPE a SYSTEM "absent.dtd"><a/>')),
  'an element': copied(() => parse('<a><b c="1"><d/></b><e/></a>').querySelector('b')),
  'an element has no parent': () => text('name(/*)', parse('<a><b/></a>').querySelector('b')),
  'an element that inherits namespaces': copied(() =>
    parse('<a xmlns="urn:d" xmlns:p="urn:p" xmlns:q="urn:q"><b p:c="1"/></a>').querySelector('b'),
  ),
  'a fragment of one element': copied(() =>
    processorOf(copy()).transformToFragment(parse('<a/>'), xmlOwner()),
  ),
  'a fragment of two elements': copied(() =>
    processorOf(sheet('<a/><b/>')).transformToFragment(parse('<a/>'), xmlOwner()),
  ),
  'a text node': copied(() => parse('<a>x</a>').documentElement.firstChild),
  'an attribute node': copied(() => parse('<a b="x"/>').documentElement.attributes[0]),
  'an empty document': copied(xmlOwner),
  'a document that did not parse': () =>
    text(`count(//*[local-name() = 'parsererror'])`, parse('<a><b></a>')),
  'added and removed nodes': edited('<a><b/><c/></a>', (a, source) =>
    a.firstChild.replaceWith(source.createElement('n'), 'text'),
  ),
  'adjacent and empty text nodes': () => {
    const source = parse('<a>x</a>');
    source.documentElement.append('', 'y', source.createCDATASection('z'));
    return text(`concat(count(a/node()), a/text())`, source);
  },
  'namespaces that nothing declares': edited('<a/>', (a, source) => {
    a.append(source.createElementNS('urn:p', 'p:b'), source.createElementNS('urn:d', 'c'));
    a.setAttributeNS('urn:q', 'q:d', '1');
    a.setAttributeNS('urn:r', 'e', '2');
  }),
  'an element in no namespace within a default one': edited('<a xmlns="urn:d"/>', (a, source) =>
    a.append(source.createElement('b')),
  ),
  'an HTML element in an XML document': edited('<a/>', (a) => a.append(htmlElement('<br>x'))),
  'white space in an attribute': edited('<a/>', (a) => a.setAttribute('b', ' x\n\ty\r ')),
  'a carriage return in text': edited('<a/>', (a) => a.append('x\r\ny\rz')),
  'namespace nodes': () =>
    text(
      `concat(count(//*/namespace::*), name(//*[2]/@*), namespace-uri(//*[2]/*))`,
      parse('<a xmlns="urn:d" xmlns:p="urn:p"><b/><p:c xmlns:p="urn:q" p:d="1" xml:lang="en"><e/></p:c></a>'),
    ),
  'an attribute with a namespace and no prefix': edited('<a e="1"/>', (a) =>
    a.setAttributeNS('urn:r', 'e', '2'),
  ),
  'a declaration that a script set as a plain attribute': edited('<a><b/></a>', (a) =>
    a.setAttribute('xmlns', 'urn:d'),
  ),
  'a comment with two hyphens': edited('<a/>', (a, source) => a.append(source.createComment('x--y'))),
  'xml:id': () => text(`name(id('i'))`, parse('<a><b xml:id="i"/></a>')),
  "XHTML's template": () => text('count(//*)', parse(`<template xmlns="${XHTML}"><b/></template>`)),
  'a deep document': () => text('count(//a)', parse(`${'<a>'.repeat(2000)}${'</a>'.repeat(2000)}`)),
  'a control character': edited('<a/>', (a) => a.append('x\x01')),
  'a prefix with no namespace': () => {
    const source = parse('<a/>');
    source.documentElement.setAttribute('p:b', '1');
    return text('concat(name(a/@*), a/@*)', source);
  },
  'an HTML element': copied(() => htmlElement('<P CLASS=a>x &amp; y</P>')),
  'an HTML element that is not well-formed': copied(() => htmlElement('a<br>b')),
  'an HTML element with an entity': copied(() => htmlElement('a&nbsp;b')),
  'an HTML document': copied(() => parse('<!doctype html><title>T</title><p>x', 'text/html')),
  'an XHTML document': copied(() => parse(`<html xmlns="${XHTML}"><br/></html>`, 'application/xhtml+xml')),
  'the source is left as it was': () => {
    const source = parse('<a> <b/> </a>');
    return [
      fragment(sheet(value('count(a/node())'), '', '<xsl:strip-space elements="*"/>'), source),
      describe(source),
    ];
  },

  'a stylesheet as an element': () => fragment(sheet('<p/>').documentElement),
  'a stylesheet within another document': () =>
    fragment(parse(`<a>${module(root('<p/>'))}</a>`).documentElement.firstChild),
  'a stylesheet within an HTML page': () => fragment(htmlElement(module(root('<p>x</p>'))).firstChild),
  'a stylesheet that is edited before and after the import': () => {
    const stylesheet = sheet(value('1'));
    const select = (text) => stylesheet.querySelector('value-of').setAttribute('select', text);
    const run = () => processor.transformToFragment(parse('<a/>'), document).textContent;
    select('2');
    const processor = processorOf(stylesheet);
    const first = run();
    select('3');
    return [first, run()];
  },
  'a stylesheet that a script built': () => {
    const stylesheet = parse(`<xsl:stylesheet version="1.0" ${XSL}/>`);
    const { namespaceURI } = stylesheet.documentElement;
    const template = stylesheet.documentElement.appendChild(
      stylesheet.createElementNS(namespaceURI, 'template'),
    );
    template.setAttribute('match', 'doc');
    template.append(stylesheet.createElement('b'));
    return fragment(stylesheet);
  },
  'a stylesheet that declares 2.0': () => fragment(parse(module(root('<p>x</p>')).replace('1.0', '2.0'))),
  'keys, sorting and numbers': () =>
    fragment(
      sheet(
        `<xsl:for-each select="//b"><xsl:sort/><xsl:number format="i."/>${value(`concat(., count(key('k', .)), ' ')`)}</xsl:for-each>${value(`format-number(1234.5, '#,##0.00')`)}`,
        '',
        '<xsl:key name="k" match="b" use="."/>',
      ),
      parse('<a><b>z</b><b>É</b><b>a</b><b>B</b><b>z</b></a>'),
    ),
  'exsl:node-set': () =>
    fragment(
      sheet(
        '<xsl:variable name="v"><a/><a/></xsl:variable><xsl:value-of xmlns:e="http://exslt.org/common" select="count(e:node-set($v)/a)"/>',
      ),
    ),

  'xsl:import and xsl:include': () => fragment(load('files/importing.xsl')),
  'xsl:import from a stylesheet in a string': () =>
    fragment(sheet('<xsl:call-template name="inner"/>', '', '<xsl:import href="files/parts/inner.xsl"/>')),
  'a missing import': () => fragment(sheet('<p/>', '', '<xsl:import href="files/absent.xsl"/>')),
  'document()': () => text(`document('files/latin1.xml')`, load('files/marked.xml')),
  'document() with a byte-order mark': () =>
    text(`concat(document('files/marked.xml'), document('files/wide.xml'))`, load('files/latin1.xml')),
  'document() of a reference in the source': () => text('document(a/@href)', load('files/marked.xml')),
  'document() of the stylesheet': () => fragment(load('files/itself.xsl'), load('files/marked.xml')),
  'document() of a stylesheet in a string': () => text(`name(document('')/*)`, load('files/marked.xml')),
  'document() of what is missing': () =>
    text(`count(document('files/absent.xml'))`, load('files/marked.xml')),
  'document() of what is not XML': () => text(`count(document('support.js'))`, load('files/marked.xml')),
  'document() with a source in a string': () => text(`document('files/latin1.xml')`),
};
