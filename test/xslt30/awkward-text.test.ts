import t from 'tap';
import { checkPlaces, literal, template, textOf } from '../support/awkward-text.js';
import { escaped, stylesheet, valueOf } from '../support/xslt.js';
import { textOf as resultOfModule } from './harness.js';

const value = (select) => valueOf(escaped(select));
const quoted = (text) => escaped(literal(text));
/** In `path`, `$` stands for the tree that `content` makes. */
const made = (content, path) =>
  `<xsl:variable name="made">${content}</xsl:variable>${value(path.replace('$', '$made'))}`;

/** Each must give the text. */
const textPlaces = {
  'xsl:text': (text) => ({ body: textOf(text) }),
  'a text value template': (text) => ({
    body: `<xsl:text expand-text="yes">${template(text)}{''}</xsl:text>`,
  }),
  'an attribute value template': (text) => ({ body: made(`<e a="${template(text)}{()}"/>`, '$/e/@a') }),
  'a separator': (text) => ({ body: `<xsl:value-of select="'', ''" separator="${template(text)}"/>` }),
  'a namespace in scope': (text) => ({
    body: made(
      `<e xmlns:n="[${escaped(text)}]["/>`,
      "substring-before(substring($/e/namespace::n, 2), '][')",
    ),
  }),
  'a static variable': (text) => ({
    top: `<xsl:variable name="v" static="yes" select="${quoted(text)}"/>`,
    body: value('$v'),
  }),
  'a static parameter': (text) => ({
    top: '<xsl:param name="p" static="yes"/>',
    body: value('$p'),
    staticParameters: { p: text },
  }),
  'a shadow attribute': (text) => ({ body: `<xsl:value-of _select="{${quoted(literal(text))}}"/>` }),
  "a caller's parameter": (text) => ({
    top: '<xsl:param name="p"/>',
    body: value('$p'),
    parameters: { p: text },
  }),
  'a pattern': (text) => ({
    top: `<xsl:template match="e"/><xsl:template match="e[. = ${quoted(text)}]">${value('.')}</xsl:template>`,
    xml: `<l><e>other</e><e>${escaped(text)}</e></l>`,
  }),
  'a key value': (text) => ({
    top: '<xsl:key name="k" match="e" use="., ." composite="yes"/>',
    body: value(`key('k', (${literal(text)}, ${literal(text)}))`),
    xml: `<e>${escaped(text)}</e>`,
  }),
  'a grouping key': (text) => ({
    body: `<xsl:for-each-group select="1, 2" group-by="${quoted(text)}">${value('current-grouping-key()')}</xsl:for-each-group>`,
  }),
  'a regular expression': (text) => ({
    body: `<xsl:analyze-string select="${quoted(`#${text}`)}" regex="${template(text)}" flags="q"><xsl:matching-substring>${value('.')}</xsl:matching-substring></xsl:analyze-string>`,
  }),
  'an error': (text) => ({
    body: `<xsl:try select="error((), ${quoted(text)})"><xsl:catch select="$Q{http://www.w3.org/2005/xqt-errors}description"/></xsl:try>`,
  }),
  'xsl:evaluate': (text) => ({ body: `<xsl:evaluate xpath="${quoted(literal(text))}"/>` }),
  'a decimal format': (text) => ({
    top: `<xsl:decimal-format NaN="${escaped(text)}"/>`,
    body: value("format-number((), '0')"),
  }),
  'a character map': (text) => ({
    top: `<xsl:character-map name="m"><xsl:output-character character="§" string="${escaped(text)}"/></xsl:character-map>`,
    body: '<xsl:result-document use-character-maps="m">§</xsl:result-document>',
  }),
  "a module's name": (text) => ({
    top: `<xsl:import href="m${escaped(encodeURIComponent(text))}.xsl"/>`,
    files: {
      [`m${text}.xsl`]: stylesheet(
        `<xsl:template match="/"><xsl:message/>${textOf(text)}</xsl:template>`,
        '3.0',
      ),
    },
  }),
};

const passing = (name, more = '') => `<xsl:with-param name="${name}" select="'${name}'" ${more}/>`;

/** Each must give the name. */
const namePlaces = {
  variables: (name) => ({
    top: `<xsl:variable name="${name}">${name}</xsl:variable>`,
    body: `<xsl:variable name="${name}" select="string($${name})"/>${value(`$${name}`)}`,
  }),
  "a caller's parameter": (name) => ({
    top: `<xsl:param name="${name}"/>`,
    body: value(`$${name}`),
    parameters: { [name]: name },
  }),
  'a template and its parameter': (name) => ({
    top: `<xsl:template name="${name}"><xsl:param name="${name}"/>${value(`$${name}`)}</xsl:template>`,
    body: `<xsl:call-template name="${name}"/><xsl:call-template name="${name}">${passing(name)}</xsl:call-template>`,
  }),
  'a mode, a pattern and a tunnel parameter': (name) => ({
    top: `<xsl:template match="${name}" mode="${name}"><xsl:param name="${name}" tunnel="yes"/>${value(`$${name}`)}</xsl:template>`,
    body: `<xsl:apply-templates mode="${name}"/><xsl:apply-templates mode="${name}">${passing(name, 'tunnel="yes"')}</xsl:apply-templates>`,
    xml: `<${name}/>`,
  }),
  'a function': (name) => ({
    top: `<xsl:function name="Q{urn:f}${name}"><xsl:param name="${name}"/>${value(`$${name}`)}</xsl:function>`,
    body: value(`Q{urn:f}${name}('${name}')`),
  }),
  'a parameter of xsl:evaluate': (name) => ({
    body: `<xsl:evaluate xpath="'$${name}'">${passing(name)}</xsl:evaluate>`,
  }),
  'a key': (name) => ({
    top: `<xsl:key name="${name}" match="@${name}" use="."/>`,
    body: value(`name(key('${name}', '1'))`),
    xml: `<e ${name}="1"/>`,
  }),
  'an accumulator': (name) => ({
    top: `<xsl:mode use-accumulators="${name}"/><xsl:accumulator name="${name}" initial-value="'${name}'"><xsl:accumulator-rule match="none"/></xsl:accumulator>`,
    body: value(`accumulator-after('${name}')`),
  }),
  'an attribute set': (name) => ({
    top: `<xsl:attribute-set name="${name}"><xsl:attribute name="${name}"/></xsl:attribute-set>`,
    body: made(`<${name} xsl:use-attribute-sets="${name}"/>`, `name($/${name}/@*)`),
  }),
  'an output definition': (name) => ({
    top: `<xsl:output name="${name}" method="text"/>`,
    body: `<xsl:result-document format="${name}"><e>${name}</e></xsl:result-document>`,
  }),
  'what XSLT 3.0 lacks': (name) => ({
    body: `<xsl:${name} version="4.0"><xsl:fallback ${name}=""><xsl:if test="not(element-available('xsl:${name}') or system-property('xsl:${name}') or type-available('${name}'))">${name}</xsl:if></xsl:fallback></xsl:${name}>`,
  }),
};

function resultOf({
  top = '',
  body,
  output = 'method="text"',
  parameters = {},
  staticParameters = {},
  ...rest
}) {
  const root = body === undefined ? '' : `<xsl:template match="/">${body}</xsl:template>`;
  const xsl = stylesheet(`${top}<xsl:output ${output}/>${root}`, '3.0');
  const mapOf = (values) => new Map(Object.entries(values));
  return resultOfModule(
    { ...rest, xsl },
    { parameters: mapOf(parameters) },
    { staticParameters: mapOf(staticParameters) },
  );
}

await checkPlaces(t, textPlaces, namePlaces, resultOf);
