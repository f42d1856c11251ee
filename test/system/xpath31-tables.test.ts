// Proves the expected values of the XPath 3.1 tables against Saxon-HE 9.9, in one run of Java. That edition has no
// higher-order functions, so the rows that it refuses for that reason go to SaxonJS.

import { execFileSync } from 'node:child_process';
import SaxonJS from 'saxon-js';
import t from 'tap';
import { makeSite } from '../support/server.js';
import { prefixes } from '../support/xpath31.js';
import { escaped, stylesheet, valueOf } from '../support/xslt.js';
import * as serialization from '../xdm/serialize-cases.js';
import { rowsByFile } from '../xdm/tables.js';
import { cases as functionCases } from '../xpath31/functions/cases.js';
import { differences } from './xpath31-differences.js';

const SAXON = ['-cp', '/usr/share/java/Saxon-HE.jar', 'net.sf.saxon.Transform'];
const LACKS_FUNCTION_ITEMS = /higher.order|Saxon-PE|Saxon-EE|not available in this configuration/i;

const attributes = (values, prefix = '') =>
  Object.entries(values)
    .map(([name, value]) => `${prefix}${name}="${escaped(value)}"`)
    .join(' ');

function expressionRow([expression, expected]) {
  const joined = `string-join((${expression}) ! string(), ' ')`;
  const xsl = `<xsl:output method="text"/><xsl:param name="none" select="()"/>
    <xsl:template match="/" ${attributes(prefixes, 'xmlns:')}>${valueOf(escaped(joined))}</xsl:template>`;
  return { name: expression, expected, xml: '<a/>', xsl, joined };
}

function documentRow({ xml, output = {}, characterMap = {}, gives, fails, isHtml5 }) {
  const characters = Object.entries(characterMap).map(
    ([character, string]) => `<xsl:output-character ${attributes({ character, string })}/>`,
  );
  const usesMap = characters.length > 0 ? 'use-character-maps="map"' : '';
  // HTML5 is our default, while Saxon-HE 9.9 must be asked for it.
  const version = isHtml5 ? 'method="html" html-version="5"' : '';
  const xsl = `<xsl:output ${attributes(output)} ${usesMap}/><xsl:output ${version}/>
    <xsl:character-map name="map">${characters.join('')}</xsl:character-map>
    <xsl:template match="/"><xsl:copy-of select="."/></xsl:template>`;
  return { name: `${xml} ${attributes(output)}`, expected: gives ?? fails, xml, xsl };
}

/** Each row is a stylesheet of its own, so that a static error spoils no other. */
function runOnSaxonHe(rows) {
  const driver = `<xsl:output method="json"/>
    <xsl:template name="xsl:initial-template" xmlns:err="http://www.w3.org/2005/xqt-errors">
      <xsl:variable name="outcomes" as="map(*)*">
        <xsl:for-each select="0 to ${rows.length - 1}">
          <xsl:try select="map { 'text': string(transform(map {
            'stylesheet-location': resolve-uri(. || '.xsl'),
            'source-node': doc(. || '.xml'),
            'base-output-uri': resolve-uri('result'),
            'delivery-format': 'serialized'
          })?*) }">
            <xsl:catch select="map { 'text': local-name-from-QName($err:code), 'message': $err:description }"/>
          </xsl:try>
        </xsl:for-each>
      </xsl:variable>
      <xsl:sequence select="array { $outcomes }"/>
    </xsl:template>`;
  const files = { 'driver.xsl': stylesheet(driver, '3.0') };
  for (const [index, { xml, xsl }] of rows.entries()) {
    files[`${index}.xml`] = xml;
    files[`${index}.xsl`] = stylesheet(xsl, '3.0');
  }
  const options = { cwd: makeSite(t, files), stdio: 'pipe', encoding: 'utf8' } as const;
  return JSON.parse(execFileSync('java', [...SAXON, '-it', '-xsl:driver.xsl'], options));
}

function runOnSaxonJs({ joined }) {
  try {
    return SaxonJS.XPath.evaluate(joined, null, { namespaceContext: prefixes, params: { none: [] } });
  } catch (error) {
    return error.code?.replace(/^Q\{.*\}/, '') ?? 'an error without a code';
  }
}

const tables = [...Object.values(rowsByFile), ...Object.values(functionCases), serialization.expressions];
const rows = [...tables.flat().map(expressionRow), ...serialization.documents.map(documentRow)];
const outcomes = runOnSaxonHe(rows);

for (const [index, row] of rows.entries()) {
  const { text, message = '' } = outcomes[index];
  const peer = LACKS_FUNCTION_ITEMS.test(message) ? 'SaxonJS' : 'Saxon-HE';
  const theirs = peer === 'SaxonJS' ? runOnSaxonJs(row) : text;
  const difference = differences.find(({ row: part }) => row.name.includes(part));
  if (difference === undefined) {
    t.equal(theirs, row.expected, `${peer}: ${row.name}`);
  } else {
    t.equal(theirs, difference.theirs, `${peer} differs on ${row.name}: ${difference.reason}`);
    t.not(theirs, row.expected, 'the difference is real');
  }
}

for (const { row: part } of differences) {
  t.equal(rows.filter(({ name }) => name.includes(part)).length, 1, `one row has ${part}`);
}
