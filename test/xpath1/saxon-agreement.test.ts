// Random XPath expressions over random documents must give what SaxonJS gives in XPath 1.0 compatibility mode.
// Set SEED to try others.

import t from 'tap';
import { compileStylesheet, loadStylesheet } from '#dist/engines/index.js';
import { withTrees } from '#dist/xml/tree.js';
import { makeSite } from '../support/server.js';
import { escaped, stylesheet } from '../support/xslt.js';
import { BASE, resolverOf } from '../xslt1/harness.js';
import { Random, randomDocument, randomExpressions } from './random.js';

const EXPRESSIONS = 300;
const DOCUMENTS = 4;

const random = new Random(Number(process.env.SEED ?? 1));
// The compiler knows the type of a variable, but not of a parameter.
const BINDINGS = `
  <xsl:param name="some" select="//b"/><xsl:param name="two" select="2"/><xsl:param name="text" select="'2'"/>
  <xsl:variable name="all" select="//a"/><xsl:variable name="one" select="/*/*[2]"/>
  <xsl:variable name="count" select="count(/*/*)"/><xsl:variable name="yes" select="true()"/>`;
const makers = randomExpressions(random, {
  nodes: ['$some', '$all', '$one'],
  number: ['$two', '$count'],
  string: ['$text'],
  boolean: ['$yes'],
});
const expressions = Array.from({ length: EXPRESSIONS }, () => {
  const type = random.pick('nodes', 'nodes', 'nodes', 'number', 'string', 'boolean');
  return { type, text: makers[type](1 + random.below(2)) };
});

const SHOW = {
  nodes: (select) => `<xsl:for-each select="${select}"><xsl:call-template name="where"/></xsl:for-each>`,
  // XPath 2.0 writes a negative zero with its sign.
  number: (select) => `<xsl:value-of select="${select} + 0"/>`,
  string: (select) => `<xsl:value-of select="${select}"/>`,
  boolean: (select) => `<xsl:value-of select="${select}"/>`,
};
const lines = expressions.map(
  ({ type, text }) =>
    `<xsl:for-each select="$contexts">${SHOW[type](escaped(text))}|</xsl:for-each><xsl:text>&#10;</xsl:text>`,
);
const xsl = stylesheet(`
  <xsl:output method="text"/>${BINDINGS}
  <xsl:variable name="contexts" select="//*[@id mod 4 = 1]"/>
  <xsl:template name="where">
    <xsl:value-of select="concat(../@id, '/', name(), count(preceding-sibling::node()), ' ')"/>
  </xsl:template>
  <xsl:template match="/" xmlns:p="urn:p">${lines.join('\n')}</xsl:template>`);

const documents = Array.from({ length: DOCUMENTS }, () => randomDocument(random));
const resolver = resolverOf({ 'main.xsl': xsl, ...documents });

async function resultsOf(engine) {
  const request = { uris: [`${BASE}main.xsl`], fromInstruction: false, engine };
  const context = { resolver, saxon: { cacheDirectory: makeSite(t, {}) } };
  const loaded = await loadStylesheet(await compileStylesheet(request, context));
  return documents.map((_, index) => {
    const chunks = [];
    const sink = { start() {}, write: (chunk) => chunks.push(Buffer.from(chunk)) };
    withTrees(() => loaded.run({ source: resolver.document(BASE + index), resolver }, sink));
    return Buffer.concat(chunks).toString();
  });
}

const theirs = await resultsOf('saxon');

for (const engine of ['xslt1', 'xslt30']) {
  const ours = await resultsOf(engine);
  for (const [index, document] of documents.entries()) {
    const [found, wanted] = [ours[index].split('\n'), theirs[index].split('\n')];
    t.equal(wanted.length, EXPRESSIONS + 1, 'each expression was evaluated');
    const differences = expressions
      .map(({ text }, line) => ({ text, found: found[line], wanted: wanted[line] }))
      .filter((result) => result.found !== result.wanted);
    t.same(differences, [], `${engine}, document ${index + 1}`, { document });
  }
}
