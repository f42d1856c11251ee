import t from 'tap';
import { checkPlaces, literal, template, textOf } from '../support/awkward-text.js';
import { escaped } from '../support/xslt.js';
import { filesOf, module, TEXT, value } from './case.js';
import { transform } from './harness.js';

/** In `path`, `$` stands for the tree that `content` makes. */
const made = (content, path) =>
  `<xsl:variable name="made">${content}</xsl:variable>${value(path.replace('$', 'exsl:node-set($made)'))}`;

/** Each must give the text. */
const textPlaces = {
  'xsl:text': (text) => ({ body: textOf(text) }),
  'a literal': (text) => ({ body: value(literal(text)) }),
  'a value template': (text) => ({ body: made(`<e a="${template(text)}"/>`, '$/e/@a') }),
  'a namespace': (text) => ({
    body: made(
      `<xsl:element name="e" namespace="[${template(text)}]["/>`,
      "substring-before(substring(namespace-uri($/*), 2), '][')",
    ),
  }),
  'a global': (text) => ({ top: `<xsl:param name="p">${textOf(text)}</xsl:param>`, body: value('$p') }),
  "a caller's parameter": (text) => ({
    top: '<xsl:param name="p"/>',
    body: value('$p'),
    parameters: { p: text },
  }),
  'a pattern': (text) => ({
    top: `<xsl:template match="e"/><xsl:template match="e[. = ${escaped(literal(text))}]">${value('.')}</xsl:template>`,
    xml: `<l><e>other</e><e>${escaped(text)}</e></l>`,
  }),
  'a key value': (text) => ({
    top: '<xsl:key name="k" match="e" use="."/>',
    body: value(`key('k', ${literal(text)})`) + value(`key('k', concat(${literal(text)}, 'x'))`),
    xml: `<e>${escaped(text)}</e>`,
  }),
  'a decimal format': (text) => ({
    top: `<xsl:decimal-format NaN="${escaped(text)}"/>`,
    body: value("format-number('x', '0')"),
  }),
  'dyn:evaluate()': (text) => ({ body: value(`dyn:evaluate(${literal(literal(text))})`) }),
  'str:replace()': (text) => ({
    body: value(`str:replace(${literal(text)}, ${literal(text)}, ${literal(text)})`),
  }),
  'a faulty expression that is never reached': (text) => ({
    body: `${textOf(text)}<xsl:if test="none"><e xsl:version="2.0">${value(`) ${text}`)}</e></xsl:if>`,
  }),
  "a module's name": (text) => ({
    top: `<xsl:import href="m${escaped(encodeURIComponent(text))}.xsl"/>`,
    files: { [`m${text}.xsl`]: module(`<xsl:template match="/">${textOf(text)}</xsl:template>`) },
  }),
};

/** Each must give the name. */
const namePlaces = {
  variables: (name) => ({
    top: `<xsl:variable name="${name}">${name}</xsl:variable>`,
    body: `<xsl:variable name="${name}" select="$${name}"/>${value(`dyn:evaluate('$${name}')`)}`,
  }),
  "a caller's parameter": (name) => ({
    top: `<xsl:param name="${name}"/>`,
    body: value(`$${name}`),
    parameters: { [name]: name },
  }),
  'a template and its parameter': (name) => ({
    top: `<xsl:template name="${name}"><xsl:param name="${name}"/>${value(`$${name}`)}</xsl:template>`,
    body: `<xsl:call-template name="${name}"/><xsl:call-template name="${name}"><xsl:with-param name="${name}" select="'${name}'"/></xsl:call-template>`,
  }),
  'a mode, a pattern and a parameter': (name) => ({
    top: `<xsl:template match="${name}" mode="${name}"><xsl:param name="${name}"/>${value(`$${name}`)}</xsl:template>`,
    body: `<xsl:apply-templates mode="${name}"/><xsl:apply-templates mode="${name}"><xsl:with-param name="${name}" select="name(*)"/></xsl:apply-templates>`,
    xml: `<${name}/>`,
  }),
  'a key': (name) => ({
    top: `<xsl:key name="${name}" match="@${name}" use="."/>`,
    body: value(`name(key('${name}', 1))`),
    xml: `<e ${name}="1"/>`,
  }),
  'an attribute set': (name) => ({
    top: `<xsl:attribute-set name="${name}"><xsl:attribute name="${name}"/></xsl:attribute-set>`,
    body: made(`<${name} xsl:use-attribute-sets="${name}"/>`, `name($/${name}/@*)`),
  }),
  'a prefix': (name) => ({
    body: made(
      `<xsl:element name="{'${name}'}:e" xmlns:${name}="urn:n"/>`,
      "substring-before(name($/*), ':')",
    ),
  }),
  'a processing instruction': (name) => ({
    body: made(`<xsl:processing-instruction name="${name}"/>`, `name($/processing-instruction('${name}'))`),
  }),
  'a decimal format': (name) => ({
    top: `<xsl:decimal-format name="${name}" NaN="${name}"/>`,
    body: value(`format-number('x', '0', '${name}')`),
  }),
  'a function': (name) => ({
    top: `<func:function name="my:${name}"><xsl:param name="${name}"/><func:result select="$${name}"/></func:function>`,
    body: value(`my:${name}('${name}')`),
  }),
  'an ID': (name) => ({
    body: value(`id('${name}')/@id`),
    xml: `<!DOCTYPE e [<!ATTLIST e id ID #IMPLIED>]><e id="${name}"/>`,
  }),
  'what is not declared': (name) => ({
    body: `<xsl:if test="not(function-available('${name}') or element-available('${name}') or system-property('${name}') or unparsed-entity-uri('${name}') or id('${name}'))">${name}</xsl:if>`,
  }),
};

async function resultOf(testCase) {
  const parameters = new Map(Object.entries(testCase.parameters ?? {}));
  return (await transform(filesOf({ output: TEXT, ...testCase }), { parameters })).bytes.toString();
}

await checkPlaces(t, textPlaces, namePlaces, resultOf);
