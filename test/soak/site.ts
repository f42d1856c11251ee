// What the parts serve. Each stylesheet exists once for each engine, in a folder of that name.

import { formOf } from '../support/form.js';
import { REPOSITORY } from '../support/scenarios.js';
import { valueOf, writing } from '../support/xslt.js';
import { rule, sch, xsd } from '../validation/schemas.js';

export const SCHEMAS = 'xslt.schema=/items.xsd&xslt.schema=/items.sch';

export const SCENARIOS = '../rules/scenarios.xml';

export const ENGINES = ['xslt1', 'saxon', 'xslt30'];

/** A posted document has no path, so it is a medium that asks for the engine. */
export const ROUTES = [{ when: { medium: 'xslt30' }, engine: 'xslt30' }];

const XSL = 'xmlns:xsl="http://www.w3.org/1999/XSL/Transform"';

const repeat = (times: number, body: string): string =>
  `${'<xsl:for-each select="//i">'.repeat(times)}${body}${'</xsl:for-each>'.repeat(times)}`;

const call = (name: string, argument = ''): string =>
  `<xsl:call-template name="${name}">${argument && `<xsl:with-param name="n" select="${argument}"/>`}</xsl:call-template>`;

const named = (name: string, initial: string, body: string): string =>
  `<xsl:template name="${name}"><xsl:param name="n" select="${initial}"/>${body}</xsl:template>`;

/** What each does is chosen by the parameter `do`, so that one compilation serves them all. */
const tasks = {
  echo: valueOf("concat($id, ' ', count(//i), ' ', /a/@id)"),
  editions: `${valueOf("concat(/a/@edition, ' ', $module, ' ', document('../look-up.xml')/a/@edition)")}`,
  long: `<xsl:for-each select="//i"><xsl:variable name="row" select="position()"/>
    <xsl:for-each select="//i">${valueOf("concat($id, ' ', $row, ' ', position(), ';')")}</xsl:for-each></xsl:for-each>`,
  // Costly enough that the workers set the capacity, and not the program that sends the requests.
  work: `${repeat(3, '<xsl:if test="count(//i[@id = $id]) > 0">!</xsl:if>')}${valueOf('$id')}`,
  deep: `${valueOf('$id')}${call('down')}`,
  terminate: '<xsl:message terminate="yes">stopped</xsl:message>',
  runaway: repeat(8, '<xsl:if test="@id = $id">!</xsl:if>'),
  recursion: call('bottomless'),
  'tail-recursion': call('spin'),
  output: repeat(8, '0123456789'.repeat(400)),
  tree: `<xsl:variable name="v">${repeat(8, '<e><xsl:copy-of select="/a"/></e>')}</xsl:variable><xsl:copy-of select="$v"/>`,
  heap: call('hoard'),
  string: call('double'),
  reads: `<xsl:for-each select="//i">${valueOf("count(document(concat('../hundred.xml?', position())))")}</xsl:for-each>`,
};

function stylesheet(version: string): string {
  const choices = Object.entries(tasks).map(
    ([name, body]) => `<xsl:when test="$do = '${name}'">${body}</xsl:when>`,
  );
  return `<xsl:stylesheet version="${version}" ${XSL}>
    <xsl:import href="module.xsl"/><xsl:output method="text"/><xsl:param name="do"/><xsl:param name="id"/>
    <xsl:template match="/"><xsl:choose>${choices.join('\n')}</xsl:choose></xsl:template>
    ${named('down', '0', `<xsl:if test="$n &lt; 10000">${call('down', '$n + 1')}.</xsl:if>`)}
    ${named('bottomless', '0', `<xsl:variable name="v">${call('bottomless', '$n + 1')}</xsl:variable>${valueOf('$v')}`)}
    ${named('spin', '0', call('spin', '$n + 1'))}
    ${named('double', "'ab'", `<xsl:if test="not(contains($n, 'c'))">${call('double', 'concat($n, $n)')}</xsl:if>`)}
    ${named('hoard', `'${'ab'.repeat(50_000)}'`, `<xsl:if test="not(contains($n, 'c'))">${call('hoard', "concat($n, 'a')")}${valueOf('$n')}</xsl:if>`)}
  </xsl:stylesheet>`;
}

/** The files that are edited, each with the number of its edition. */
export const editable: Record<string, (edition: number) => string> = {
  'edited.xml': (edition) => `<a edition="${edition}"/>`,
  'look-up.xml': (edition) => `<a edition="${edition}"/>`,
  'xslt1/module.xsl': moduleOf,
  'saxon/module.xsl': moduleOf,
  'xslt30/module.xsl': moduleOf,
};

function moduleOf(edition: number): string {
  return `<xsl:stylesheet version="1.0" ${XSL}><xsl:variable name="module" select="${edition}"/></xsl:stylesheet>`;
}

export function documentOf(id: string, items: number): string {
  return `<a id="${id}">${'<i/>'.repeat(items)}</a>`;
}

/** A table of one row for each item. */
const PRINT = writing(
  `<root xmlns="http://www.w3.org/1999/XSL/Format"><layout-master-set>
    <simple-page-master master-name="m" page-width="21cm" page-height="29.7cm" margin="2cm"><region-body/></simple-page-master>
    </layout-master-set><page-sequence master-reference="m"><flow flow-name="xsl-region-body">
      <block>Счёт ${valueOf('/a/@id')}</block>
      <table width="100%" table-layout="fixed"><table-body><xsl:for-each select="//i"><table-row>
        <table-cell border="0.5pt solid"><block>Item ${valueOf('position()')}</block></table-cell>
      </table-row></xsl:for-each></table-body></table>
    </flow></page-sequence></root>`,
  { output: '' },
);

export const files = {
  ...Object.fromEntries(Object.entries(REPOSITORY).map(([name, content]) => [`../rules/${name}`, content])),
  'print.xsl': PRINT,
  ...Object.fromEntries(Object.entries(editable).map(([name, content]) => [name, content(0)])),
  'hundred.xml': documentOf('hundred', 100),
  'items.xsd': xsd(`<xs:element name="a"><xs:complexType>
    <xs:sequence><xs:element name="i" minOccurs="0" maxOccurs="unbounded"/></xs:sequence>
    <xs:attribute name="id" type="xs:ID"/></xs:complexType></xs:element>`),
  'items.sch': sch(
    rule('a', `<assert test="matches(@id, '^r')"><value-of select="@id"/> is no request.</assert>`) +
      rule('i', '<report test="@marked">An item is marked.</report>'),
    'queryBinding="xslt2"',
  ),
  'broken.xml': '<a><b></a>',
  'broken.xsl': `<xsl:stylesheet version="1.0" ${XSL}><xsl:template match="["/></xsl:stylesheet>`,
  'xslt1/main.xsl': stylesheet('1.0'),
  'saxon/main.xsl': stylesheet('3.0'),
  'xslt30/main.xsl': stylesheet('3.0'),
};

/** With an empty `source`, the document is to be posted. */
export function pathOf(engine: string, task: keyof typeof tasks, source = '/hundred.xml'): string {
  const medium = engine === 'xslt30' ? '&xslt.media=xslt30' : '';
  return `/transform${source}?xslURL=/${engine}/main.xsl&do=${task}${medium}`;
}

/** A form with the stylesheet in it. One with a `mark` that was never seen before must be compiled. */
export function postedForm(
  engine: string,
  task: keyof typeof tasks,
  id: string,
  mark = '',
): ReturnType<typeof formOf> {
  return formOf({
    xsl: `${files[`${engine}/main.xsl`]}<!--${mark}-->`,
    xml: documentOf(id, 100),
    parameters: `do=${task};id=${id}`,
    module: { file: 'module.xsl', content: moduleOf(0) },
  });
}

export const warmUp = ENGINES.map((engine) => pathOf(engine, 'long'));

/** Ten levels of entities, each ten times the one before. */
export const ENTITY_BOMB = `<!DOCTYPE a [<!ENTITY e0 "0123456789">${Array.from(
  { length: 10 },
  (_, level) => `<!ENTITY e${level + 1} "${`&e${level};`.repeat(10)}">`,
).join('')}]><a>&e10;</a>`;
